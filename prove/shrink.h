// Makes a countermodel small enough to understand.
#pragma once

#include "prove/formula.h"
#include "prove/kripke.h"
#include "support/limits.h"

namespace holt::prove {

// Drops the worlds, atoms and implied edges that `model` does not need to refute the goal. The
// effort is bounded and does not depend on the clock, so the result is small but not always least.
// Requires that `model` refutes the goal.
KripkeModel Shrink(KripkeModel model, const Problem& problem, Limits& limits);

}  // namespace holt::prove
