// The flags that choose how a query is searched.
#pragma once

#include "cli/flags.h"
#include "holt/query.h"

namespace holt::cli {

// Adds --search, --table, --no-strengthen and --no-reuse.
void AddSearchFlags(Flags& flags, api::QueryOptions& options);

}  // namespace holt::cli
