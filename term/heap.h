// The terms of one search, and their reduction. Backtracking frees them by resetting the top.
#pragma once

#include <initializer_list>

#include "support/limits.h"
#include "term/arena.h"
#include "term/rewrite.h"
#include "term/term.h"

namespace holt {

class LazyBinders;

class Heap : public Arena {
 public:
  explicit Heap(Limits& limits) : Arena(limits.memory()), rewriter_(limits) {}

  // `unbound` is a Term::Unbound, which gives the variable its level and family.
  [[gnu::always_inline]] Term NewVariable(Term unbound) {
    HOLT_ASSERT(unbound.is_unbound());
    Term* cell = Allocate(1);
    *cell = unbound;
    return Term::FromPointer(cell, Term::kVariableTag);
  }
  // `symbol` applied to `arguments`, which may be none. Not for kLambda or kApply.
  Term Node(Symbol symbol, Terms arguments);
  Term Node(Symbol symbol, std::initializer_list<Term> arguments) {
    return Node(symbol, Terms(arguments.begin(), arguments.size()));
  }
  // A node whose arguments have no loose index that a substitution should see.
  Term Record(Symbol symbol, std::initializer_list<Term> arguments, Term::Tag tag = Term::kNodeTag);
  Term Lambda(Term body);
  Term Lambdas(size_t count, Term body);
  // The kCons list of `elements`.
  Term List(Terms elements);
  // Appends the head-normal elements of a list, and returns whether it ends in kNil.
  template <typename Elements>
  bool AppendElements(Term list, Elements& elements) {
    for (list = HeadNormal(list); list.Is(Symbol::kCons, 2); list = HeadNormal(list.argument(1))) {
      limits().Poll();
      elements.push_back(HeadNormal(list.argument(0)));
    }
    return list == kEmptyList;
  }
  // Any head, applied to more arguments. A beta-redex stays suspended until HeadNormal needs it.
  Term Apply(Term head, Terms spine);
  // A node with the symbol of `node` and these arguments.
  Term Rebuild(Term node, Terms arguments);

  // The weak head-normal form: an unbound variable, a flex term whose head is one, a rigid node, a
  // lambda or an atom. Arguments of any term may need this again. On a heap with LazyBinders this
  // may raise a variable; term/lazy_binders.h says when.
  Term HeadNormal(Term term) {
    term = Dereference(term);
    return term.is_flex() ? Reduce(term) : term;
  }
  // Of two terms at once, so that neither's variable is raised afterwards by the other.
  void HeadNormal(Term& left, Term& right) {
    left = HeadNormal(left);
    right = Dereference(right);
    if (!right.is_flex()) return;
    right = Reduce(right);
    left = HeadNormal(left);
  }
  Term Substitute(Term term, Substitution substitution);
  Term Shift(Term term, int32_t amount) { return Substitute(term, {{}, amount}); }

  // A copy of a stored term with variables[i] for slot i. Ground subterms are shared.
  Term Thaw(Term stored, Terms variables) {
    return stored.is_interned_ground() ? stored : ThawOpen(stored, variables);
  }

  // Only a heap that has these holds thunks.
  LazyBinders* binders() const { return binders_; }
  void set_binders(LazyBinders* binders) { binders_ = binders; }

  Rewriter& rewriter() { return rewriter_; }
  Limits& limits() const { return rewriter_.limits(); }

 private:
  Term Make(Symbol symbol, Terms first, Terms rest, Term::Tag tag);
  Term Reduce(Term flex);
  Term ThawOpen(Term stored, Terms variables);

  Rewriter rewriter_;
  LazyBinders* binders_ = nullptr;
};

}  // namespace holt
