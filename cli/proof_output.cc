#include "cli/proof_output.h"

namespace holt::cli {

void ProofOutput::AddFlags(Flags& flags) {
  flags.Switch("proofs", "Print a proof with each answer", proofs_);
}

void ProofOutput::Configure(api::QueryOptions& options) const {
  if (proofs_) options.proofs = api::QueryOptions::Proofs::kAlways;
}

api::Status ProofOutput::OnAnswer(api::Engine&, api::Query&, uint64_t, Console&) { return {}; }

api::Status ProofOutput::Finish(api::Engine&, ExitCode, Console&) { return {}; }

}  // namespace holt::cli
