#include "cli/commands/proof_output.h"

#include <algorithm>

#include "cli/commands/output_files.h"
#include "cli/file_problem.h"
#include "support/check.h"
#include "support/escape.h"

namespace holt::cli {

void ProofOutput::AddFlags(Flags& flags) {
  flags.Switch("proofs", "Print a proof term with each LF answer", proofs_);
  flags.Switch("derivation", "Print the derivation tree of each answer", derivation_);
  flags.Text("derivation-dot", "FILE", "Write the derivation trees for Graphviz", dot_path_);
  flags.Text("certificate", "FILE", "Write the answers and their witnesses, for holt verify",
             certificate_path_);
  flags.Switch("exhaustive", "Also certify that a complete query has no other answers",
               exhaustive_);
}

api::Status ProofOutput::Configure(api::QueryOptions& options,
                                   const std::vector<std::string>& files) {
  if (proofs_) options.proofs = api::QueryOptions::Proofs::kAlways;
  if (exhaustive_ && !certificate_path_) throw UsageError("--exhaustive needs --certificate FILE");
  options.exhaustive = exhaustive_;
  options.witnesses = derivation_ || dot_path_ || certificate_path_;
  return TryFiles([&] {
    if (certificate_path_) certificate_file_ = CheckOutput(*certificate_path_, files);
    if (dot_path_) dot_file_ = CheckOutput(*dot_path_, files);
    if (certificate_file_ && dot_file_ && dot_file_->ClashesWith(*certificate_file_)) {
      throw UsageError("--certificate and --derivation-dot name the same file");
    }
  });
}

api::Status ProofOutput::OnAnswer(api::Query& query, uint64_t number, Console& console) {
  HOLT_ASSERT(derivation_ || dot_file_ || certificate_file_);
  if (certificate_file_) {
    if (api::Status added = certificate_.Add(query); !added.ok()) return added;
  }
  has_claim_ = true;
  if (dot_file_) {
    const auto graph = api::DrawDerivation(query, api::DerivationFormat::kDot);
    if (!graph.ok()) return graph.problem();
    dot_ += *graph;
  }
  if (!derivation_) return {};
  const auto tree = api::DrawDerivation(query, api::DerivationFormat::kText);
  if (!tree.ok()) return tree.problem();
  console.json() ? console.Emit(Event("derivation").Add("query", number).Add("text", *tree))
                 : console.Print(*tree);
  return {};
}

api::Status ProofOutput::OnEnd(api::Query& query, bool strict, Console& console) {
  if (certificate_file_ && query.undefined_count() > 0) {
    console.Warn({"unverified", "the certificate leaves out the undefined answers", query.place()});
  }
  if (!exhaustive_ || query.state() != api::Query::State::kComplete) return {};
  api::Status added = certificate_.AddExhaustive(query);
  has_claim_ |= added.ok();
  if (added.ok() || added.problem().code != "unverified") return added;
  if (strict) {
    code_ = console.Fail(added.problem());
  } else {
    console.Warn(added.problem());
  }
  return {};
}

ExitCode ProofOutput::Finish(bool was_cut_short, Console& console) const {
  // A run that went wrong before it had anything for a file leaves that file as it is, and a
  // failure to write one file does not cost the other.
  ExitCode code = ExitCode::kDone;
  if (certificate_file_ && was_cut_short && !has_claim_) {
    Skip(*certificate_file_);
  } else if (certificate_file_) {
    const api::Result<std::string> bytes = certificate_.Bytes();
    code = bytes.ok() ? Save(*certificate_file_, *bytes, console) : console.Fail(bytes.problem());
  }
  if (dot_file_ && was_cut_short && dot_.empty()) {
    Skip(*dot_file_);
  } else if (dot_file_) {
    const std::string notice = DotNotice("no derivation was found");
    code = std::max(code, Save(*dot_file_, dot_.empty() ? notice : dot_, console));
  }
  return std::max(code, code_);
}

}  // namespace holt::cli
