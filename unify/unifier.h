// Higher-order pattern unification (Miller), with equations outside the fragment postponed.
#pragma once

#include "absl/functional/function_ref.h"
#include "term/heap.h"
#include "term/term.h"

namespace holt {

class Unifier {
 public:
  explicit Unifier(Heap& heap);

  Heap& heap() const { return heap_; }

  // Makes two terms without loose indices equal up to beta and eta. What lies outside the pattern
  // fragment is postponed, and earlier postponed equations are retried if they were woken.
  // On failure some bindings may remain: restore a snapshot.
  [[nodiscard]] bool Unify(Term left, Term right);
  // Like Unify, but binds only variables of `pattern`.
  [[nodiscard]] bool Match(Term pattern, Term subject);
  // Whether the terms are equal already. Binds nothing.
  bool Equal(Term left, Term right);

  // The postponed equations, newest first: a kCons list of `kRecord left right`.
  Term postponed() const;

  // Runs `attempt`, then undoes its bindings and postponed equations.
  bool Try(absl::FunctionRef<bool()> attempt);

 private:
  Heap& heap_;
};

}  // namespace holt
