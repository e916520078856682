// The subterm order on LF objects, and its lexicographic and simultaneous extensions (Rohwedder and
// Pfenning, 1996), with reasoning from assumed relations (Pientka, 2005).
//
// M < N if M is a proper subterm of N, where a variable that N binds may be replaced by a
// parameter, or by any term if its family is strictly subordinate to that of M. That is well
// founded: either the family gets lower, or there are fewer heads of its class. Unlike Twelf we do
// not unify, so each occurrence of such a variable is replaced by itself. That leaves the count the
// same.
#pragma once

#include <span>

#include "lf/metatheory/assertion.h"
#include "lf/metatheory/theory.h"

namespace holt::lf {

// Two measures of one shape, side by side.
struct Comparison {
  OrderNode::Kind kind;
  const Expr* left = nullptr;  // These two of a kArgument.
  const Expr* right = nullptr;
  std::span<const Comparison> parts;
};

struct Claim {
  Relation relation;
  const Comparison* sides;
};

// The measures of two atoms. The result is scratch.
const Comparison* Compare(Store& store, const Measure& left_measure, const Expr* left,
                          const Measure& right_measure, const Expr* right);

enum class Entailment { kProved, kUnproved, kGaveUp };

// Whether `goal` holds for all ground values of the variables for which `known` does. All terms
// live in `context`, which is that of a Clause or a Goal.
Entailment Entails(Theory& theory, const Binding* context, std::span<const Claim> known,
                   Claim goal);

}  // namespace holt::lf
