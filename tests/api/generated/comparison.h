// Runs one program in every way that applies to it, and compares all that is promised to agree.
#pragma once

#include <optional>
#include <string>

#include "tests/api/generated/program.h"
#include "tests/api/generated/random.h"

namespace holt::generated {

struct Disagreement {
  enum class Sort : uint8_t { kProblem, kRunaway, kReplay, kUncertified, kAnswers };

  Sort sort;
  std::string report;  // A file for `holt run`, with the command and the fault in comments.
};

struct Verdict {
  std::optional<Disagreement> disagreement;
  bool ran = false;           // It was not too large for the naive evaluator.
  bool has_answers = false;   // In some search.
  bool conditional = false;   // Some answer has postponed equations.
  bool checked = false;       // Every search that ended was compared with the naive evaluator.
  bool undetermined = false;  // In some search, holt could not decide the equations at a commit.
  bool in_lf = false;
  bool shuffled = false;
  size_t searches = 0;
  size_t replayed = 0;
  size_t independent = 0;  // Of the replayed answers.
  // Complete searches that were to be certified as such, of pure programs and of the others, and
  // those of them that were.
  size_t pure_searches = 0;
  size_t pure_exhausted = 0;
  size_t other_searches = 0;
  size_t other_exhausted = 0;
};

// The seed chooses the shuffle, and which searches keep witnesses.
Verdict Compare(const Program& program, Seed seed);

}  // namespace holt::generated
