// For the naive evaluator: the goals and head patterns that look at how far terms are instantiated.
#pragma once

#include <span>

#include "tests/api/generated/term.h"
#include "tests/api/generated/unifier.h"

namespace holt::generated {

// Thrown for a goal that is a run-time error. Only a shrunk program can have one.
struct IllFormed {};

Term Number(size_t value);

// Both return false on failure, which leaves `state` of no use. `names` are those in scope.
bool RunBuiltin(Unifier& unifier, State& state, const Term& goal, std::span<const Term> names);
bool MatchInput(Unifier& unifier, State& state, const Term& pattern, const Term& subject);

}  // namespace holt::generated
