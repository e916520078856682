// Compiles the precheck of a clause: its leading tests, as they can be made on a call's arguments
// before the head is unified. engine/machine/arithmetic.h runs it.
//
// A precheck binds nothing. It excludes the clause only where the clause would fail at one of those
// tests, having had no effect and raised no error. Unifying the head can only bind more, so what
// integers and constants decide beforehand they decide afterwards too.
#pragma once

#include <span>

#include "engine/compiler/body.h"
#include "engine/compiler/code.h"
#include "engine/compiler/primitives.h"

namespace holt {

// `patterns` are the arguments of the head. Returns kNone if there is nothing to test.
CodeAddress CompilePrecheck(Code& code, const Primitives& primitives, Terms patterns,
                            std::span<const Action> actions);

}  // namespace holt
