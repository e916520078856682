// Goes under n nested binders, and builds a term under them, in time O(n log n) and not O(n²).
//
// Taking apart. `F x` substitutes into the body of F only down to the next lambdas, which become
// closures, as in the environment machines of Landin and Krivine. That is done only for a term
// with a distant index (kDistant). In any other, a node is visited by the substitutions for a
// bounded number of binders, so they are applied at once and no walk pays for a closure.
//
// Building. If G is unbound and x is the first parameter that it cannot see, `G x` is *lowered*: it
// becomes a new variable that sees x, and G the abstraction of x from that. Without this, every
// variable in the result would be raised over all the parameters above it. Applying the abstraction
// to a parameter of the same level gives the body as it is.
//
// Forcing an abstraction raises the variables that it has captured. So HeadNormal may bind a
// variable, to an equal term with a new head. Code that holds an unbound variable while it
// normalises another term must first call Discharge on that term, or normalise the variable again.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <vector>

#include "term/heap.h"
#include "term/term.h"
#include "term/thunk.h"
#include "term/trail.h"

namespace holt {

class LazyBinders {
 public:
  static constexpr Level kNever = std::numeric_limits<Level>::max();

  struct Policy {
    enum class Closures : uint8_t { kNever, kIfDistant, kAlways };
    Closures closures = Closures::kNever;
    // The least level of a parameter over which to lower. Finding that out may take long, so it is
    // asked only once, and only after `patience` chances to lower have been passed over.
    std::function<Level()> lowered_from = [] { return kNever; };
    uint32_t patience = 0;
  };

  // Attaches itself to the heap, which must outlive it.
  LazyBinders(Heap& heap, Trail& trail) : heap_(heap), trail_(trail) { heap.set_binders(this); }
  LazyBinders(const LazyBinders&) = delete;
  LazyBinders& operator=(const LazyBinders&) = delete;

  // Requires an empty heap. The default policy is the slow twin of the others.
  void Start(Policy policy);

  // `head` applied to `spine`, neither of which has a loose index. The result is head-normal, or a
  // thunk.
  Term Apply(Term head, Terms spine);
  // An equal term that is no thunk: a lambda, or a variable.
  Term Force(Thunk thunk);
  // Forces the abstractions in `term` that may have captured a variable, so that normalising a part
  // of it binds nothing.
  void Discharge(Term term) {
    if (has_lowered_) DischargeWithin(term);
  }

  // No variable below `*floor` is lowered, so it keeps its identity. The collector may move the
  // floor. Null is for none.
  void Protect(Term* const* floor) { floor_ = floor; }
  bool has_lowered() const { return has_lowered_; }

  // Between these, some variables hold slots, and so may the values of thunks. Those are
  // forgotten at the end. They nest.
  void BeginFreezing() { ++freezers_; }
  void EndFreezing();

 private:
  bool IsWorthSuspending(Term lambda) const;
  Term Substitute(Term root, Environment environment, bool suspends);
  Term Lower(Term variable, Terms spine);
  Term Abstract(Thunk abstraction);
  void Raise(Term variable, Terms parameters);
  void DischargeWithin(Term root);

  Heap& heap_;
  Trail& trail_;
  Policy policy_;
  std::optional<Level> lowered_from_;
  Term* const* floor_ = nullptr;
  bool has_lowered_ = false;
  uint32_t freezers_ = 0;
  std::vector<Term*> values_with_slots_;
};

}  // namespace holt
