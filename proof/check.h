// Checks an answer of an LF program: replays its witness, gives the proof its types, and has the
// checker accept it. Each lemma that is used more than once becomes one closed definition, so the
// cost follows the witness and not the tree that it stands for.
#pragma once

#include <vector>

#include "engine/program.h"
#include "proof/kernel/checker.h"
#include "proof/replay/replay.h"
#include "proof/typing/theorem_builder.h"

namespace holt {

struct CheckedLemma {
  kernel::Expression constant;
  Theorem theorem;
};

struct CheckedProof {
  Solution solution;
  std::vector<CheckedLemma> lemmas;  // Each after those that it cites.
  // The goal with its answer, for all the variables left free. The checker has not seen it if the
  // solution has constraints.
  Theorem theorem;
};

struct TypedGoal {
  const Goal& goal;
  kernel::Expression statement;  // Closed: the goal, under a Pi for each of its variables.
  ConstantOf constant_of;
};

// Throws Error(kCertificate) unless the witness proves the goal, and `claim` if there is one.
CheckedProof CheckProof(Program& program, kernel::Checker& checker, const TypedGoal& typed,
                        const Witness& witness, const Solution* claim,
                        Sharing sharing = Sharing::kRepeated);

}  // namespace holt
