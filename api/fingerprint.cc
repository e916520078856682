#include "api/fingerprint.h"

#include "proof/certificate/program_names.h"

namespace holt::api {

uint64_t FingerprintOf(Session& session, const Goal& goal) {
  if (const std::optional<uint64_t> own = session.frontend().Fingerprint()) return *own;
  return certificate::ProgramNames(session.program()).Fingerprint(goal.formula);
}

}  // namespace holt::api
