// The assumptions in scope, and the index that finds those which may resolve a call.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "term/arena.h"
#include "term/term.h"

namespace holt {

// A persistent list, newest first, so leaving a scope costs nothing. Each link is a kRecord node,
// which the collector and suspensions treat like any other. Links are in the heap, except those of
// the ground contexts that a table shares.
class Context {
 public:
  constexpr Context() = default;
  constexpr explicit Context(Term link) : link_(link) {}

  Term link() const { return link_; }
  bool empty() const { return !link_.is_node(); }
  uint32_t size() const { return empty() ? 0 : position() + 1; }

  // Of the newest assumption.
  Context older() const { return Context(link_.argument(kOlder)); }
  Term formula() const { return link_.argument(kFormula); }
  // The same word as formula() for a fact. A rule's own variables are loose in it.
  Term head() const { return link_.argument(kHead); }
  uint32_t predicate() const { return static_cast<uint32_t>(Number(kPlace) >> 32); }
  uint32_t position() const { return static_cast<uint32_t>(Number(kPlace)); }
  // A small integer that is the table's to use; kNil at first.
  Term& note() const { return link_.pointer()[kNote + 1]; }

 private:
  friend class AssumptionIndex;
  enum Field : size_t { kOlder, kFormula, kHead, kPlace, kFirstKey, kNote, kSerial, kKeys };
  uint64_t Number(size_t field) const {
    return static_cast<uint64_t>(link_.argument(field).small_integer());
  }

  Term link_ = Term::Constant(Symbol::kNil);
};

// Short contexts are scanned. For long ones there is one hash table, which is moved from context to
// context by unfiling and filing the links where they differ; a search changes context by small
// steps, so that is cheap.
class AssumptionIndex {
 public:
  // A link in `arena`. Its keys depend only on bindings older than it, so they are never undone.
  Context Assume(Arena& arena, Context older, Term formula, Term head, uint32_t predicate);

  // The first two assumptions of `scope`, at `from` or older, that may resolve the call.
  using Pair = std::array<Context, 2>;
  Pair Find(Context scope, Context from, uint32_t predicate, Terms arguments) {
    if (from.size() > kLongestScanned) return Look(scope, from, predicate, arguments);
    return Scan({}, from, predicate, arguments);
  }
  // The slow twin of Find, which adds to what is `found` already.
  static Pair Scan(Pair found, Context from, uint32_t predicate, Terms arguments);

  // Must be called when links of `heap` have been moved or copied.
  void ForgetLinksIn(const Arena& heap);

 private:
  static constexpr uint32_t kLongestScanned = 32;
  static constexpr uint32_t kFirstFiled = 8;  // Older links carry no keys and are always scanned.
  static constexpr size_t kKeyedArguments = 3;
  // A link is filed under its predicate, and under a shallow and a deep key of each argument.
  static constexpr size_t kFilings = 1 + 2 * kKeyedArguments;
  static constexpr uint32_t kEnd = UINT32_MAX;

  struct Filed {
    Context context;
    uint64_t serial;
  };
  // Element i * kFilings + k belongs to filed_[i].
  struct Filing {
    uint32_t key;
    uint32_t previous;  // In the same bucket.
  };

  Pair Look(Context scope, Context from, uint32_t predicate, Terms arguments);
  void MoveTo(Context scope);
  void Link(uint32_t filing);
  void UnfileDownTo(size_t count);
  uint32_t Newest(uint32_t key) const { return Seek(buckets_[key & (buckets_.size() - 1)], key); }
  uint32_t Seek(uint32_t filing, uint32_t key) const;

  uint64_t next_serial_ = 0;
  std::vector<Filed> filed_;  // Element i is the link at position kFirstFiled + i.
  std::vector<Filing> filings_;
  std::vector<uint32_t> buckets_;
  std::vector<Context> arriving_;
};

}  // namespace holt
