// Rebuilds a proof from its witness, with no search.
#pragma once

#include "engine/program.h"
#include "table/search.h"
#include "table/witness.h"
#include "term/term.h"

namespace holt {

struct ReplayedAnswer {
  Solution solution;  // Its variables cover the proof too.
  // The proof as an untyped term, with every lemma written out. A clause's name, or the variable of
  // an assumption, is applied to one term for each kPi, kTypedPi and kImplies of its formula,
  // outermost first; those of a goal are lambdas.
  Term proof;
};

// Throws Error(kCertificate) if `witness` does not prove `goal`.
ReplayedAnswer ReplayAsTree(Program& program, const Goal& goal, const Witness& witness);

}  // namespace holt
