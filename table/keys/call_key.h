// A tabled call in canonical form (Pientka, section 3.1): variants, after strengthening, have the
// same words and scopes.
//
// The parameters below `fixed_level` keep their levels: those that the query begins with, and all
// up to the last one that the set mentions. Of the rest, those that the call mentions are
// renumbered from there up to `level`, and the others are dropped; no answer can mention them. A
// call that can observe its scope has every parameter fixed.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "table/keys/context_sets.h"
#include "term/interner.h"
#include "term/term.h"

namespace holt {

struct CallKey {
  enum Word : size_t {
    kPlace,  // A number made of the set and the level.
    // A kRecord of the assumptions that are not in the set, oldest first, or a constant if there
    // are none. If the call has postponed equations, a kCons of that and a kRecord of those.
    kConditions,
    kArguments,
  };
  Terms words;
  // A kRecord with an Unbound for each slot, or the empty list if all are at `level`.
  Term scopes;
  uint32_t variable_count = 0;
  Level fixed_level = 0;
  Level level = 0;
  SetId set = SetId::kEmpty;

  Terms assumptions() const {
    const Term conditions = words[kConditions];
    return (conditions.Is(Symbol::kCons, 2) ? conditions.argument(0) : conditions).arguments();
  }
  Terms equations() const {
    const Term conditions = words[kConditions];
    return conditions.Is(Symbol::kCons, 2) ? conditions.argument(1).arguments() : Terms();
  }
  Terms arguments() const { return words.subspan(kArguments); }
  Level LevelOf(uint32_t slot) const {
    HOLT_ASSERT(slot < variable_count);
    return scopes.has_arguments() ? scopes.argument(slot).level() : level;
  }
};

// Whether two keys renumber the same parameters.
inline bool RenameAlike(const CallKey& left, const CallKey& right) {
  return left.fixed_level == right.fixed_level && left.level == right.level;
}

// The assumptions of a call, oldest first: its listed ones, and `some` of its set.
inline std::vector<Term> AssumptionsOf(const CallKey& key, const ContextSets& sets,
                                       FormulaSet some) {
  std::vector<Term> formulas = sets.FormulasOf(key.set, some);
  formulas.insert(formulas.end(), key.assumptions().begin(), key.assumptions().end());
  return formulas;
}
inline std::vector<Term> AssumptionsOf(const CallKey& key, const ContextSets& sets) {
  return AssumptionsOf(key, sets, sets.members(key.set));
}

// `stored` with `map(parameter)` for each parameter whose level is `from` or more.
template <typename Map>
Term MapParameters(Interner& terms, Term stored, Level from, Map map) {
  const auto enter = [&](Term& term, uint32_t) {
    if (term.level_needed() <= from) return false;
    if (!term.is_parameter()) return true;
    term = map(term);
    return false;
  };
  return terms.rewriter().Run(stored, enter, [&](Term node, Terms arguments) {
    return std::ranges::equal(node.arguments(), arguments) ? node : terms.Rebuild(node, arguments);
  });
}

}  // namespace holt
