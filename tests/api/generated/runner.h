// Runs a generated program on holt, through the public API, and replays its answers.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "holt/engine.h"
#include "tests/api/generated/answers.h"
#include "tests/api/generated/printer.h"

namespace holt::generated {

struct Configuration {
  bool uses_tables() const;
  std::string Flags() const;  // Those of `holt run` that choose it.

  api::Strategy strategy = api::Strategy::kTabled;
  bool subsumption = false;
  bool strengthen = true;
  bool witnesses = false;  // Each answer is then drawn as a derivation, certified and verified.
  bool reuse = true;
};

struct Outcome {
  std::vector<Answer> answers;
  std::optional<api::Problem> problem;  // Of loading or of the search.
  std::optional<std::string> refusal;   // Why an answer did not replay.
  size_t replayed = 0;
  bool has_too_many_answers = false;  // So the search was stopped, with a limit for its problem.
};

// An outcome for each configuration. They share one engine, and their answers one certificate.
std::vector<Outcome> Run(api::Language language, const Source& source,
                         const std::vector<Configuration>& configurations);

}  // namespace holt::generated
