// Derivation trees for people to read. A subproof that is used more than once is drawn once, as a
// lemma, and a large tree is cut short.
#pragma once

#include <string>

#include "engine/program.h"
#include "table/witness.h"

namespace holt {

// Both throw Error(kCertificate) if `witness` does not prove `goal`.
std::string DerivationAsText(Program& program, const Goal& goal, const Witness& witness);
std::string DerivationAsDot(Program& program, const Goal& goal, const Witness& witness);

}  // namespace holt
