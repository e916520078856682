// Turns a derivation of the calculus into natural deduction. It makes no search, and is not
// trusted.
//
// Where the goal is C, the literal t A is a hypothesis `pf A`, and f A is a hypothesis
// `pf A -> pf C`. A rule holds whatever the goal, so one that is used twice becomes a lemma
// `{C} pf A -> ... -> (pf B -> pf C) -> ... -> pf C`.
#pragma once

#include "prove/deduction.h"
#include "prove/encoding.h"
#include "prove/formula.h"
#include "term/term.h"

namespace holt::prove {

// Returns only if `deduction` has accepted a proof of the problem's goal, made from the stored term
// `rule`. Otherwise throws Error.
void Translate(Term rule, const Problem& problem, const Encoding& encoding, Deduction& deduction);

}  // namespace holt::prove
