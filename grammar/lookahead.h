// Finds the tokens that each `not` forbids: those that its item reads alone, whatever surrounds
// them. An error message must not list them as expected. If the item can read nothing else, the
// `not` is a test of one token, which needs no search.
#pragma once

#include <span>

#include "grammar/rules.h"
#include "support/limits.h"

namespace holt::grammar {

// Sets Item::forbidden, and turns a kNot into a kForbid where it can.
void FindForbiddenTokens(Grammar& grammar, Limits& limits);

// Whether a token of this kind is one of `forbidden`, which is in order.
inline bool IsForbidden(TokenKind kind, std::span<const TokenKind> forbidden,
                        const Lexicon& lexicon) {
  return std::ranges::binary_search(forbidden, kind) ||
         std::ranges::binary_search(forbidden, lexicon.Also(kind));
}

}  // namespace holt::grammar
