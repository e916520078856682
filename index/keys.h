// What the indexes know of a term at a glance.
#pragma once

#include <cstdint>

#include "term/term.h"

namespace holt {

inline constexpr uint64_t kNoKey = 0;

// The outermost symbol of a dereferenced term. Terms with different keys do not unify. Anything
// that could stand for, or be eta-equal to, terms with several keys has kNoKey: a variable, a slot,
// an index (in a stored head it is a clause variable), a lambda, a redex, and the input patterns.
inline uint64_t PrincipalKey(Term term) {
  if (term.is_node()) {
    const Symbol symbol = term.symbol();
    if (symbol < Symbol::kFirstUser) [[unlikely]] {
      if (symbol == Symbol::kLambda || symbol == Symbol::kAs || symbol == Symbol::kFlexible) {
        return kNoKey;
      }
      if (symbol == Symbol::kApply && !term.argument(0).is_parameter()) return kNoKey;
    }
    return term.pointer()->bits() & ~kSummaryMask;
  }
  const bool rigid =
      term.is_interned_ground() && !term.is_bound() && term != Term::Constant(Symbol::kFlexible);
  return rigid ? term.bits() : kNoKey;
}

}  // namespace holt
