#include "engine/machine/interpreter.h"

#include <algorithm>
#include <array>

#include "absl/container/inlined_vector.h"
#include "engine/formula.h"
#include "engine/machine/backtrace.h"
#include "term/lazy_binders.h"

namespace holt {

Interpreter::Interpreter(MachineState& state, FindAlls& findalls)
    : state_(state),
      heap_(state.heap()),
      predicates_(state.program().predicates()),
      findalls_(findalls),
      matcher_(state.unifier(), state.program().terms()) {}

Term Interpreter::Instantiate(Term binder, Term value) {
  return heap_.binders()->Apply(binder.arguments().back(), {&value, 1});
}

Next Interpreter::Solve(Term goal, Term barrier) {
  while (true) {
    heap_.limits().Poll();
    goal = heap_.HeadNormal(goal);
    switch (FormOf(goal)) {
      case Form::kAtom:
        std::ranges::copy(AtomArguments(goal), state_.LoadCall(predicates_.Of(goal)));
        return Next::kCall;
      case Form::kTrue:
        return Next::kProceed;
      case Form::kFail:
        return Next::kFail;
      case Form::kCut:
        return state_.CutTo(barrier) ? Next::kProceed : Next::kFail;
      case Form::kAnd:
        state_.PushContinuation(predicates_.stubs().solve, std::array{goal.argument(1), barrier},
                                LookaheadBefore(goal.arguments().last(1), false));
        goal = goal.argument(0);
        continue;
      case Form::kPi:
        goal = Instantiate(goal, state_.EnterScope(BinderFamily(goal)));
        continue;
      case Form::kSigma:
        goal = Instantiate(goal, heap_.NewVariable(Term::Unbound(state_.branch().level)));
        continue;
      case Form::kImplies:
        Assume(goal.argument(0), /*static_heads=*/false);
        goal = goal.argument(1);
        continue;
      case Form::kOr:
      case Form::kNot:
      case Form::kIf:
        if (!state_.unifier().Settle()) return Next::kFail;
        barrier = state_.BarrierAt(state_.newest_choice());
        goal = BeginFirstBranch(goal, barrier);
        continue;
      case Form::kFindAll:
        if (!state_.unifier().Settle()) return Next::kFail;
        findalls_.Begin(goal);
        barrier = state_.BarrierAt(state_.newest_choice());
        goal = goal.argument(1);
        continue;
      case Form::kTabledNot:
        return LoadNegated(goal.argument(0));
      case Form::kVariable:
        state_.Refuse("the goal is an unbound variable: ", goal);
      case Form::kNeck:
      case Form::kIllFormed:
        state_.Refuse("this is not a goal: ", goal);
    }
  }
}

// `pi` and `=>` are invertible, so the negation moves inside them.
Next Interpreter::LoadNegated(Term goal) {
  for (goal = heap_.HeadNormal(goal);; goal = heap_.HeadNormal(goal)) {
    heap_.limits().Poll();
    if (FormOf(goal) == Form::kPi) {
      goal = Instantiate(goal, state_.EnterScope(BinderFamily(goal)));
    } else if (FormOf(goal) == Form::kImplies) {
      Assume(goal.argument(0), /*static_heads=*/false);
      goal = goal.argument(1);
    } else {
      break;
    }
  }
  if (!IsNamedAtom(goal) || !predicates_.Of(goal).traits.tabled) {
    RefuseGoal(state_, "`tnot` needs a call of a tabled predicate", goal);
  }
  std::ranges::copy(goal.arguments(), state_.LoadCall(predicates_.Of(goal)));
  return state_.unifier().Settle() ? Next::kNegate : Next::kFail;
}

// Returns the goal to solve.
Term Interpreter::BeginFirstBranch(Term goal, Term barrier) {
  state_.PushChoice(Choice::Kind::kBranch, 1).saved()[0] = goal;
  state_.Record({Step::Kind::kBranch, 0});
  const Form form = FormOf(goal);
  const Lookahead ahead = LookaheadFor(ConstructOf(form).subgoals[0].observed);
  if (form == Form::kNot) {
    state_.PushContinuation(predicates_.stubs().cut_and_fail, {&barrier, 1}, ahead);
  } else if (form == Form::kIf) {
    const Term rest = heap_.Node(Symbol::kAnd, {Term::Constant(Symbol::kCut), goal.argument(1)});
    state_.PushContinuation(predicates_.stubs().solve, std::array{rest, barrier}, ahead);
  }
  return goal.argument(0);
}

Next Interpreter::SolveSecondBranch() {
  const Term goal = state_.newest_choice()->saved()[0];
  state_.PopChoice();
  state_.Record({Step::Kind::kBranch, 1});
  if (FormOf(goal) == Form::kNot) return Next::kProceed;
  return Solve(goal.arguments().back(), state_.BarrierAt(state_.newest_choice()));
}

// A goal that is still unknown counts as a cut if the program passes one anywhere.
Lookahead Interpreter::LookaheadBefore(Terms goals, bool others_unknown) {
  if (graph_ == nullptr) return {};
  bool unknown = others_unknown;
  for (absl::InlinedVector<Term, 8> agenda(goals.begin(), goals.end()); !agenda.empty();) {
    heap_.limits().Poll();
    Term goal = heap_.HeadNormal(agenda.back());
    agenda.pop_back();
    while (goal.is_lambda()) goal = heap_.HeadNormal(goal.body());
    const Form form = FormOf(goal);
    const Construct construct = ConstructOf(form);
    if (construct.of_earlier_goals != Observes::kNothing) {
      return LookaheadFor(construct.of_earlier_goals);
    }
    // An ill-formed goal may be a connective that has yet to be given a cut.
    unknown = unknown || form == Form::kVariable || form == Form::kIllFormed;
    if (construct.confines_cut) continue;
    ForEachSubgoal(heap_, goal, [&](Term subgoal, Observes) { agenda.push_back(subgoal); });
  }
  if (!unknown || !graph_->PassesCut()) return {};
  return LookaheadFor(kObservedByCut);
}

void Interpreter::Assume(Term clauses, bool static_heads) {
  ForEachClause(heap_, clauses, [&](Term clause, Term head) {
    state_.Assume(clause, head);
    if (static_heads || graph_ == nullptr) return;
    // A fact calls nothing, and observes nothing unless it has a pattern for an input.
    if (clause != head || predicates_.Of(head).traits.inputs != 0) {
      graph_->AddAssumedClause(state_.Freeze(clause));
    }
  });
}

Next Interpreter::RetryAssumptions() {
  Choice& choice = *state_.newest_choice();
  Predicate& predicate = *choice.payload<Predicate*>();
  CopyWords(choice.saved().data(), predicate.arity, state_.LoadCall(predicate));
  const Context next(choice.saved().back());
  state_.PopChoice();
  return ResolveWithAssumptions(next);
}

Next Interpreter::ResolveWithAssumptions(Context from) {
  Predicate& predicate = state_.predicate();
  HOLT_ASSERT(!predicate.special.Has(Special::kUnindexed));
  // The index does not reduce, and neither should each candidate have to.
  for (Term& argument : state_.arguments()) argument = heap_.HeadNormal(argument);
  const IndexedCall call{predicate.id, state_.arguments(), predicate.traits.inputs};
  const auto [first, second] = state_.FindAssumptions(from, call);
  if (first.empty()) return Next::kClauses;
  const Choice* barrier = state_.newest_choice();
  if (!second.empty() || SomeClauseMayResolve(call)) {
    Choice& choice = state_.PushChoice(Choice::Kind::kAssumptions, call.arguments.size() + 1);
    choice.payload<Predicate*>() = &predicate;
    std::ranges::copy(call.arguments, choice.saved().begin());
    choice.saved().back() = second.cell();
  }
  return UseAssumption(first, state_.BarrierAt(barrier));
}

// The clause index only tells its own clauses apart. A function that is assumed for a new name must
// leave no choice, so its candidates are checked against the call.
bool Interpreter::SomeClauseMayResolve(const IndexedCall& call) {
  const ClauseHandle* clause = state_.predicate().index->Select(call.arguments.data(), heap_);
  for (; *clause != ClauseHandle::kEnd; ++clause) {
    if (MayResolve(Code::HeadBefore(predicates_.code().base() + Number(*clause)), call))
      return true;
  }
  return false;
}

Next Interpreter::UseAssumption(Context assumption, Term barrier) {
  if (assumption.IsIn(heap_)) {
    state_.Record({Step::Kind::kAssumption, assumption.position()});
  } else {
    state_.Record({Step::Kind::kOuterAssumption, assumption.shared_number()});
    // No answer that went through a cut is reused, unless the cut only steers.
    if (!state_.branch().continuation.ahead().Has(Ahead::kCommitment)) {
      state_.NoteUse(assumption.formula_number());
    }
  }
  const Level level = state_.branch().level;
  Term head = assumption.formula();
  Term body;
  if (head != assumption.head()) {
    head = InstantiateClause(heap_, head, level, [&](Term premise) {
      body = body.is_null() ? premise : heap_.Node(Symbol::kAnd, {premise, body});
    });
  }
  state_.unifier().set_scope(level);
  if (!matcher_.Resolve(AtomArguments(head), state_.arguments(),
                        state_.predicate().traits.inputs)) {
    return Next::kFail;
  }
  if (body.is_null()) return Next::kProceed;
  if (state_.unifier().quiet()) return Solve(body, barrier);
  // Returning to the body wakes whatever the head has bound.
  state_.PushContinuation(predicates_.stubs().solve, std::array{body, barrier});
  return Next::kProceed;
}

}  // namespace holt
