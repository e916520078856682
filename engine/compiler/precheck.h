// Compiles the precheck of a clause: its leading tests, as they can be made on a call's arguments
// before the head is unified. engine/machine/prechecks.h runs it.
//
// A precheck binds nothing. It excludes the clause only where the clause would fail at one of those
// tests, having had no effect and raised no error. Unifying the head can only bind more, so what
// integers and constants decide beforehand they decide afterwards too.
//
// A clause may be nothing but tests, with a head of variables and constants, and perhaps a cut and
// a failure at its end. Then the precheck covers the head too, and the clause has an Outcome.
#pragma once

#include <span>

#include "engine/compiler/body.h"
#include "engine/compiler/code.h"
#include "engine/compiler/primitives.h"

namespace holt {

// `patterns` are the arguments of the head. Sets the precheck, if there is anything to test, and
// the outcome.
Opening CompilePrecheck(Code& code, const Primitives& primitives, Flattener& flattener,
                        Terms patterns, std::span<const Action> actions);

}  // namespace holt
