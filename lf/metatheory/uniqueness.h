// Uniqueness checking (Anderson and Pfenning, 2004): the inputs of a family determine those of its
// outputs that have the mode -1.
#pragma once

#include <span>

#include "lf/metatheory/theory.h"

namespace holt::lf {

// No two clauses of a family may apply to the same inputs, and each must determine its outputs. The
// families have worlds. Throws Error(kUniqueness).
void CheckUniqueness(Theory& theory, std::span<const ModeDeclaration> declarations);

}  // namespace holt::lf
