// The clauses that run a rule once its derivation is known. They need no table, and the engine's
// index leaves no choice among them:
//
//   expr (add A B) --> expr A, "+", term B.
//   Guided (production 0 D1 D2) (add A B) :- Guided D1 A, Guided D2 B.
//
// Goals, binders and assumptions stay as they are, in their order.
#pragma once

#include <string_view>

#include "grammar/flow.h"
#include "grammar/guide/skeleton.h"
#include "lprolog/syntax/pool.h"

namespace holt::grammar {

inline constexpr std::string_view kGuidedName = "guided rule";

// Null if the rule cannot be guided, or is transparent.
const Expression* GuidedClause(const Grammar& grammar, const Flow& flow, const Skeleton& skeleton,
                               RuleId rule, lprolog::Pool& pool);

}  // namespace holt::grammar
