// Where a search went, for a user whose run hit a limit.
#pragma once

#include "engine/machine/sampler.h"
#include "engine/program.h"
#include "table/entries/entries.h"
#include "table/keys/context_sets.h"
#include "table/search.h"

namespace holt {

Profile MakeProfile(Program& program, const Sampler& sampler, const Entries& entries,
                    const ContextSets& sets);

}  // namespace holt
