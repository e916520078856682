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

namespace holt::cli {

class ProofOutput {
 public:
  void AddFlags(Flags& flags);
  // Called once the flags are parsed. Throws UsageError if an output would replace one of `files`.
  void Configure(api::QueryOptions& options, const std::vector<std::string>& files) const;

  // Called for each answer, after it is printed, if Configure set `options.witnesses`.
  api::Status OnAnswer(api::Query& query, uint64_t number, Console& console);
  // Called once when the run ends. `was_cut_short` is for an error or a limit.
  api::Status Finish(bool was_cut_short) const;

 private:
  bool proofs_ = false;
  bool derivation_ = false;
  std::optional<std::string> certificate_path_;
  std::optional<std::string> dot_path_;
  api::Certificate certificate_;
  std::string dot_;
  bool has_answer_ = false;
};

}  // namespace holt::cli
