// Finds the arguments that the order of a declaration names in its call patterns.
#pragma once

#include <vector>

#include "lf/metatheory/assertion.h"
#include "lf/metatheory/theory.h"

namespace holt::lf {

// Both throw Error(kTermination) if the order does not fit the patterns.

// Of %terminates or %total. Each family has a mode, and the order may name only inputs.
TerminationOrder ResolveTermination(Theory& theory, const Assertion& assertion);
// Of %reduces: one for each call pattern.
std::vector<Reduction> ResolveReductions(Theory& theory, const Assertion& assertion);

}  // namespace holt::lf
