// Compiles clauses to the code of engine/compiler/code.h.
//
// A head is linear: the first occurrence of a variable takes its argument with no check, and
// repeats and higher-order subterms become residual equations, solved once the rest has matched.
// proof/replay/backchain.cc unifies a head in the same order, since with postponed equations the
// order decides what a built-in sees.
//
// Each kOr, kNot and kIf becomes a predicate of its own, which is also what makes its cuts local.
#pragma once

#include "engine/compiler/code.h"
#include "engine/compiler/predicates.h"
#include "engine/program.h"

namespace holt {

// The code shares the ground subterms of the formula.
CodeAddress CompileRule(Program& program, const Predicate& predicate, const Rule& rule);
// The arguments are the goal's variables.
CodeAddress CompileQuery(Program& program, const Goal& goal);

}  // namespace holt
