// The assumptions in scope during a replay, by position and, where they are ground, by formula.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "proof/replay/derivation.h"
#include "term/heap.h"
#include "term/interner.h"

namespace holt {

struct AssumedClause {
  Term formula;
  InferenceId made_by = InferenceId::kRoot;
};

class AssumptionStack {
 public:
  AssumptionStack(Heap& heap, Interner& terms) : heap_(heap), terms_(terms) {}

  uint32_t size() const { return static_cast<uint32_t>(entries_.size()); }
  const AssumedClause& operator[](uint32_t position) const { return entries_[position].clause; }

  void Push(AssumedClause clause) { entries_.push_back({clause, Term()}); }
  // Pushes each single clause of an assumed formula, the first written last.
  void PushAll(AssumedClause clauses);
  void PopTo(uint32_t size);

  // One that equals the stored, ground `formula`, given the bindings so far.
  std::optional<AssumedClause> Find(Term formula);

 private:
  struct Entry {
    AssumedClause clause;
    Term stored;  // Null until it is found to be ground.
  };

  bool IndexIfGround(uint32_t position);

  Heap& heap_;
  Interner& terms_;
  std::vector<Entry> entries_;
  // Entries are indexed only when Find needs them. Each one below examined_ is either in open_,
  // which is sorted, or has its formula in oldest_.
  uint32_t examined_ = 0;
  std::vector<uint32_t> open_;
  absl::flat_hash_map<Term, uint32_t> oldest_;
};

}  // namespace holt
