// What a seeded grammar means. The answers of each call are a set, and every call's rules are run
// again until no set grows. This shares no code with holt. Everything here may throw TooLarge.
#pragma once

#include <cstddef>
#include <set>
#include <string>

#include "tests/grammar/seeded/grammar.h"

namespace holt::grammar::seeded {

struct Meaning {
  bool infinite = false;
  std::set<std::string> trees;  // As holt prints them. None if they are infinite.
  bool all_calls_finite = true;
  size_t furthest = 0;  // The most tokens that were read outside any `not`.
};

// Tells infinitely many trees only where the grammar only builds them.
Meaning ParseNaively(const Grammar& grammar, const std::string& input);

// Whether `tuple`, which has no variable or binder, is the start's arguments in some parse.
// Requires a grammar that only builds trees.
bool HasTree(const Grammar& grammar, const std::string& input, const Terms& tuple);

}  // namespace holt::grammar::seeded
