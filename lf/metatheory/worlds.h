// World checking (Schürmann, 2000; Harper and Licata, 2007): a family that is called in a context
// of its world makes each of its own calls in a context of the callee's world, once the hypotheses
// that are not subordinate to the callee are left out.
#pragma once

#include <cstdint>
#include <span>

#include "lf/metatheory/theory.h"

namespace holt::lf {

// Checks the clauses of `families`, and those that `world` has for them. Throws Error(kWorlds).
void CheckWorlds(Theory& theory, std::span<const Symbol> families, const World& world);

// Whether the last `count` bindings of `context` are blocks of the declared world of `family`.
bool FitsWorld(Theory& theory, const Binding* context, uint32_t count, Symbol family);

// A block of `world` that the declared world of `family` does not subsume, or null.
const Block* FindUnsubsumed(Theory& theory, const World& world, Symbol family);

}  // namespace holt::lf
