// The naive evaluator: what a program means, by the documentation and by no code of holt's.
//
// A goal is solved depth first, into the list of all its solutions, even if a cut then drops them.
// A tabled call is solved on its own, again and again until no answer is new.
#pragma once

#include <optional>
#include <vector>

#include "tests/api/generated/answers.h"
#include "tests/api/generated/program.h"

namespace holt::generated {

enum class Tables : uint8_t { kIgnored, kUsed };

struct Bounds {
  int steps = 2000;
  size_t answers = 64;  // Of the query, or of one tabled call.
};

struct Meaning {
  std::vector<Answer> answers;
  int steps = 0;
  // False if the number of a table's answers depends on how variables and equations are written.
  bool exact_count = true;
  // The result depends on the order or number of a table's answers, or on equations that a tabled
  // call cannot see. Any two searches may then differ.
  bool unspecified = false;
  // The result depends on which equations a unifier postpones, or on the variables that findall
  // shares. holt must then agree with itself, but not with `answers`.
  bool doubtful = false;
};

// Empty if that passes the bounds, or meets a goal that is an error. Requires a stratified
// program, and one that is not recursive if tables are ignored.
std::optional<Meaning> Evaluate(const Program& program, Tables tables, Bounds bounds = {});

}  // namespace holt::generated
