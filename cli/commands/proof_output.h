// The part of `holt run` that is about proofs.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "cli/flags.h"
#include "cli/output/console.h"
#include "holt/engine.h"
#include "holt/proofs.h"
#include "support/file.h"

namespace holt::cli {

class ProofOutput {
 public:
  void AddFlags(Flags& flags);
  // Called once the flags are parsed. Throws UsageError if an output would replace one of `files`,
  // and fails if it is clear that one cannot be written.
  api::Status Configure(api::QueryOptions& options, const std::vector<std::string>& files);

  // Whether all queries contribute to one file.
  bool writes_a_file() const { return certificate_path_ || dot_path_; }

  // Called for each answer, after it is printed, if Configure set `options.witnesses`.
  api::Status OnAnswer(api::Query& query, uint64_t number, Console& console);
  // Called after a query's last answer, before it is closed. What the certificate cannot show is a
  // warning, or if `strict` an error at the end of the run.
  api::Status OnEnd(api::Query& query, bool strict, Console& console);
  // Called once when the run ends, with the console flushed. `was_cut_short` is for an error or a
  // limit.
  ExitCode Finish(bool was_cut_short, Console& console) const;

 private:
  bool proofs_ = false;
  bool derivation_ = false;
  bool exhaustive_ = false;
  std::optional<std::string> certificate_path_;
  std::optional<std::string> dot_path_;
  std::optional<OutputFile> certificate_file_;
  std::optional<OutputFile> dot_file_;
  api::Certificate certificate_;
  std::string dot_;
  bool has_claim_ = false;
  ExitCode code_ = ExitCode::kDone;
};

}  // namespace holt::cli
