// Reads the modes of %mode, %unique and %covers.
#pragma once

#include <string>
#include <vector>

#include "lf/modes/modes.h"
#include "lf/syntax/parser.h"
#include "lf/workspace.h"

namespace holt::lf {

// Reads up to the final '.': short forms `a +X -Y`, in parentheses if there are several, or the
// full form `+{X:A} -{Y:B} a X Y`. Infers the modes of implicit arguments, and throws Error(kMode)
// where an argument's type needs more than the modes before it promise.
std::vector<ModeDeclaration> ReadModes(Workspace& workspace, Parser& parser, bool allows_unique);

// As a declaration in short form, with the implicit arguments too.
std::string PrintMode(const Signature& signature, const ModeDeclaration& declaration);

}  // namespace holt::lf
