#include "engine/body.h"

#include <algorithm>
#include <optional>

#include "engine/formula.h"

namespace holt {

bool IsFact(Term clause) { return IsAtom(clause) && clause.head().is_constant(); }

bool IsForeseeable(Term clause) {
  std::vector<Term> parts = {clause};
  while (!parts.empty()) {
    const Term part = parts.back();
    parts.pop_back();
    if (IsConjunction(part)) {
      parts.insert(parts.end(), part.arguments().begin(), part.arguments().end());
    } else if (IsPi(part) || part.is_lambda() || part.Is(Symbol::kImplies, 2)) {
      parts.push_back(part.arguments().back());
    } else if (part.Is(Symbol::kNeck, 2)) {
      parts.push_back(part.argument(0));
    } else if (!IsFact(part) && !IsTruth(part)) {
      return false;
    }
  }
  return true;
}

Term Flattener::NewSlot(Variable variable) {
  const Term slot = Term::Slot(next_slot_++);
  Describe(slot, variable);
  return slot;
}

Flattener::Variable Flattener::Description(Term slot) const {
  const auto found = variables_.find(slot);
  return found == variables_.end() ? Variable() : found->second;
}

Term Flattener::Enter(Term scope, Term slot) {
  if (!scope.is_lambda()) return heap_.Apply(Close(scope), {&slot, 1});
  binders_.push_back(slot);
  return scope.body();
}

Term Flattener::OpenClause(Term clause, std::vector<Term>& premises) {
  binders_.clear();
  while (true) {
    if (IsPi(clause)) {
      clause = Enter(clause.arguments().back(), NewSlot({BinderFamily(clause)}));
    } else if (clause.Is(Symbol::kImplies, 2) || clause.Is(Symbol::kNeck, 2)) {
      const size_t premise = clause.symbol() == Symbol::kImplies ? 0 : 1;
      premises.push_back(Close(clause.argument(premise)));
      clause = clause.argument(1 - premise);
    } else {
      std::ranges::reverse(premises);
      return Close(clause);
    }
  }
}

std::vector<Action> Flattener::Flatten(Terms goals) {
  using Kind = Action::Kind;
  // A goal under the first `binders` of binders_, or else an action that closes a scope.
  struct Item {
    Term goal;
    size_t binders = 0;
    Level depth = 0;
    std::optional<Action> closing;
  };
  std::vector<Item> agenda;
  for (auto goal = goals.rbegin(); goal != goals.rend(); ++goal) agenda.push_back({*goal});

  std::vector<Action> actions;
  while (!agenda.empty()) {
    const Item item = agenda.back();
    agenda.pop_back();
    if (item.closing) {
      actions.push_back(*item.closing);
      continue;
    }
    binders_.resize(item.binders);
    const Term goal = item.goal;
    const Level depth = item.depth;
    const auto solve_next = [&](Term next, Level next_depth) {
      agenda.push_back({next, binders_.size(), next_depth});
    };
    if (IsConjunction(goal)) {
      solve_next(goal.argument(1), depth);
      solve_next(goal.argument(0), depth);
    } else if (IsPi(goal)) {
      const Term slot = NewSlot({BinderFamily(goal), depth});
      actions.push_back({Kind::kEnter, slot, {}, depth});
      agenda.push_back({.closing = Action{Kind::kLeave}});
      solve_next(Enter(goal.arguments().back(), slot), depth + 1);
    } else if (goal.Is(Symbol::kSigma, 1)) {
      solve_next(Enter(goal.argument(0), NewSlot({Symbol::kNone, depth})), depth);
    } else if (goal.Is(Symbol::kImplies, 2)) {
      const Action assume{Kind::kAssume, Close(goal.argument(0)), NewSlot({}), depth};
      actions.push_back(assume);
      agenda.push_back({.closing = Action{Kind::kForget, assume.term, assume.context}});
      solve_next(goal.argument(1), depth);
    } else if (goal == Term::Constant(Symbol::kCut)) {
      actions.push_back({Kind::kCut});
    } else if (goal == Term::Constant(Symbol::kFail)) {
      actions.push_back({Kind::kFail});
    } else if (!IsTruth(goal)) {
      const Kind kind = IsBranching(goal)                           ? Kind::kBranch
                        : IsAtom(goal) && goal.head().is_constant() ? Kind::kCall
                                                                    : Kind::kSolve;
      actions.push_back({kind, Close(goal), {}, depth});
    }
  }
  // A continuation has its own level and context, so scopes that end the clause need no closing.
  while (!actions.empty() &&
         (actions.back().kind == Kind::kLeave || actions.back().kind == Kind::kForget)) {
    actions.pop_back();
  }
  return actions;
}

}  // namespace holt
