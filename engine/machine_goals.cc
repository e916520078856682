// Goals that are terms at run time: those passed to a predicate, and the bodies of assumptions.
#include <algorithm>
#include <array>
#include <string>

#include "engine/formula.h"
#include "engine/machine.h"
#include "support/diagnostic.h"
#include "term/freeze.h"

namespace holt {

void Machine::Refuse(const char* problem, Term term) {
  const Term stored = Freezer(heap_, program_.terms()).Freeze(term);
  throw Error(ErrorCode::kRuntime, problem + program_.Show(stored));
}

Term Machine::EnterScope(Symbol family) {
  if (branch_.level + 1 == 1U << Continuation::kLevelBits) {
    throw Error(ErrorCode::kLimit, "too many nested parameters");
  }
  return Term::Parameter(branch_.level++, family);
}

Term Machine::Instantiate(Term binder, Term value) {
  return Contract(heap_, heap_.HeadNormal(binder.arguments().back()), {&value, 1});
}

Next Machine::Solve(Term goal, Term barrier) {
  while (true) {
    program_.limits().Poll();
    goal = heap_.HeadNormal(goal);
    if (IsAtom(goal)) {
      std::ranges::copy(AtomArguments(goal), LoadCall(predicates_.Of(goal)));
      return Next::kCall;
    }
    if (IsTruth(goal)) return Next::kProceed;
    if (goal == Term::Constant(Symbol::kFail)) return Next::kFail;
    if (goal == Term::Constant(Symbol::kCut)) {
      if (!unifier_.Settle()) return Next::kFail;
      CutTo(barrier);
      return Next::kProceed;
    }
    if (IsConjunction(goal)) {
      const bool commits =
          table_ != nullptr || depth_bound_ != UINT32_MAX ? MayCut(goal.argument(1)) : false;
      PushContinuation(predicates_.stubs().solve, std::array{goal.argument(1), barrier},
                       commits ? Continuation::kCommits : 0);
      goal = goal.argument(0);
    } else if (IsPi(goal)) {
      goal = Instantiate(goal, EnterScope(BinderFamily(goal)));
    } else if (goal.Is(Symbol::kSigma, 1)) {
      goal = Instantiate(goal, heap_.NewVariable(Term::Unbound(branch_.level)));
    } else if (goal.Is(Symbol::kImplies, 2)) {
      Assume(goal.argument(0), /*unforeseen=*/true);
      goal = goal.argument(1);
    } else if (IsBranching(goal) || goal.Is(Symbol::kFindAll, 3)) {
      if (!unifier_.Settle()) return Next::kFail;
      goal = IsBranching(goal) ? SolveFirstBranch(goal, barrier) : StartCollecting(goal, barrier);
    } else if (goal.is_variable() || goal.is_flex()) {
      Refuse("the goal is an unbound variable: ", goal);
    } else {
      Refuse("this is not a goal: ", goal);
    }
  }
}

// Whether a cut of the enclosing clause is written in `goal`.
bool Machine::MayCut(Term goal) {
  for (std::vector<Term> parts = {goal}; !parts.empty();) {
    const Term part = heap_.HeadNormal(parts.back());
    parts.pop_back();
    if (part == Term::Constant(Symbol::kCut)) return true;
    if (IsConjunction(part)) parts.push_back(part.argument(0));
    if (IsConjunction(part) || IsPi(part) || part.is_lambda() || part.Is(Symbol::kSigma, 1) ||
        part.Is(Symbol::kImplies, 2)) {
      parts.push_back(part.arguments().back());
    }
  }
  return false;
}

// Returns the goal to solve, and sets its barrier.
Term Machine::SolveFirstBranch(Term goal, Term& barrier) {
  barrier = BarrierAt(choice_);
  PushChoice(Choice::Kind::kGoal, 1).saved()[0] = goal;
  Record({Step::Kind::kBranch, 0});
  if (goal.symbol() == Symbol::kNot) {
    PushContinuation(predicates_.stubs().cut_and_fail, {&barrier, 1}, Continuation::kCutAhead);
  } else if (goal.symbol() == Symbol::kIf) {
    const Term consequence = goal.argument(1);
    const Term rest = heap_.Node(Symbol::kAnd, {Term::Constant(Symbol::kCut), consequence});
    PushContinuation(predicates_.stubs().solve, std::array{rest, barrier}, Continuation::kCommits);
  }
  return goal.argument(0);
}

Next Machine::SolveSecondBranch(Choice& choice) {
  const Term goal = choice.saved()[0];
  PopChoice();
  Record({Step::Kind::kBranch, 1});
  if (goal.symbol() == Symbol::kNot) return Next::kProceed;
  return Solve(goal.arguments().back(), BarrierAt(choice_));
}

// Returns the goal to solve, and sets its barrier.
Term Machine::StartCollecting(Term findall, Term& barrier) {
  PushChoice(Choice::Kind::kCollected, 1).saved()[0] = findall.argument(2);
  barrier = BarrierAt(choice_);
  collections_.push_back({choice_});
  PushContinuation(predicates_.stubs().collect, findall.arguments().first(1),
                   Continuation::kCommits);
  return findall.argument(1);
}

// As in Elpi, a solution shares the unbound variables that are older than the findall. One that
// rests on equations of its own is renamed apart instead, lest they constrain the caller.
void Machine::CollectSolution(Term solution) {
  auto& [choice, solutions] = collections_.back();
  if (unifier_.postponed() == choice->postponed) {
    solutions.push_back(
        camera_.Take(heap_, std::array{solution, Term::Constant(Symbol::kNil)}, choice->heap_top));
  } else {
    solutions.push_back(camera_.Take(heap_, std::array{solution, unifier_.postponed()}));
  }
}

Next Machine::FinishCollecting(Choice& choice) {
  const Term result = choice.saved()[0];
  PopChoice();
  Term list = Term::Constant(Symbol::kNil);
  Term postponed = unifier_.postponed();
  for (std::vector<Snapshot>& found = collections_.back().solutions; !found.empty();
       found.pop_back()) {
    const Term* roots = found.back().Restore(heap_);
    list = heap_.Node(Symbol::kCons, {roots[0], list});
    for (Term equations = roots[1]; equations.is_node(); equations = equations.argument(1)) {
      postponed = heap_.Node(Symbol::kCons, {equations.argument(0), postponed});
    }
  }
  collections_.pop_back();
  unifier_.set_postponed(postponed);
  if (recording_) {
    Record({Step::Kind::kCollected, static_cast<uint32_t>(collected_.size())});
    collected_.push_back(Freezer(heap_, program_.terms()).Freeze(list));
  }
  return Equate(result, list) ? Next::kProceed : Next::kFail;
}

}  // namespace holt
