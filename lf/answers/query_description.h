// A query after reconstruction.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "frontend/frontend.h"
#include "lf/terms/expression.h"
#include "lf/terms/signature.h"

namespace holt::lf {

// Its expressions are permanent, and their loose indices are the variables of the statement.
struct QueryDescription {
  struct Named {
    Name name;
    const Expr* object;
    Term term;  // The same, for the core.
  };
  struct Definition {
    Name name;  // May be kNone.
    Origin origin;
    Typed typed;
  };
  struct Equation {
    const Expr* left;
    const Expr* right;
  };

  size_t variable_count() const { return plan.goal.variable_families.size(); }

  QueryPlan plan;
  const Expr* statement = nullptr;  // Closed: `{X0}...{Xn-1} goal`, with a kPi for each slot.
  const Expr* goal = nullptr;
  // Those that reconstruction had to postpone: the goal is well typed only where they hold. For
  // each, the formula of the plan is wrapped in `kAnd equation formula`, with a built-in.
  std::vector<Equation> equations;
  std::vector<Named> named;  // The variables that the user named, in order of occurrence.
  Name proof_name = Name::kNone;
  std::optional<uint64_t> expected;  // Answers.
  // For %solve.
  Origin origin;
  std::vector<Definition> definitions;
};

}  // namespace holt::lf
