// Persistent sets of ground assumptions, each known by its number.
//
// A set is one term: a bitmap in a small integer, or `kRecord height part0 ... part7`, whose parts
// cover consecutive ranges of numbers. A trie is no higher than its largest member needs, so equal
// interned sets are the same word. `Store` is a Heap or an Interner; an operation in an interner
// takes only interned sets.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "support/ids.h"
#include "term/term.h"

namespace holt {

// The table gives these out in the order in which it first meets the assumptions.
enum class FormulaNumber : uint32_t {};

class FormulaSet {
 public:
  constexpr FormulaSet() = default;
  constexpr explicit FormulaSet(Term trie) : trie_(trie) {}

  Term term() const { return trie_; }
  Term& root() { return trie_; }  // For the collector.
  bool empty() const { return trie_ == kNoMembers; }
  // Exact only for interned sets.
  friend bool operator==(FormulaSet, FormulaSet) = default;

  bool Contains(FormulaNumber member) const {
    uint32_t leaf = Number(member) / kLeafBits;
    Term at = trie_;
    while (!at.is_small_integer()) {
      const uint32_t shift = (FormulaSet(at).height() - 1) * kFanOutBits;
      if (leaf >> shift >= kFanOut) return false;
      at = at.argument(1 + (leaf >> shift));
      leaf &= (1U << shift) - 1;
    }
    return leaf == 0 && (at.small_integer() >> Number(member) % kLeafBits & 1) != 0;
  }

  bool IsSubsetOf(FormulaSet other) const {
    if (trie_.is_small_integer()) {
      while (other.height() > 0) other = other.Part(other.height(), 0);
      return (trie_.bits() & ~other.trie_.bits()) == 0;
    }
    if (trie_ == other.trie_) return true;
    const uint32_t own = height();
    while (other.height() > own) other = other.Part(other.height(), 0);
    if (other.height() < own) return false;
    for (size_t i = 0; i < kFanOut; ++i) {
      const FormulaSet part = Part(own, i);
      const FormulaSet others = other.Part(own, i);
      if (own == 1 ? (part.trie_.bits() & ~others.trie_.bits()) != 0 : !part.IsSubsetOf(others)) {
        return false;
      }
    }
    return true;
  }

  // In rising order.
  template <typename Visit>
  void ForEach(Visit&& visit, uint32_t first = 0) const {
    if (trie_.is_small_integer()) {
      for (auto bits = static_cast<uint64_t>(trie_.small_integer()); bits != 0; bits &= bits - 1) {
        visit(FormulaNumber{first + static_cast<uint32_t>(std::countr_zero(bits))});
      }
      return;
    }
    for (uint32_t i = 0; i < kFanOut; ++i) {
      Part(height(), i).ForEach(visit, first + i * (kLeafBits << (height() - 1) * kFanOutBits));
    }
  }

  template <typename Store>
  FormulaSet With(Store& store, FormulaNumber member) const {
    return Contains(member) ? *this : Insert(store, Number(member));
  }
  template <typename Store>
  FormulaSet Union(Store& store, FormulaSet other) const {
    return Combine<Operation::kUnion>(store, other);
  }
  template <typename Store>
  FormulaSet Intersection(Store& store, FormulaSet other) const {
    return Combine<Operation::kIntersection>(store, other);
  }
  template <typename Store>
  FormulaSet Difference(Store& store, FormulaSet other) const {
    return Combine<Operation::kDifference>(store, other);
  }

 private:
  static constexpr uint32_t kLeafBits = 60;
  static constexpr uint32_t kFanOutBits = 3;
  static constexpr uint32_t kFanOut = 1 << kFanOutBits;
  static constexpr Term kNoMembers = Term::SmallInteger(0);
  enum class Operation { kUnion, kIntersection, kDifference };
  using Words = std::array<Term, 1 + kFanOut>;

  uint32_t height() const {
    return trie_.is_small_integer() ? 0 : static_cast<uint32_t>(trie_.argument(0).small_integer());
  }
  // Of this set seen as a trie of `seen_height`, which is at least 1 and at least its own.
  FormulaSet Part(uint32_t seen_height, size_t i) const {
    if (height() == seen_height) return FormulaSet(trie_.argument(1 + i));
    return i == 0 ? *this : FormulaSet();
  }

  template <typename Store>
  FormulaSet Insert(Store& store, uint32_t number) const {
    const uint32_t leaf = number / kLeafBits;
    const auto needed = static_cast<uint32_t>(std::bit_width(leaf) + kFanOutBits - 1) / kFanOutBits;
    const uint32_t top = std::max(height(), needed);
    if (top == 0) {
      return FormulaSet(Term::SmallInteger(trie_.small_integer() | int64_t{1} << number));
    }
    const uint32_t range = kLeafBits << (top - 1) * kFanOutBits;
    Words words = {Term::SmallInteger(top)};
    for (size_t i = 0; i < kFanOut; ++i) words[1 + i] = Part(top, i).trie_;
    Term& part = words[1 + number / range];
    part = FormulaSet(part).Insert(store, number % range).trie_;
    return FormulaSet(store.Node(Symbol::kRecord, words));
  }

  template <Operation kOperation, typename Store>
  FormulaSet Combine(Store& store, FormulaSet other) const {
    constexpr bool kUnites = kOperation == Operation::kUnion;
    if (trie_ == other.trie_) return kOperation == Operation::kDifference ? FormulaSet() : *this;
    if (empty()) return kUnites ? other : *this;
    if (other.empty()) return kOperation == Operation::kIntersection ? other : *this;
    const uint32_t top = std::max(height(), other.height());
    if (top == 0) {
      const int64_t left = trie_.small_integer();
      const int64_t right = other.trie_.small_integer();
      return FormulaSet(Term::SmallInteger(kUnites ? left | right
                                           : kOperation == Operation::kIntersection
                                               ? left & right
                                               : left & ~right));
    }
    Words words = {Term::SmallInteger(top)};
    bool changed = false;
    bool needs_height = false;
    for (size_t i = 0; i < kFanOut; ++i) {
      const FormulaSet part = Part(top, i).Combine<kOperation>(store, other.Part(top, i));
      words[1 + i] = part.trie_;
      changed = changed || part != Part(top, i);
      needs_height = needs_height || (i > 0 && !part.empty());
    }
    if (!changed) return *this;
    return FormulaSet(needs_height ? store.Node(Symbol::kRecord, words) : words[1]);
  }

  Term trie_ = kNoMembers;
};

}  // namespace holt
