// Turns a refutation into natural deduction. It makes no search, and is not trusted.
//
// Where the goal is C, the literal t A is a hypothesis `pf A`, and f A is a hypothesis
// `pf A -> pf C`. A nogood holds whatever the goal, so one that is used twice becomes a lemma
// `{C} pf A -> ... -> (pf B -> pf C) -> ... -> pf C`.
#pragma once

#include "prove/deduction.h"
#include "prove/formula.h"
#include "prove/naming.h"
#include "prove/refutation.h"

namespace holt::prove {

// Returns only if `deduction` has accepted a proof of the problem's goal. Otherwise throws Error.
void Translate(const Refutation& refutation, const Problem& problem, const Naming& naming,
               Deduction& deduction);

}  // namespace holt::prove
