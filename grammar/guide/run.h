// The built-ins of a guided search, which is the goal `Derive D, Guided D Arguments`.
//
// Its result counts only if it is the one answer. Otherwise, and for every error message, the input
// is searched with tables.
#pragma once

#include <cstdint>

#include "engine/builtin.h"
#include "grammar/guide/automaton.h"
#include "grammar/guide/skeleton.h"
#include "grammar/pass.h"
#include "term/arena.h"

namespace holt::grammar {

// Thrown through the search when a goal has a second solution. With no table, backtracking into
// goals could take exponential time.
struct SecondSolution {};

class GuidedRun {
 public:
  GuidedRun(const Setting& setting, const Skeleton& skeleton, Automaton& automaton)
      : setting_(setting),
        skeleton_(skeleton),
        automaton_(automaton),
        derivation_(setting.program.limits().memory()) {}

  // Requires that the search has no alternative left.
  void FreeDerivation() { derivation_.Clear(); }

  // The derivation.
  bool Derive(const BuiltinCall& call);
  // These two stand around a goal, and share a number.
  bool BeginGoal(const BuiltinCall& call);
  bool EndGoal(const BuiltinCall& call);
  // A term, and a variable for the same term, interned if it is ground.
  bool Intern(const BuiltinCall& call);

 private:
  const Setting& setting_;
  const Skeleton& skeleton_;
  Automaton& automaton_;
  Arena derivation_;
  int64_t goals_ended_ = 0;
};

}  // namespace holt::grammar
