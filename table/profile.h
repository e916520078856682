// Where a search went, for a user whose run hit a limit.
#pragma once

#include "engine/machine.h"
#include "engine/program.h"
#include "table/context_sets.h"
#include "table/entries.h"
#include "table/search.h"

namespace holt {

Profile MakeProfile(Program& program, const Machine& machine, const Entries& entries,
                    const ContextSets& sets);

}  // namespace holt
