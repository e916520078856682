// Reads the metatheory directives.
#pragma once

#include "lf/syntax/parser.h"
#include "lf/workspace.h"

namespace holt::lf {

// Reads one whole into the workspace's assertions, or returns false if the next token starts none.
bool ReadAssertion(Workspace& workspace, Parser& parser);

}  // namespace holt::lf
