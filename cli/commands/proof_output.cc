#include "cli/commands/proof_output.h"

#include <sys/stat.h>

#include "support/file.h"

namespace holt::cli {
namespace {

bool IsSameFile(const std::string& first, const std::string& second) {
  struct stat one {};
  struct stat other {};
  return stat(first.c_str(), &one) == 0 && stat(second.c_str(), &other) == 0 &&
         one.st_dev == other.st_dev && one.st_ino == other.st_ino;
}

// `holt run --certificate a.elf b.elf` is an easy slip, and must not cost the user a.elf.
void CheckOutput(const std::optional<std::string>& path, const std::vector<std::string>& files) {
  if (!path) return;
  bool is_program = api::LanguageOf(*path).has_value();
  for (const std::string& file : files) is_program |= IsSameFile(*path, file);
  if (is_program) throw UsageError("'" + *path + "' names a program, so it is not written to");
}

}  // namespace

void ProofOutput::AddFlags(Flags& flags) {
  flags.Switch("proofs", "Print a proof term with each LF answer", proofs_);
  flags.Switch("derivation", "Print the derivation tree of each answer", derivation_);
  flags.Text("derivation-dot", "FILE", "Write the derivation trees for Graphviz", dot_path_);
  flags.Text("certificate", "FILE", "Write the answers and their witnesses, for holt verify",
             certificate_path_);
}

void ProofOutput::Configure(api::QueryOptions& options,
                            const std::vector<std::string>& files) const {
  CheckOutput(certificate_path_, files);
  CheckOutput(dot_path_, files);
  if (dot_path_ && dot_path_ == certificate_path_) {
    throw UsageError("--certificate and --derivation-dot name the same file");
  }
  if (proofs_) options.proofs = api::QueryOptions::Proofs::kAlways;
  options.witnesses = derivation_ || dot_path_ || certificate_path_;
}

api::Status ProofOutput::OnAnswer(api::Query& query, uint64_t number, Console& console) {
  has_answer_ = true;
  if (certificate_path_) {
    if (api::Status added = certificate_.Add(query); !added.ok()) return added;
  }
  if (dot_path_) {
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

api::Status ProofOutput::Finish(bool was_cut_short) const {
  // A run that went wrong before its first answer leaves earlier files as they are.
  if (was_cut_short && !has_answer_) return {};
  if (certificate_path_) {
    if (api::Status written = certificate_.Write(*certificate_path_); !written.ok()) return written;
  }
  try {
    if (dot_path_) ReplaceFile(*dot_path_, dot_);
  } catch (const std::exception& error) {
    return api::Problem{"file", error.what()};
  }
  return {};
}

}  // namespace holt::cli
