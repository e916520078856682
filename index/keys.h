// What the indexes know of a term at a glance.
#pragma once

#include <cstddef>
#include <cstdint>

#include "term/term.h"

namespace holt {

// A constant at one arity; see Predicate.
enum class PredicateId : uint32_t {};

// Whether argument `position` is matched, not unified, by the mask PredicateTraits::inputs.
constexpr bool IsInput(uint64_t inputs, size_t position) {
  return position < 64 && (inputs >> position & 1) != 0;
}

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
    return term.bare_header().bits();
  }
  const bool rigid =
      term.is_interned_ground() && !term.is_bound() && term != Term::Constant(Symbol::kFlexible);
  return rigid ? term.bits() : kNoKey;
}

// A call, as the indexes see it.
struct IndexedCall {
  PredicateId predicate;
  Terms arguments;  // Head-normal.
  uint64_t inputs = 0;
};

// False if the outermost symbol of some argument rules `head` out.
inline bool MayResolve(Term head, const IndexedCall& call) {
  for (size_t i = 0; i < call.arguments.size(); ++i) {
    Term pattern = Dereference(head.has_arguments() ? head.argument(i) : head);
    const Term subject = Dereference(call.arguments[i]);
    if (pattern == subject || pattern.is_variable() || subject.is_variable()) continue;
    const uint64_t key = PrincipalKey(subject);
    if (key == kNoKey) continue;
    uint64_t wanted = PrincipalKey(pattern);
    if (wanted == kNoKey && IsInput(call.inputs, i)) {
      while (pattern.Is(Symbol::kAs, 2)) pattern = Dereference(pattern.argument(0));
      if (pattern.symbol() == Symbol::kFlexible) return false;
      wanted = PrincipalKey(pattern);
    }
    if (wanted != kNoKey && wanted != key) return false;
  }
  return true;
}

}  // namespace holt
