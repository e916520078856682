// Termination and reduction checking (Pientka, 2005). Both throw Error(kTermination).
#pragma once

#include <span>

#include "lf/metatheory/clause.h"
#include "lf/metatheory/theory.h"

namespace holt::lf {

// `clauses` are those of the families of `order`, which are well moded. Sets its uses_reductions.
void CheckTermination(Theory& theory, std::span<const Clause> clauses, TerminationOrder& order);

// For a proof of termination that uses reductions: the assumptions among `clauses` must keep those
// of their families true.
void CheckAssumptionsReduce(Theory& theory, std::span<const Clause> clauses);

// By induction on derivations: each of `reductions` may be assumed of the premises.
void CheckReductions(Theory& theory, std::span<const Reduction> reductions);

}  // namespace holt::lf
