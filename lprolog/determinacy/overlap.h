// The second half of the determinacy checker: of two clauses of a `func` that one call can match,
// the one tried first must cut. Only inputs are compared, and variables and lambdas match anything.
#pragma once

#include <span>

#include "lprolog/lower/lowering.h"
#include "support/limits.h"

namespace holt::lprolog {

// `rules` is the whole program, in the order it is tried. Also checks the clauses that bodies
// assume. Throws Error(kDeterminacy).
void CheckOverlap(std::span<const Rule* const> rules, Limits& limits);

}  // namespace holt::lprolog
