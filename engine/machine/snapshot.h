// A copy of part of a heap that outlives backtracking: a suspended consumer, or a findall's
// solution.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "term/heap.h"
#include "term/term.h"

namespace holt {

// Sharing is kept, terms outside the heap are not copied, and each cut's barrier is lost.
class Snapshot {
 public:
  // Scratch space for taking snapshots.
  class Copier {
   public:
    // Unbound variables below `shared_below` are not copied, and must outlive the snapshot.
    Snapshot Take(const Heap& heap, Terms roots, const Term* shared_below = nullptr);

   private:
    Term Copy(const Heap& heap, Term term, const Term* shared_below);

    std::vector<Term> words_;
    std::vector<std::pair<Term*, Term>> forwarded_;
  };

  // A new copy on the heap, with variables of its own. Returns its roots.
  const Term* Restore(Heap& heap) const;
  // For the collector, which moves them.
  void ListSharedVariables(std::vector<Term*>& roots);
  bool empty() const { return words_.empty(); }
  size_t bytes() const { return words_.size() * sizeof(Term); }

 private:
  // The roots, then the nodes and cells. A pointer among them is an offset with kInternal set.
  std::vector<Term> words_;
};

}  // namespace holt
