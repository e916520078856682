// Recognisers for the clause language of term/symbols.h. Each takes a head-normal term.
#pragma once

#include "term/term.h"

namespace holt {

inline bool IsPi(Term term) { return term.Is(Symbol::kPi, 1) || term.Is(Symbol::kTypedPi, 2); }
// Requires IsPi, or a kSigma.
inline Symbol BinderFamily(Term binder) {
  return binder.arity() == 2 ? Dereference(binder.argument(0)).symbol() : Symbol::kNone;
}
inline bool IsConjunction(Term term) {
  return term.Is(Symbol::kAnd, 2) || term.Is(Symbol::kCons, 2);
}
inline bool IsTruth(Term term) {
  return term == Term::Constant(Symbol::kTrue) || term == Term::Constant(Symbol::kNil);
}
inline bool IsBranching(Term term) {
  return term.Is(Symbol::kOr, 2) || term.Is(Symbol::kNot, 1) || term.Is(Symbol::kIf, 3);
}

// Whether the term can be the head of a clause, or a call.
inline bool IsAtom(Term term) {
  const Term head = term.head();
  return head.is_parameter() || (head.is_constant() && head.symbol() >= Symbol::kFirstUser);
}

// The arguments of an atom, as its Predicate sees them.
inline Terms AtomArguments(const Term& atom) {
  return atom.is_parameter() ? Terms(&atom, 1) : atom.arguments();
}

}  // namespace holt
