// The tokens that can begin each nonterminal and come after it, as in an SLR(1) parser.
//
// A table for a right-recursive nonterminal would otherwise hold an answer for every place where it
// might stop, which is quadratic. An answer that the next token rules out is never stored.
#pragma once

#include <bitset>
#include <cstddef>
#include <vector>

#include "grammar/rules.h"
#include "support/limits.h"

namespace holt::grammar {

// Kinds that are equal modulo kBits share a bit, which only makes a set larger.
class TokenSet {
 public:
  void Add(TokenKind kind) { bits_.set(static_cast<size_t>(kind) % kBits); }
  void AddAll() { bits_.set(); }
  // Returns whether this grew.
  bool Include(const TokenSet& other) {
    const std::bitset<kBits> before = bits_;
    bits_ |= other.bits_;
    return bits_ != before;
  }
  bool MayHold(TokenKind kind, const Lexicon& lexicon) const {
    return bits_[Number(kind) % kBits] || bits_[Number(lexicon.Also(kind)) % kBits];
  }

 private:
  static constexpr size_t kBits = 256;
  std::bitset<kBits> bits_;
};

// Anything may come before a cut and at the end of a `not`, since those take effect whatever the
// next token is.
class NextTokens {
 public:
  NextTokens(const Grammar& grammar, NonterminalId start, Limits& limits);

  // All of them, if it may be empty.
  const TokenSet& First(NonterminalId nonterminal) const { return first_[nonterminal]; }
  // After a derivation whose right spine has this precedence.
  const TokenSet& Follow(NonterminalId nonterminal, Precedence spine) const {
    const std::vector<TokenSet>& sets = follow_[nonterminal];
    return sets[std::min<size_t>(spine, sets.size() - 1)];
  }
  const TokenSet& Follow(const Item& choice) const { return follow_choice_.at(choice.id); }

 private:
  IdVector<NonterminalId, TokenSet> first_;
  IdVector<NonterminalId, std::vector<TokenSet>> follow_;
  absl::flat_hash_map<ItemId, TokenSet> follow_choice_;
};

}  // namespace holt::grammar
