// Verifies %terminates and %total. A total family has, for all ground inputs in any context of its
// world, a derivation with ground outputs.
#pragma once

#include "lf/metatheory/assertion.h"
#include "lf/metatheory/theory.h"

namespace holt::lf {

// The clauses of the families in the signature are well moded, where they have a mode. Returns the
// order, with this `rank`. Throws Error.
TerminationOrder CheckTerminates(Theory& theory, const Assertion& assertion, uint32_t rank);
// The same, and also checks coverage, the lemmas, and the clauses that the blocks assume.
TerminationOrder CheckTotal(Theory& theory, const Assertion& assertion, uint32_t rank);

// Throws Error(kWorlds) at `origin` unless `family` has a world.
void RequireWorld(Theory& theory, Symbol family, Origin origin);

}  // namespace holt::lf
