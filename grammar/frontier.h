// How far a search read the input, and what the rules wanted there.
//
// A failed search is repeated to *explain* its furthest position. There a `not` that forbids tokens
// does not fail. It moves to an *alias* of that position, a number past the end of the input, at
// which those tokens are neither taken nor expected.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include "grammar/input.h"
#include "grammar/rules.h"

namespace holt::grammar {

struct Explanation {
  uint32_t position = 0;
  // Pretends that the input has this literal there, and ends with a malformed token after it.
  std::optional<TokenKind> substitute;
};

class Frontier {
 public:
  Frontier(const Input& input, const Lexicon& lexicon, std::optional<Explanation> explanation)
      : tokens_(input.tokens()),
        lexicon_(lexicon),
        explained_(explanation ? explanation->position : kNowhere),
        substitute_(explanation ? explanation->substitute : std::nullopt) {}

  bool explains() const { return explained_ != kNowhere; }
  // Whether every rule must be tried at this position, whatever its token.
  bool IsExplained(uint32_t position) const { return position >= explained_; }
  uint32_t Real(uint32_t position) const {
    return position <= tokens_.size() ? position : explained_;
  }
  TokenKind KindAt(uint32_t position) const {
    if (!substitute_ || position < explained_) return tokens_[Real(position)].kind;
    return Real(position) == explained_ ? *substitute_ : TokenKind::kInvalid;
  }

  // With `in_lookahead`, these count for neither the place nor the expected tokens.

  void Reach(uint32_t position, bool in_lookahead) {
    if (!in_lookahead) furthest_ = std::max(furthest_, Real(position));
    if (in_lookahead && Real(position) == explained_) looked_ahead_ = true;
  }
  // Whether the token at `position` is a `wanted`.
  bool Take(TokenKind wanted, uint32_t position, bool in_lookahead);
  // Where a rule stands after a `not`, which is `item`. Nothing if the next token makes it fail.
  std::optional<uint32_t> Forbid(const Item& item, uint32_t position, bool in_lookahead);

  uint32_t furthest() const { return furthest_; }
  // At the explained position: the other tokens that were asked for, whether a rule took the one
  // that is there, and whether a longer lookahead saw it.
  const std::set<TokenKind>& expected() const { return expected_; }
  bool taken() const { return taken_; }
  bool looked_ahead() const { return looked_ahead_; }

 private:
  static constexpr uint32_t kNowhere = UINT32_MAX;

  std::span<const TokenKind> ForbiddenAt(uint32_t position) const;

  const std::span<const Token> tokens_;
  const Lexicon& lexicon_;
  const uint32_t explained_;
  const std::optional<TokenKind> substitute_;
  std::vector<std::vector<TokenKind>> aliases_;  // What each forbids.
  uint32_t furthest_ = 0;
  std::set<TokenKind> expected_;
  bool taken_ = false;
  bool looked_ahead_ = false;
};

}  // namespace holt::grammar
