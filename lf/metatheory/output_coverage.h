// Output coverage and freeness: whatever a premise returns, the clause goes on.
#pragma once

#include "lf/metatheory/clause.h"
#include "lf/metatheory/theory.h"

namespace holt::lf {

// The clause is well moded, and each family that it calls has a world. Throws Error(kCoverage).
void CheckOutputCoverage(Theory& theory, const Clause& clause);

}  // namespace holt::lf
