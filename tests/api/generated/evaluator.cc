#include "tests/api/generated/evaluator.h"

#include <algorithm>
#include <map>
#include <string>

#include "tests/api/generated/builtins.h"

namespace holt::generated {
namespace {

using enum Operator;

constexpr int kDeepestCall = 40;

struct Scope {
  std::vector<Term> names;
  std::vector<Term> assumptions;  // In the order that they are tried.
};

// The goals that are left of one clause, or of one branch.
struct Agenda {
  const Term& goal;
  const Scope& scope;
  const Agenda* rest = nullptr;
};

// Where a cut returns to: a call or a construct, and the state in which it began.
struct Barrier {
  const Term& goal;
  const Scope& scope;
  const State& state;
};

struct Solutions {
  void Append(const Solutions& more) {
    states.insert(states.end(), more.states.begin(), more.states.end());
    ordered &= more.ordered;
    cut = more.cut;
  }

  std::vector<State> states;
  bool ordered = true;  // False if they are in the order of a table's answers.
  bool cut = false;     // No later alternative is tried, back to the barrier.
};

struct Entry {
  std::vector<Answer> answers;  // Values for the variables of the call and its assumptions.
  int round = -1;               // In which it was last filled.
  bool complete = false;
  bool observes = false;  // Filling it ran something that could see the caller's equations.
};

// The fixpoint that is under way for the predicates of one rank.
struct Fixpoint {
  int round = 0;
  bool changed = false;
  std::vector<Entry*> entries;
};

// The same for terms that differ only in their variables and in the arguments of those.
Term Shape(const Term& term) {
  if (term.Is(Kind::kVariable)) return Leaf(Kind::kVariable, 0, {});
  if (term.Is(Kind::kLambda) && Shape(term.body()).Is(Kind::kVariable)) return Shape(term.body());
  std::vector<Term> arguments;
  for (const Term& argument : term.arguments()) arguments.push_back(Shape(argument));
  return Term(term.head(), arguments);
}

bool HasFunctionVariable(const Term& term) {
  return AnySubterm(term, [](const Term& part) {
    return part.Is(Kind::kVariable) && part.head().type.is_arrow();
  });
}

Term WithCuts(const Term& clauses) {
  if (clauses.Is(kRule)) return Make(kRule, {clauses[0], Make(kAnd, {clauses[1], Make(kCut)})});
  std::vector<Term> parts;
  for (const Term& part : clauses.arguments()) parts.push_back(WithCuts(part));
  return Term(clauses.head(), parts);
}

class Evaluator {
 public:
  Evaluator(const Program& program, Tables tables, Bounds bounds)
      : program_(program), tables_(tables), bounds_(bounds) {}

  Meaning Run() {
    std::vector<Term> variables;
    const Term goal = Open(Kind::kLambda, program_.query, {}, variables);
    const Solutions solutions = Branch(goal, {goal, {}, {}});
    if (solutions.states.size() > bounds_.answers) throw TooLarge();
    for (const State& state : solutions.states) {
      meaning_.answers.push_back(Answer::Of(Make(kTuple, variables), state));
    }
    return meaning_;
  }

 private:
  // Gives the leading binders of this kind new variables.
  Term Open(Kind kind, Term term, const Scope& scope, std::vector<Term>& variables) {
    for (; term.Is(kind); term = Term(term.body())) {
      variables.push_back(unifier_.Fresh(term.head().type, scope.names));
    }
    return Instantiate(term, variables);
  }

  Solutions Branch(const Term& goal, const Barrier& barrier) {
    const Agenda agenda{goal, barrier.scope};
    return Solve(&agenda, barrier.state, barrier);
  }

