// Coverage checking (Schürmann and Pfenning, 2003). A goal is covered if a pattern matches it, or
// if all the cases of one of its variables are covered. The variable is one that a pattern asks
// for, or else one with finitely many cases, which is how an empty type is found. Two derivations
// of a %unique family with the same inputs have the same outputs (Anderson and Pfenning, 2004).
#pragma once

#include <span>
#include <string>
#include <vector>

#include "lf/metatheory/splitter.h"
#include "lf/metatheory/theory.h"
#include "support/diagnostic.h"

namespace holt::lf {

// An atom of `family` in `context`, whose metavariables stand for any ground terms.
struct CoverageGoal {
  Symbol family;
  const Binding* context;
  Exprs arguments;  // Null where any term will do.
  Exprs matched;    // Those that the patterns must cover, and null for the rest.
  // Whether it asks for a clause. The assumptions of its blocks then count as patterns too.
  bool is_call;
};

struct MissingCases {
  bool empty() const { return notes.empty(); }

  // Each says "missing case: " and then, for a call with no parameter of a block, a whole clause.
  std::vector<Note> notes;
  bool gave_up = false;  // Then the last note says so, and the goal may yet be covered.
};

// `patterns` are atoms as Matcher takes them.
MissingCases FindMissingCases(Splitter& splitter, const CoverageGoal& goal,
                              std::span<const Expr* const> patterns);

// That some clause applies to all ground inputs, in the world of the family, which has one. Throws
// Error(kCoverage) at `origin`.
void CheckInputCoverage(Theory& theory, const ModeDeclaration& modes, Origin origin);

}  // namespace holt::lf
