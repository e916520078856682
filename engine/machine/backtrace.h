// Tells a front end where the machine was when a goal raised an error.
#pragma once

#include <optional>

#include "engine/machine/state.h"
#include "engine/program.h"

namespace holt {

// `goal` is of the heap, and `query` is the formula being solved. `instruction_end` is the address
// just after the kBuiltin instruction, if there was one.
Backtrace MakeBacktrace(const MachineState& state, Term goal, Term query,
                        std::optional<CodeAddress> instruction_end);

}  // namespace holt
