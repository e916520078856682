// The error for an input that has no parse.
#pragma once

#include <cstdint>
#include <set>

#include "grammar/input.h"
#include "grammar/tokens.h"
#include "support/diagnostic.h"

namespace holt::grammar {

struct Failure {
  uint32_t position = 0;
  std::set<TokenKind> expected;
  bool taken = false;  // A rule read the token there, and then a goal failed.
};

Diagnostic Describe(const Failure& failure, const Input& input, const Lexicon& lexicon);

}  // namespace holt::grammar
