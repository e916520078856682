#include "api/fingerprint.h"

#include "proof/certificate/program_names.h"

namespace holt::api {

uint64_t FingerprintOf(Frontend& frontend, Program& program, const Goal& goal) {
  if (const std::optional<uint64_t> own = frontend.Fingerprint()) return *own;
  return certificate::ProgramNames(program).Fingerprint(goal.formula);
}

}  // namespace holt::api
