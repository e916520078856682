// Compiles clauses to the code of engine/code.h.
//
// A head is linear: the first occurrence of a variable takes its argument with no check, and
// repeats and higher-order subterms become residual equations, solved once the rest has matched.
// Each kOr, kNot and kIf becomes a predicate of its own, which is also what makes its cuts local.
#pragma once

#include <cstdint>

#include "engine/predicates.h"
#include "engine/program.h"

namespace holt {

// Each returns an offset in Predicates::code(). The code shares the ground subterms of the formula.
uint32_t CompileRule(Predicates& predicates, const Predicate& predicate, const Rule& rule);
// The arguments are the goal's variables.
uint32_t CompileQuery(Predicates& predicates, const Goal& goal);

}  // namespace holt
