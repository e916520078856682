// An answer as typed LF: what is printed, and what a %solve declares.
#pragma once

#include <vector>

#include "lf/terms/expression.h"
#include "term/term.h"

namespace holt::lf {

// For a query `{X0:A0}...{Xn-1:An-1} G`: values M0...Mn-1 with Mi : Ai[M0...Mi-1], and a proof of
// G[M0...Mn-1]. All are scratch, eta-long and without loose indices.
struct TypedAnswer {
  // A subproof that the proof cites by a variable, as do later lemmas. Its terms are for printing
  // only: see KernelReader.
  struct Lemma {
    const Variable* variable;  // Has the lemma's type.
    const Expr* proof;
    bool is_strict;  // Otherwise Twelf would take it only as an %abbrev.
  };

  Exprs values;
  std::vector<Lemma> lemmas;
  const Expr* proof = nullptr;

  std::vector<Term> untyped_values;  // As the core has them.
  std::vector<Term> constraints;     // Postponed equations, which stay untyped.
  // What each slot of those terms has become; null if it is in no value and not in the proof.
  std::vector<Variable*> variables;
  bool is_ambiguous = false;  // The type of a variable could not be told.
};

}  // namespace holt::lf
