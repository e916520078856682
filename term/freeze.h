// Turns terms of a heap into stored terms, which outlive the branch. Heap::Thaw is the inverse.
#pragma once

#include <vector>

#include "term/heap.h"
#include "term/interner.h"
#include "term/term.h"

namespace holt {

// Variables become slots, numbered by first occurrence across all the terms that one Freezer is
// given, so variants freeze to the same words. While a Freezer lives, the cells of those variables
// hold their slots: do not unify until it is gone or Reset. Unifier::Bind asserts that.
// In a search that lowers, discharge all the terms before freezing the first (term/lazy_binders.h).
class Freezer {
 public:
  Freezer(Heap& heap, Interner& interner) : heap_(heap), interner_(interner) {}
  ~Freezer() { Reset(); }
  Freezer(const Freezer&) = delete;
  Freezer& operator=(const Freezer&) = delete;

  // The beta-normal, eta-short, interned form.
  Term Freeze(Term term) {
    term = Dereference(term);
    return term.is_interned_ground() ? term : FreezeOpen(term);
  }

  // The variable behind each slot, and its Term::Unbound.
  Terms variables() const { return variables_; }
  Terms scopes() const { return scopes_; }

  // Frees the variables, and numbers from 0 again.
  void Reset();

 private:
  Term FreezeOpen(Term term);

  Heap& heap_;
  Interner& interner_;
  std::vector<Term> variables_;
  std::vector<Term> scopes_;
  std::vector<Term> cells_;  // What the variables held: scopes_, and whether they were watched.
};

// The head-normal form of `term`, eta-contracted as far as the outermost lambdas allow. Stored
// terms are eta-short, so whatever looks at the shape of a term must use this, or it could tell a
// tabled call from an untabled one.
Term EtaShort(Heap& heap, Interner& interner, Term term);

// The equations of a kCons list, which has the newest first, oldest first and without repeats.
std::vector<Term> FreezeEquations(Freezer& freezer, Term equations);

}  // namespace holt
