// Proof witnesses (Pientka, section 5): the choices that a proof makes, in the order the search
// made them. A tabled subproof is a lemma, stated once.
#pragma once

#include <cstdint>
#include <vector>

#include "term/term.h"

namespace holt {

// One choice. A proof of a goal takes one step for each atom that is not built in and for each
// kOr, kIf, kNot and kFindAll, depth first and left to right.
struct Step {
  enum class Kind : uint8_t {
    // The program clause with ClauseId `number`. The steps for its premises follow.
    kClause,
    // The assumption at position `number`, counting from 0 the lemma's open assumptions and then
    // those made since, oldest first. Each clause of an assumed list has its own position, the last
    // written being the oldest. The steps for its premises follow.
    kAssumption,
    // The assumption whose formula is Witness::formulas[number]. It is ground, and was made outside
    // this lemma: whoever uses the lemma has it in scope. The steps for its premises follow.
    kOuterAssumption,
    // Witness::lemmas[number], whose goal unifies with the atom. kArgument steps follow: first the
    // level, at this place, of each of the lemma's parameters from `fixed_level` up, then the
    // position, at this place, of each of its open assumptions.
    kLemma,
    kArgument,
    // For kOr, the branch: 0 or 1. For kIf, 0 (steps for the condition and the first branch follow)
    // or 1 (for the second). For kNot, 1, and nothing follows.
    kBranch,
    // For kFindAll: the list is an instance of Witness::formulas[number]. Nothing follows.
    kCollected,
  };
  Kind kind = Kind::kClause;
  uint32_t number = 0;

  friend bool operator==(Step, Step) = default;
};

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
};

struct Witness {
  std::vector<Term> formulas;
  std::vector<Lemma> lemmas;  // Each uses only those before it.
  std::vector<Step> steps;    // For the query's goal, at level 0 with no assumptions.
};

}  // namespace holt
