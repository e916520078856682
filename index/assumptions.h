// The assumptions in scope, and the index that finds those which may resolve a call.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "index/formula_set.h"
#include "index/keys.h"
#include "support/check.h"
#include "term/arena.h"
#include "term/term.h"

namespace holt {

// A persistent list, newest first, so leaving a scope costs nothing. Each cell is a kRecord node,
// which the collector and suspensions treat like any other. Cells are in the heap, except those of
// the ground contexts that a table shares.
class Context {
 public:
  constexpr Context() = default;
  constexpr explicit Context(Term cell) : cell_(cell) {}

  // The newest cell, or the empty list.
  Term cell() const { return cell_; }
  Term& root() { return cell_; }  // For the collector.
  bool empty() const { return !cell_.is_node(); }
  uint32_t size() const { return empty() ? 0 : position() + 1; }
  bool IsIn(const Arena& arena) const { return !empty() && arena.Contains(cell_.pointer()); }

  // Of the newest assumption.
  Context older() const { return Context(cell_.argument(kOlder)); }
  Term formula() const { return cell_.argument(kFormula); }
  // The same word as formula() for a fact. A rule's own variables are loose in it.
  Term head() const { return cell_.argument(kHead); }
  PredicateId predicate() const { return static_cast<PredicateId>(NumberAt(kPlace) >> 32); }
  uint32_t position() const { return static_cast<uint32_t>(NumberAt(kPlace)); }
  // A small integer in which the table caches what it knows of this context; the empty list at
  // first.
  Term& cache() const { return cell_.pointer()[kCache + 1]; }

  // A cell that the table shares caches its numbers for the context and for the newest formula.
  void Share(uint32_t context, FormulaNumber formula) const {
    cache() = Term::SmallInteger(int64_t{Number(formula)} << 32 | context);
  }
  uint32_t shared_number() const { return static_cast<uint32_t>(NumberAt(kCache)); }
  FormulaNumber formula_number() const {
    return static_cast<FormulaNumber>(NumberAt(kCache) >> 32);
  }

 private:
  friend class AssumptionIndex;
  enum Field : size_t { kOlder, kFormula, kHead, kPlace, kFirstKey, kCache, kSerial, kKeys };
  uint64_t NumberAt(size_t field) const {
    return static_cast<uint64_t>(cell_.argument(field).small_integer());
  }

  Term cell_ = kEmptyList;
};

// Short contexts are scanned. For long ones there is one hash table, which is moved from context to
// context by removing and inserting the cells where they differ; a search changes context by small
// steps, so that is cheap.
class AssumptionIndex {
 public:
  // A cell in `arena`. Its keys depend only on bindings older than it, so they are never undone.
  Context Assume(Arena& arena, Context older, Term formula, Term head, PredicateId predicate);

  // The first two assumptions of `scope`, at `from` or older, that may resolve the call.
  using Pair = std::array<Context, 2>;
  Pair Find(Context scope, Context from, const IndexedCall& call) {
    HOLT_ASSERT(from.size() <= scope.size());
    return from.size() > kLongestScanned ? Look(scope, from, call) : Scan({}, from, call);
  }
  // The slow twin of Find, which adds to what is `found` already.
  static Pair Scan(Pair found, Context from, const IndexedCall& call);

  // Must be called when cells of `heap` have been moved or copied.
  void ForgetCellsIn(const Arena& heap);

 private:
  static constexpr uint32_t kLongestScanned = 32;
  static constexpr uint32_t kFirstIndexed = 8;  // Older cells carry no keys and are always scanned.
  static constexpr size_t kKeyedArguments = 3;
  // A cell has a posting under its predicate, and under a shallow and a deep key of each argument.
  static constexpr size_t kPostings = 1 + 2 * kKeyedArguments;
  static constexpr uint32_t kEnd = UINT32_MAX;

  struct Indexed {
    Context context;
    uint64_t serial;
  };
  // Element i * kPostings + k belongs to indexed_[i].
  struct Posting {
    uint32_t key;
    uint32_t previous;  // In the same bucket.
  };

  Pair Look(Context scope, Context from, const IndexedCall& call);
  void MoveTo(Context scope);
  void Chain(uint32_t posting);
  void RemoveDownTo(size_t count);
  uint32_t Newest(uint32_t key) const { return Seek(buckets_[key & (buckets_.size() - 1)], key); }
  uint32_t Seek(uint32_t posting, uint32_t key) const;

  uint64_t next_serial_ = 0;
  std::vector<Indexed> indexed_;  // Element i is the cell at position kFirstIndexed + i.
  std::vector<Posting> postings_;
  std::vector<uint32_t> buckets_;
  std::vector<Context> arriving_;
};

}  // namespace holt
