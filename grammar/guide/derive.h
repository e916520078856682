// Finds the derivation of an input in a skeleton, if lookahead shows at each step that there is no
// other. At a conflict, each action is tried on 1, 2, 4, ... more tokens, until only one is left.
// That covers every LR(k) grammar, and the inputs of any other that steer clear of its ambiguities.
#pragma once

#include "grammar/guide/automaton.h"
#include "grammar/guide/skeleton.h"
#include "grammar/input.h"
#include "support/limits.h"
#include "term/arena.h"

namespace holt::grammar {

// It is built in `arena`, where no collector need look at it.
// Null if there is none, if there may be several, or if it would take more than linear time to
// tell.
Term Derive(const Grammar& grammar, const Skeleton& skeleton, Automaton& automaton,
            const Input& input, Arena& arena, Limits& limits);

}  // namespace holt::grammar
