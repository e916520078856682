// Proof witnesses (Pientka, section 5): the choices that a proof makes, in the order the search
// made them. A tabled subproof is a lemma, stated once.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/step.h"
#include "index/formula_set.h"
#include "term/term.h"

namespace holt {

// A tabled answer: `goal` holds under `assumptions`, under the outer assumptions that its steps and
// those of its own lemmas name, and wherever `constraints` hold.
struct Lemma {
  // Parameters below `fixed_level` are the same at every use, and a use may have fewer in scope if
  // the proof does not mention the rest. Those from there up to `level` are renamed at each use.
  // The proof's own parameters start at `level`.
  Level fixed_level = 0;
  Level level = 0;
  std::vector<Term> variables;    // A Term::Unbound for each slot of the terms below.
  std::vector<Term> assumptions;  // The open assumptions, oldest first.
  Term goal;                      // An atom, with the answer substituted.
  std::vector<Term> constraints;  // Each `kRecord left right`.
  std::vector<Step> steps;
  // The outer assumptions that it needs, and perhaps a few more, in a search that reuses across
  // assumptions. No certificate keeps this.
  FormulaSet used;
};

struct Witness {
  std::vector<Term> formulas;
  std::vector<Lemma> lemmas;  // Each uses only those before it.
  std::vector<Step> steps;    // For the query's goal, at level 0 with no assumptions.
};

}  // namespace holt
