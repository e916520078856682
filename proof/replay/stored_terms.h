// Walks over the terms of a proof, which share most of their structure with each other.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "term/heap.h"
#include "term/interner.h"
#include "term/term.h"

namespace holt {

// Like Freezer, but each node is frozen once however many of the given terms hold it. The variables
// stay bound to their slots, so the heap is of no further use.
class FinalFreezer {
 public:
  FinalFreezer(Heap& heap, Interner& terms) : heap_(heap), terms_(terms) {}

  Term Freeze(Term term);
  // A Term::Unbound for each slot.
  const std::vector<Term>& variables() const { return variables_; }

 private:
  Term& Known(Term node);

  Heap& heap_;
  Interner& terms_;
  std::vector<Term> variables_;
  // By offset in the heap: the stored form of a node, or the head-normal form of a redex.
  std::vector<Term> known_;
};

// One more than the highest slot of a stored term.
uint32_t SlotsNeeded(Interner& terms, Term stored);

// The parameters of stored terms, sorted by level.
std::vector<Term> ParametersOf(Interner& terms, Terms stored);

}  // namespace holt