  Solutions Solve(const Agenda* agenda, const State& state, const Barrier& barrier) {
    if (agenda == nullptr) return {{state}};
    if (++meaning_.steps > bounds_.steps) throw TooLarge();
    const Term goal = state.HeadNormal(agenda->goal);
    const Scope& scope = agenda->scope;
    const auto solve = [&](const Term& first, const Scope& inner, const Agenda* rest) {
      const Agenda next{first, inner, rest};
      return Solve(&next, state, barrier);
    };
    if (goal.Is(kAnd)) {
      const Agenda second{goal[1], scope, agenda->rest};
      return solve(goal[0], scope, &second);
    }
    if (goal.Is(Kind::kSigma)) {
      std::vector<Term> variables;
      return solve(Open(Kind::kSigma, goal, scope, variables), scope, agenda->rest);
    }
    if (goal.Is(Kind::kPi)) {
      Scope inner = scope;
      const Term& name =
          inner.names.emplace_back(Leaf(Kind::kName, scope.names.size(), goal.head().type));
      return solve(Instantiate(goal.body(), {&name, 1}), inner, agenda->rest);
    }
    if (goal.Is(kImplies) || goal.Is(kImpliesWithCut)) {
      Scope inner = scope;
      const Term clauses = state.Resolve(goal[0]);
      Assume(goal.Is(kImplies) ? clauses : WithCuts(clauses), inner);
      return solve(goal[1], inner, agenda->rest);
    }
    if (goal.Is(kCut)) {
      if (!MayCommit(state, barrier)) return {};
      Solutions rest = Solve(agenda->rest, state, barrier);
      rest.cut = true;
      return rest;
    }
    return Continue(SolveOne({goal, scope, state}), agenda->rest, barrier);
  }

  void Assume(const Term& clauses, Scope& scope) const {
    if (clauses.Is(kClauseList) || clauses.Is(kClausePair)) {
      Assume(clauses[1], scope);
      Assume(clauses[0], scope);
    } else if (clauses.Is(Kind::kVariable)) {
      throw IllFormed();
    } else {
      scope.assumptions.insert(scope.assumptions.begin(), clauses);
    }
  }

  Solutions Continue(const Solutions& first, const Agenda* rest, const Barrier& barrier) {
    Solutions all;
    std::vector<Solutions> cutting;
    int fruitful = 0;
    for (const State& state : first.states) {
      Solutions more = Solve(rest, state, barrier);
      if (more.cut && !first.ordered) {
        cutting.push_back(std::move(more));
        continue;
      }
      fruitful += more.states.empty() ? 0 : 1;
      all.Append(more);
      if (all.cut) break;
    }
    if (!first.ordered && fruitful > 1) all.ordered = false;
    if (cutting.empty()) return all;
    // Any of a table's answers may come first, so all that reach the cut must have one effect.
    const auto effect = [&](const State& state) { return Effect(state, barrier); };
    for (const Solutions& other : cutting) {
      meaning_.unspecified |=
          fruitful > 0 || !std::ranges::equal(other.states, cutting[0].states, {}, effect, effect);
      cutting[0].ordered &= other.ordered;
    }
    return cutting[0];
  }

  // All that can be seen of `state` from outside the barrier.
  static Term Effect(const State& state, const Barrier& barrier) {
    const Term visible = Make(kTuple, {barrier.goal, Make(kTuple, barrier.scope.assumptions)});
    return Answer::Of(visible, state).parts;
  }

  // Whether a proof stands, and so may settle a cut or be collected.
  bool MayCommit(const State& state, const Barrier& barrier) {
    ++observations_;
    if (state.postponed().empty()) return true;
    const Solvable solvable = unifier_.Decide(state);
    // Equations from before the barrier need not be looked at.
    meaning_.doubtful |= solvable == Solvable::kUnknown ||
                         (solvable == Solvable::kNo && !barrier.state.postponed().empty());
    return solvable != Solvable::kNo;
  }

  void Observe(const State& state) {
    ++observations_;
    meaning_.doubtful |= !state.postponed().empty();
  }

