// Reads and reconstructs queries.
#pragma once

#include <memory>

#include "frontend/frontend.h"
#include "lf/syntax/parser.h"
#include "lf/workspace.h"

namespace holt::lf {

// Reads a %query, %querytabled, %solve or %define whole, or returns null if the next token starts
// none of them.
std::unique_ptr<Query> ReadQueryDirective(Workspace& workspace, Parser& parser);

// Reads a text that holds just `goal` or `D : goal`, with or without a final full stop.
std::unique_ptr<Query> ReadGoal(Workspace& workspace, Parser& parser,
                                std::span<const GivenValue> values);

}  // namespace holt::lf
