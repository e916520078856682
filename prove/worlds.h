// Reads a Kripke model from the failures in a complete table.
//
// A failure of `leave` is a branch that meets every clause, and for each of whose later worlds
// `proves` has failed. Such a failure in turn rests on one of `leave`, with at least its literals.
// So these branches are the worlds, and each demand for a later world is met by one of them.
#pragma once

#include "prove/facts.h"
#include "prove/kripke.h"
#include "table/search.h"

namespace holt::prove {

// `search` has found that the question of `facts` has no answer. Throws Error(kCertificate) if the
// table has no world for it.
KripkeModel ReadWorlds(Search& search, const Facts& facts, Logic logic, Limits& limits);

}  // namespace holt::prove
