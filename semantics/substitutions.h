// Substitutions as values. The machine keeps one substitution and undoes it; both semantics of cut
// are stated with many at once.
#pragma once

#include <cstddef>
#include <deque>
#include <vector>

#include "absl/functional/function_ref.h"
#include "support/limits.h"
#include "term/heap.h"
#include "unify/unifier.h"

namespace holt::semantics {

// What one unification added to the substitution `parent`.
struct Sigma {
  struct Write {
    Term* word;
    Term before;
    Term after;
  };
  const Sigma* parent = nullptr;
  size_t depth = 0;
  std::vector<Write> writes;
  Term postponed = Term::Constant(Symbol::kNil);
};

// The heap is never reset, so a term stays valid under every extension of the substitution that it
// was made under.
class Substitutions {
 public:
  explicit Substitutions(Limits& limits);

  Heap& heap() { return heap_; }
  Unifier& unifier() { return unifier_; }
  const Sigma* empty() const { return &all_.front(); }

  // Makes the variables of the heap read as they do under `sigma`.
  void Enter(const Sigma* sigma);
  // Runs `unify` under `sigma`. Returns `sigma` with the bindings that it made, or null if it
  // failed. Either way `sigma` is entered afterwards.
  const Sigma* Extend(const Sigma* sigma, absl::FunctionRef<bool()> unify);

 private:
  Heap heap_;
  Unifier unifier_;
  std::deque<Sigma> all_;
  const Sigma* entered_;
};

}  // namespace holt::semantics
