// Recognises Datalog: predicates whose tables are finite and ground whatever the call, and whose
// answers to an instance of a call are just the instances of its answers.
//
// Each clause that a call can reach has only variables and ground terms for arguments, and each
// variable of its head occurs in a positive premise. A built-in or a negation may only test
// variables that an earlier premise has bound. There is no cut, binder, assumption or input mode.
#pragma once

#include "engine/compiler/predicates.h"
#include "engine/program.h"

namespace holt {

// It takes time for every clause that the predicate can reach.
bool IsDatalog(Program& program, Predicate& predicate);

}  // namespace holt
