// The part of `holt run` that is about proofs.
#pragma once

#include <cstdint>

#include "cli/console.h"
#include "cli/flags.h"
#include "holt/engine.h"

namespace holt::cli {

class ProofOutput {
 public:
  void AddFlags(Flags& flags);
  // Called once the flags are parsed. May throw UsageError.
  void Configure(api::QueryOptions& options) const;

  // Called for each answer, after it is printed, if Configure set `options.witnesses`.
  api::Status OnAnswer(api::Engine& engine, api::Query& query, uint64_t number, Console& console);
  // Called once when the run ends, with the status that it has so far.
  api::Status Finish(api::Engine& engine, ExitCode code, Console& console);

 private:
  bool proofs_ = false;
};

}  // namespace holt::cli
