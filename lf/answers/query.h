// A query after reconstruction, and the printing of its answers.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "frontend/frontend.h"
#include "lf/answers/readback.h"
#include "lf/reconstruct/elaborator.h"
#include "lf/syntax/printer.h"
#include "lf/terms/expression.h"
#include "lf/terms/signature.h"

namespace holt::lf {

struct Workspace;

class LfQuery : public Query {
 public:
  // Its expressions are permanent, and their loose indices are the variables of the statement.
  struct Description {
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

  LfQuery(Workspace& workspace, Description description);

  const QueryPlan& plan() const override { return description_.plan; }
  PrintedAnswer Print(const Solution& solution, const Witness* witness, bool with_proof) override;
  std::optional<CheckedAnswer> Check(const Witness& witness, const Solution& claim) override;
  void Finish(uint64_t answers) override;

  const Signature& signature() const;
  const Description& description() const { return description_; }
  const Expr* statement() const { return description_.statement; }
  uint32_t variable_count() const { return plan().goal.variable_families.size(); }

 private:
  // Scratch and closed.
  struct Answer {
    Exprs values;
    const Expr* proof = nullptr;
  };

  Answer Read(Readback& readback, const Solution& solution, Term proof) const;
  // Replaces `answer` by one with definitions folded, if that is within the budget.
  void Fold(Answer& answer);
  bool AffordsFolding(const Solution& solution, const Witness& witness);
  PrintedAnswer Show(const Answer& answer, const Solution& solution, Printer& printer) const;
  void Conclude(uint64_t answers);
  void PrepareDefinitions(const Answer& answer, const Printer& printer);

  Workspace& workspace_;
  Description description_;
  uint64_t folding_budget_;
  std::vector<Constant> solved_;  // What %solve will declare.
};

}  // namespace holt::lf