  // A goal that no cut in it can leave.
  Solutions SolveOne(const Barrier& at) {
    const Term& goal = at.goal;
    if (goal.Is(Kind::kPredicate)) {
      const bool tabled = tables_ == Tables::kUsed && program_[goal.predicate()].tabled;
      return tabled ? CallTabled(at) : Call(at);
    }
    if (!goal.Is(Kind::kOperator)) throw IllFormed();
    switch (goal.op()) {
      case kTrue:
        return {{at.state}};
      case kFail:
        return {};
      case kEqual:
        return Equate(at.state, goal[0], goal[1]);
      case kOr:
        return Either(goal[0], goal[1], at);
      case kNot:
        return Either(Committed(goal[0], Make(kFail)), Make(kTrue), at);
      case kIf:
        return Either(Committed(goal[0], goal[1]), goal[2], at);
      case kCountSolutions:
      case kCountInSafe:
      case kFirstSolution:
        return Collect(at);
      default:
        Observe(at.state);
        State state = at.state;
        if (!RunBuiltin(unifier_, state, goal, at.scope.names)) return {};
        return {{state}};
    }
  }

  Solutions Equate(State state, const Term& left, const Term& right) {
    if (!unifier_.Unify(state, left, right)) return {};
    return {{state}};
  }

  static Term Committed(const Term& test, const Term& then) {
    return Make(kAnd, {test, Make(kAnd, {Make(kCut), then})});
  }

  Solutions Either(const Term& first, const Term& second, const Barrier& at) {
    Solutions solutions = Branch(first, at);
    if (!solutions.cut) solutions.Append(Branch(second, at));
    return solutions;
  }

  Solutions Collect(const Barrier& at) {
    const Term& goal = at.goal;
    ++observations_;
    Solutions found = Branch(goal[0], at);
    std::erase_if(found.states, [&](const State& state) {
      if (goal.Is(kCountInSafe)) Observe(state);
      return !MayCommit(state, at);
    });
    if (!goal.Is(kFirstSolution)) {
      meaning_.unspecified |= !meaning_.exact_count;
      return Equate(at.state, goal[1], Number(found.states.size()));
    }
    if (found.states.empty()) return {};
    const Term first = found.states[0].Resolve(goal[1]);
    meaning_.doubtful |= first.has_variables();
    for (const State& state : found.states) {
      meaning_.unspecified |= !found.ordered && state.Resolve(goal[1]) != first;
    }
    return Equate(at.state, goal[2], first);
  }

  Solutions Call(const Barrier& at) {
    if (++depth_ > kDeepestCall) throw TooLarge();
    Solutions solutions;
    for (const std::vector<Term>* clauses : {&at.scope.assumptions, &program_.clauses}) {
      for (const Term& clause : *clauses) {
        if (!solutions.cut) solutions.Append(Backchain(clause, at));
      }
    }
    --depth_;
    return solutions;
  }

  Solutions Backchain(const Term& clause, const Barrier& at) {
    const Term* unopened = &clause;
    while (unopened->Is(Kind::kPi)) unopened = &unopened->body();
    if ((*unopened)[0].head() != at.goal.head()) return {};
    std::vector<Term> variables;
    const Term rule = Open(Kind::kPi, clause, at.scope, variables);
    const Predicate& predicate = program_[at.goal.predicate()];
    State state = at.state;
    for (size_t i = 0; i < predicate.arguments.size(); ++i) {
      const bool input = predicate.arguments[i].input;
      if (input) Observe(state);
      if (!(input ? MatchInput(unifier_, state, rule[0][i], at.goal[i])
                  : unifier_.Unify(state, rule[0][i], at.goal[i]))) {
        return {};
      }
    }
    const Agenda body{rule[1], at.scope};
    return Solve(&body, state, at);
  }

  Solutions CallTabled(const Barrier& at) {
    std::vector<Term> assumptions;
    for (const Term& assumption : at.scope.assumptions) {
      const Term resolved = at.state.Resolve(assumption);
      // Such a program is pure, so a second copy adds no answer.
      if (program_.assumes_in_cycles && std::ranges::count(assumptions, resolved) > 0) continue;
      assumptions.push_back(resolved);
    }
    std::vector<Term> variables;
    const Term call = Canonical(Make(kTuple, {at.state.Resolve(at.goal), Make(kTuple, assumptions),
                                              Make(kTuple, at.scope.names)}),
                                variables);
    const Entry& entry = Evaluated(call);
    if (entry.observes) {
      ++observations_;
      meaning_.unspecified |= !at.state.postponed().empty();
    }
    Solutions solutions;
    for (const Answer& answer : entry.answers) {
      State state = at.state;
      if (answer.Impose(unifier_, state, Make(kTuple, variables))) {
        solutions.states.push_back(state);
      }
    }
    solutions.ordered = solutions.states.size() < 2;
    return solutions;
  }

