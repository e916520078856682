// Reads the metatheory directives.
#pragma once

#include "lf/syntax/parser.h"
#include "lf/workspace.h"

namespace holt::lf {

// Reads one whole and puts it into effect, or returns false if the next token starts none.
bool ReadAssertion(Workspace& workspace, Parser& parser, bool is_trusted);

}  // namespace holt::lf
