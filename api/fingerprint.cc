#include "api/fingerprint.h"

#include "lf/frontend.h"
#include "proof/certificate/program_names.h"

namespace holt::api {

uint64_t Fingerprinter::Of(Session& session, const Goal& goal) {
  if (session.language() != Language::kLf) {
    return certificate::ProgramNames(session.program()).Fingerprint(goal.formula);
  }
  if (!signature_) signature_.emplace(lf::SignatureOf(session.frontend()));
  return signature_->Current();
}

}  // namespace holt::api