  // Complete, unless the fixpoint of its rank is under way.
  const Entry& Evaluated(const Term& call) {
    Entry& entry = entries_[Key(call) + TypesKey(call)];
    if (entry.complete) return entry;
    const Predicate& predicate = program_[call[0].predicate()];
    const auto [place, leads] = fixpoints_.try_emplace(predicate.rank);
    Fixpoint& fixpoint = place->second;
    if (!leads) {
      if (entry.round != fixpoint.round) Fill(call, entry, fixpoint);
      return entry;
    }
    do {
      fixpoint = {.round = ++rounds_};
      Fill(call, entry, fixpoint);
    } while (fixpoint.changed && predicate.recursive);
    const bool observes = std::ranges::any_of(fixpoint.entries, &Entry::observes);
    for (Entry* filled : fixpoint.entries) {
      filled->complete = true;
      filled->observes = observes;
    }
    fixpoints_.erase(place);
    return entry;
  }

  // Tells apart calls that differ only in the types of their names and variables.
  static std::string TypesKey(const Term& call) {
    std::string key;
    const auto append = [&](const auto& self, const Type& type) -> void {
      key += static_cast<char>('a' + static_cast<int>(type.base()));
      for (const Type& argument : type.arguments()) self(self, argument);
      key += '.';
    };
    AnySubterm(call, [&](const Term& part) {
      if (part.Is(Kind::kName) || part.Is(Kind::kVariable)) append(append, part.head().type);
      return false;
    });
    return key;
  }

  void Fill(const Term& call, Entry& entry, Fixpoint& fixpoint) {
    entry.round = fixpoint.round;
    fixpoint.entries.push_back(&entry);
    std::vector<Term> variables;
    Canonical(call, variables);
    const int observations = observations_;
    const Scope scope{call[2].arguments(), call[1].arguments()};
    for (const State& state : Call({call[0], scope, {}}).states) {
      const Answer answer = Answer::Of(Make(kTuple, variables), state);
      NoteIfAmbiguous(answer, entry);
      if (std::ranges::count(entry.answers, answer.parts, &Answer::parts) > 0) continue;
      if (entry.answers.size() == bounds_.answers) throw TooLarge();
      entry.answers.push_back(answer);
      fixpoint.changed = true;
    }
    entry.observes |= observations_ != observations;
  }

  // Equivalent answers need not be variants: `F x y` is as general as `G y x`.
  void NoteIfAmbiguous(const Answer& answer, const Entry& entry) {
    if (answer.is_conditional()) meaning_.exact_count = false;
    if (!meaning_.exact_count || !HasFunctionVariable(answer.values())) return;
    for (const Answer& other : entry.answers) {
      if (Shape(other.values()) == Shape(answer.values())) meaning_.exact_count = false;
    }
  }

  const Program& program_;
  const Tables tables_;
  const Bounds bounds_;
  Unifier unifier_;
  Meaning meaning_;
  std::map<std::string, Entry> entries_;
  std::map<Rank, Fixpoint> fixpoints_;
  int rounds_ = 0;
  int observations_ = 0;  // Of anything that postponed equations could change.
  int depth_ = 0;
};

}  // namespace

std::optional<Meaning> Evaluate(const Program& program, Tables tables, Bounds bounds) {
  try {
    return Evaluator(program, tables, bounds).Run();
  } catch (const TooLarge&) {
    return std::nullopt;
  } catch (const IllFormed&) {
    return std::nullopt;
  }
}

}  // namespace holt::generated
