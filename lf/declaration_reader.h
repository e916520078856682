// Reads the declarations of a file and puts them into effect.
#pragma once

#include <memory>

#include "frontend/frontend.h"
#include "lf/syntax/parser.h"
#include "lf/workspace.h"

namespace holt::lf {

// Reads one declaration, and returns null unless it is a query. One that throws has no effect.
std::unique_ptr<Query> ReadDeclaration(Workspace& workspace, Parser& parser);
// Reads up to and including the next query, or returns null at the end of the file.
std::unique_ptr<Query> ReadDeclarations(Workspace& workspace, Parser& parser);

}  // namespace holt::lf
