// Reads a refutation from the tabled answers that a proof used.
//
// An answer claims that the literals which it used, with f of its first argument if that is a name,
// are contradictory. It is rederived by unit propagation from just the facts and answers that its
// witness cites, as an LRAT proof is (Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp, 2017).
// So nothing here knows the rules of the calculus.
#pragma once

#include "prove/facts.h"
#include "prove/refutation.h"
#include "table/search.h"

namespace holt::prove {

// `search` has just answered the question of `facts`, with a witness. Throws Error(kCertificate) if
// an answer does not follow.
Refutation ReadRefutation(Search& search, const Facts& facts, Limits& limits);

}  // namespace holt::prove
