#include "tests/api/generated/goal_generator.h"

#include <algorithm>
#include <optional>

#include "tests/api/generated/builtins.h"

namespace holt::generated {
namespace {

using enum Operator;
using Role = Local::Role;
using Attempt = std::optional<Term>;

// What a goal may do, where it stands.
struct Place {
  Place Inner() const { return {rank, size - 1, flat, cycle}; }
  Place Acyclic() const { return {rank, size - 1, flat}; }
  int depth() const { return flat ? 0 : 2; }

  Rank rank;                         // It calls lower ranks.
  int size;                          // How many more constructs may nest.
  bool flat = false;                 // It binds no variable to a compound term.
  const Predicate* cycle = nullptr;  // It may also call the group of this recursive predicate.
};

Term Conjunction(std::vector<Term> goals) {
  if (goals.empty()) return Make(kTrue);
  Term rest = goals.back();
  for (goals.pop_back(); !goals.empty(); goals.pop_back()) rest = Make(kAnd, {goals.back(), rest});
  return rest;
}

class GoalGenerator {
 public:
  explicit GoalGenerator(Draft& draft) : draft_(draft) {}

  Term Probe() {
    const Place place{static_cast<Rank>(program_.predicates.size()), 2};
    std::vector<Term> goals = {random_.Percent(60) ? Goal(place) : *Call(place)};
    if (random_.Percent(50)) goals.push_back(Goal(place));
    // Instantiating a function afterwards wakes the equations on it, which shows what they say.
    if (random_.Percent(35)) {
      const Attempt function =
          terms_.AnyLocal([](const Local& any) { return any.type.is_arrow(); });
      if (function) goals.push_back(Make(kEqual, {*function, terms_.Data(TypeOf(*function), 1)}));
    }
    return Conjunction(goals);
  }

  // A fact if `size` is negative.
  Term Clause(PredicateId id, int size, bool assumed) {
    const Predicate& predicate = program_[id];
    std::vector<Local> locals;
    for (const Predicate::Argument& argument : predicate.arguments) {
      const bool goal = argument.type.base() == Base::kGoal;
      if (goal || !assumed || random_.Percent(40)) {
        locals.push_back({argument.type, Role::kLogical, draft_.data_rank});
      }
    }
    if (random_.Percent(assumed ? 15 : 60)) {
      locals.push_back({predicate.flat ? Base::kTerm : terms_.AnyType()});
    }
    // The parts of a `uvar H L`. Nothing else uses H, so its type does not matter.
    if (draft_.switches[Feature::kInputs])
      locals.insert(locals.end(), 2, {Base::kList, Role::kHidden});
    const Place place{predicate.rank, size, predicate.flat,
                      predicate.recursive && !assumed ? &predicate : nullptr};
    const bool outer_in_cycle = std::exchange(in_cycle_, false);
    Term clause = DropUnused(Kind::kPi, Quantified(id, locals, 0, place));
    in_cycle_ = outer_in_cycle;
    return clause;
  }

 private:
  struct Rule {
    std::optional<Feature> feature;
    size_t weight;
    bool nests;
    Attempt (GoalGenerator::*make)(Place);
  };

  Term Quantified(PredicateId id, const std::vector<Local>& locals, size_t entered, Place place) {
    if (entered < locals.size()) {
      return terms_.Under(Kind::kPi, locals[entered],
                          [&] { return Quantified(id, locals, entered + 1, place); });
    }
    const size_t first = terms_.scope_size() - locals.size();
    size_t next = 0;  // The first of `locals` that no argument has taken.
    std::vector<Term> arguments;
    std::vector<Term> body;
    for (const auto& [type, input] : program_[id].arguments) {
      const bool goal = type.base() == Base::kGoal;
      while (goal && locals[next].type != type) ++next;
      const bool own = next < locals.size() && locals[next].type == type;
      if (own && (goal || random_.Percent(place.size < 0 || input ? 30 : 65))) {
        arguments.push_back(terms_.VariableAt(first + next));
      } else if (input && type == Base::kTerm && body.empty() && random_.Percent(35)) {
        const Term list = terms_.VariableAt(terms_.scope_size() - 1);
        arguments.push_back(
            Make(kUvarArguments, {list, terms_.VariableAt(terms_.scope_size() - 2)}));
        body.push_back(Make(kLength, {list, Count(place)}));
      } else {
        arguments.push_back(input ? terms_.InputPattern(type, place.depth())
                                  : terms_.Data(type, place.depth()));
      }
      if (own) ++next;
    }
    if (place.size >= 0) body.push_back(Goals(place, 3));
    return Make(kRule, {Atom(id, arguments), Conjunction(body)});
  }

  static Term Atom(PredicateId id, std::vector<Term> arguments) {
    return Term({Kind::kPredicate, static_cast<uint32_t>(id), Base::kGoal}, std::move(arguments));
  }

  Term Goals(Place place, size_t most = 2) {
    std::vector<Term> goals;
    for (size_t left = random_.Between(1, most); left > 0; --left) goals.push_back(Goal(place));
    return Conjunction(goals);
  }

  Term Goal(Place place) {
    static const std::vector<Rule> rules = {
        {std::nullopt, 26, false, &GoalGenerator::Call},
        {std::nullopt, 7, false, &GoalGenerator::Equation},
        {std::nullopt, 1, false, &GoalGenerator::Trivial},
        {Feature::kRecursion, 40, false, &GoalGenerator::RecursiveCall},
        {Feature::kAssumingRecursion, 20, true, &GoalGenerator::AssumingRecursiveCall},
        {Feature::kPi, 12, true, &GoalGenerator::Pi},
        {Feature::kSigma, 6, true, &GoalGenerator::Sigma},
        {Feature::kNonPatterns, 9, true, &GoalGenerator::LateFunction},
        {Feature::kPi, 8, true, &GoalGenerator::CallUnderName},
        {Feature::kLambdas, 5, false, &GoalGenerator::CallWithRedexes},
        {Feature::kAssumedFacts, 9, true, &GoalGenerator::AssumeFacts},
        {Feature::kAssumedRules, 8, true, &GoalGenerator::AssumeRules},
        {Feature::kDisjunction, 7, true, &GoalGenerator::Disjunction},
        {Feature::kCut, 9, false, &GoalGenerator::Cut},
        {Feature::kNegation, 8, true, &GoalGenerator::Negation},
        {Feature::kIf, 7, true, &GoalGenerator::If},
        {Feature::kFindall, 8, true, &GoalGenerator::Findall},
        {Feature::kSafes, 6, true, &GoalGenerator::Safe},
        {Feature::kGoalsAsData, 50, false, &GoalGenerator::PassedGoal},
        {Feature::kGoalsAsData, 4, true, &GoalGenerator::BoundGoal},
        {Feature::kGoalsAsData, 2, true, &GoalGenerator::BoundClause},
        {Feature::kInstantiation, 10, false, &GoalGenerator::InstantiationTest},
        {Feature::kScope, 16, false, &GoalGenerator::ScopeTest},
        {Feature::kArithmetic, 7, false, &GoalGenerator::Arithmetic},
    };
    while (true) {
      const Rule& rule = rules[random_.Below(rules.size())];
      if ((rule.feature && !draft_.switches[*rule.feature]) || (rule.nests && place.size <= 0) ||
          random_.Below(50) >= rule.weight) {
        continue;
      }
      if (const Attempt goal = (this->*rule.make)(place)) {
        if (rule.feature) terms_.Use(*rule.feature);
        return *goal;
      }
    }
  }

  // Favours the highest rank, so that most of a program is reached.
  std::optional<PredicateId> AnyPredicate(const std::function<bool(const Predicate&)>& wanted) {
    std::vector<PredicateId> ids;
    for (size_t i = 0; i < program_.predicates.size(); ++i) {
      if (wanted(program_.predicates[i])) ids.push_back(static_cast<PredicateId>(i));
    }
    if (ids.empty()) return std::nullopt;
    return random_.Percent(35) ? ids.back() : random_.Among(ids);
  }

  Term CallOf(PredicateId id, Place place) {
    std::vector<Term> arguments;
    for (const Predicate::Argument& argument : program_[id].arguments) {
      if (argument.type.base() == Base::kGoal) {
        arguments.push_back(GoalArgument(argument.type));
      } else if (argument.type == Base::kTerm && random_.Percent(40)) {
        arguments.push_back(terms_.Unknown(place.depth()));
      } else {
        arguments.push_back(terms_.Data(argument.type, place.depth()));
      }
    }
    return Atom(id, arguments);
  }

  Term GoalArgument(const Type& type) {
    if (type.is_arrow()) {
      return terms_.Under(Kind::kLambda, {type.from()}, [&] { return GoalArgument(type.to()); });
    }
    return random_.Percent(25) ? Make(kCut) : Goals({draft_.data_rank, 1});
  }

  Attempt Call(Place place) {
    const auto id = AnyPredicate([&](const Predicate& callee) {
      return callee.rank < place.rank && (callee.flat || !place.flat);
    });
    return id ? Attempt(CallOf(*id, place)) : std::nullopt;
  }

  Attempt RecursiveCall(Place place) {
    if (place.cycle == nullptr) return std::nullopt;
    const auto id = AnyPredicate([&](const Predicate& callee) {
      return callee.rank == place.rank && (callee.tabled || place.cycle->tabled);
    });
    in_cycle_ = true;
    return id ? Attempt(CallOf(*id, place)) : std::nullopt;
  }

  // Ground facts, in a pure program, are a set, of which there are finitely many.
  Attempt AssumingRecursiveCall(Place place) {
    if (draft_.fragment == Fragment::kFull) return std::nullopt;
    const Attempt call = RecursiveCall(place);
    const auto id = AnyPredicate([](const Predicate& any) { return any.flat; });
    if (!call || !id) return std::nullopt;
    std::vector<Term> arguments;
    while (arguments.size() < program_[*id].arguments.size()) {
      arguments.push_back(terms_.Constant());
    }
    program_.assumes_in_cycles = true;
    return Make(kImplies, {Make(kRule, {Atom(*id, arguments), Make(kTrue)}), *call});
  }

  Attempt Equation(Place place) {
    const Attempt variable = terms_.AnyLocal([&](const Local& local) {
      return local.role == Role::kLogical && local.type.base() == Base::kTerm &&
             !(place.flat && local.type.is_arrow());
    });
    const bool assigns = variable && random_.Percent(65);
    const Term left = assigns ? *variable : terms_.Data(Base::kTerm, place.depth());
    return Make(kEqual, {left, terms_.Data(TypeOf(left), place.depth())});
  }

  Attempt Trivial(Place) { return Make(random_.Percent(40) ? kTrue : kFail); }

  Attempt Pi(Place place) {
    const Type term = Base::kTerm;
    const Type type = random_.Percent(10)                 ? Base::kOther
                      : terms_.Use(Feature::kLambdas, 10) ? Type(term, term)
                                                          : term;
    Place inner = place.Acyclic();
    inner.size += random_.Percent(40) ? 1 : 0;
    return terms_.Under(Kind::kPi, {type, Role::kName}, [&] {
      const Attempt late = terms_.Use(Feature::kNonPatterns, 30) ? LateFunction(inner) : Attempt();
      if (late) return *late;
      return terms_.Use(Feature::kSigma, 35) ? *Sigma(inner) : Goals(inner);
    });
  }

  // pi x\ sigma Y\ p Y, (Y = x ; true), which shows whether the call has kept x in the scope of Y.
  Attempt CallUnderName(Place place) {
    if (!draft_.switches[Feature::kSigma] || place.rank == Rank{}) return std::nullopt;
    terms_.Use(Feature::kSigma);
    return terms_.Under(Kind::kPi, {Base::kTerm, Role::kName}, [&] {
      return terms_.Under(Kind::kSigma, {Base::kTerm}, [&] {
        const Term variable = terms_.VariableAt(terms_.scope_size() - 1);
        const Term name = terms_.VariableAt(terms_.scope_size() - 2);
        const Term call = Call(place).value_or(Make(kTrue));
        std::vector<Term> arguments = call.arguments();
        for (Term& argument : arguments) {
          if (TypeOf(argument) == Base::kTerm && random_.Percent(50)) argument = variable;
        }
        const Term test = Make(kEqual, {variable, name});
        return Make(kAnd, {Term(call.head(), arguments),
                           random_.Percent(30) ? test : Make(kOr, {test, Make(kTrue)})});
      });
    });
  }

  // sigma K\ K = (x\ y\ x), p (K t junk), whose argument is t only once it is reduced.
  Attempt CallWithRedexes(Place place) {
    if (!draft_.switches[Feature::kSigma] || place.flat || place.rank == Rank{})
      return std::nullopt;
    terms_.Use(Feature::kSigma);
    const Type term = Base::kTerm;
    const Type unary(term, term);
    return terms_.Under(Kind::kSigma, {Type(term, unary), Role::kHidden}, [&] {
      const size_t first = terms_.scope_size() - 1;
      const auto disguised = [&](const Term& kept) {
        return Apply(terms_.VariableAt(first), std::vector{kept, terms_.Data(term, 1)});
      };
      const Term call = *Call(place);
      std::vector<Term> arguments = call.arguments();
      for (Term& argument : arguments) {
        if (TypeOf(argument) == term) argument = disguised(argument);
        if (TypeOf(argument) != unary) continue;
        argument = terms_.Under(Kind::kLambda, {term, Role::kBound}, [&] {
          return Apply(Shift(argument, 1), std::vector{disguised(Leaf(Kind::kBound, 0, term))});
        });
      }
      const Term value =
          Binder(Kind::kLambda, term, Binder(Kind::kLambda, term, Leaf(Kind::kBound, 1, term)));
      return Make(kAnd,
                  {Make(kEqual, {terms_.VariableAt(first), value}), Term(call.head(), arguments)});
    });
  }

  Attempt Sigma(Place place) {
    const Type type = place.flat ? Base::kTerm : terms_.AnyType();
    return terms_.Under(Kind::kSigma, {type}, [&] { return Goals(place.Inner(), 3); });
  }

  // Uses a function outside the pattern fragment, and only then says more about it.
  Attempt LateFunction(Place place) {
    if (place.flat) return std::nullopt;
    const auto use = [&](const Term& function) {
      std::vector<Term> goals = {Make(kEqual, {terms_.Saturated(function, 1), AnyResult(place)})};
      if (random_.Percent(30)) goals.push_back(Goal(place.Acyclic()));
      goals.push_back(random_.Percent(60)
                          ? Make(kEqual, {function, terms_.Data(TypeOf(function), 2)})
                          : Make(kEqual, {terms_.Saturated(function, 1), AnyResult(place)}));
      return Conjunction(goals);
    };
    const Attempt function = terms_.AnyLocal([](const Local& local) {
      return local.role == Role::kLogical && local.type.is_arrow() &&
             local.type.base() == Base::kTerm;
    });
    if (function && random_.Percent(50)) return use(*function);
    if (!terms_.Use(Feature::kSigma)) return std::nullopt;
    const Type unary(Base::kTerm, Base::kTerm);
    const Type type = random_.Percent(50) ? unary : Type(unary, Base::kTerm);
    return terms_.Under(Kind::kSigma, {type, Role::kHidden},
                        [&] { return use(terms_.VariableAt(terms_.scope_size() - 1)); });
  }

  Term AnyResult(Place place) {
    return random_.Percent(50) ? terms_.Constant() : terms_.Unknown(place.depth());
  }

  // Clauses for predicates that a goal at `place` can reach.
  Attempt Assumptions(Place place, int size) {
    const auto one = [&]() -> Attempt {
      const auto id = AnyPredicate([&](const Predicate& any) { return any.rank < place.rank; });
      return id ? Attempt(Clause(*id, size, /*assumed=*/true)) : std::nullopt;
    };
    Attempt first = one();
    if (!first || random_.Percent(70)) return first;
    const Operator form = random_.Percent(60) ? kClauseList : kClausePair;
    return Make(form, {*first, random_.Percent(20) ? *first : *one()});
  }

  Attempt Assume(Place place, int size) {
    const Attempt clauses = Assumptions(place, size);
    if (!clauses) return std::nullopt;
    const Operator arrow = terms_.Use(Feature::kCut, 15) ? kImpliesWithCut : kImplies;
    return Make(arrow, {*clauses, Goals(place.Acyclic())});
  }
  Attempt AssumeFacts(Place place) { return Assume(place, -1); }
  Attempt AssumeRules(Place place) { return Assume(place, 0); }

  Attempt Disjunction(Place place) {
    return Make(kOr, {Goals(place.Inner()), Goals(place.Inner())});
  }

  Attempt Cut(Place) {
    if (in_cycle_) return std::nullopt;
    return random_.Percent(15) ? Make(kAnd, {Make(kCut), Make(kFail)}) : Make(kCut);
  }

  // A negation binds nothing, so it need not be flat.
  Attempt Negation(Place place) { return Make(kNot, {Goals({place.rank, place.size - 1})}); }

  Attempt If(Place place) {
    return Make(kIf, {Goals(place.Acyclic()), Goal(place.Inner()), Goal(place.Inner())});
  }

  // What a count is compared with.
  Term Count(Place place) {
    return random_.Percent(80) ? terms_.Unknown(place.depth()) : Number(random_.Below(3));
  }

  Attempt Findall(Place place) {
    const Term goal = Goals(place.Acyclic());
    if (random_.Percent(65)) return Make(kCountSolutions, {goal, Count(place)});
    return Make(kFirstSolution, {goal, terms_.Unknown(0), terms_.Unknown(0)});
  }

  Attempt Safe(Place place) { return Make(kCountInSafe, {Goals(place.Acyclic()), Count(place)}); }

  Attempt PassedGoal(Place place) {
    if (place.flat) return std::nullopt;
    const Attempt goal = terms_.AnyLocal([&](const Local& local) {
      return local.type.base() == Base::kGoal && local.rank <= place.rank;
    });
    if (!goal) return std::nullopt;
    const Term call = terms_.Saturated(*goal, 1);
    return random_.Percent(10) ? Make(kAnd, {call, Make(kFail)}) : call;
  }

  // sigma G\ G = goal, ..., G
  Attempt BoundGoal(Place place) {
    if (place.flat) return std::nullopt;
    return terms_.Under(Kind::kSigma, {Base::kGoal, Role::kHidden}, [&] {
      const Term variable = terms_.VariableAt(terms_.scope_size() - 1);
      const Term value = random_.Percent(30) ? Make(kCut) : Goals(place.Acyclic());
      return Conjunction({Make(kEqual, {variable, value}), Goal(place.Acyclic()), variable});
    });
  }

  // sigma D\ D = clause, D => goal
  Attempt BoundClause(Place place) {
    const auto id = AnyPredicate([&](const Predicate& any) { return any.rank < place.rank; });
    if (!id) return std::nullopt;
    Term goal = terms_.Under(Kind::kSigma, {Base::kClause, Role::kHidden}, [&] {
      const Term variable = terms_.VariableAt(terms_.scope_size() - 1);
      const Term clause = Clause(*id, random_.Percent(50) ? 0 : -1, /*assumed=*/true);
      return Conjunction(
          {Make(kEqual, {variable, clause}), Make(kImplies, {variable, Goals(place.Acyclic())})});
    });
    // In a term that is not yet a head, `as` is an equation and not a pattern.
    if (AnySubterm(goal, [](const Term& part) { return part.Is(kAs); })) return std::nullopt;
    return goal;
  }

  Attempt InstantiationTest(Place place) {
    const Term subject = terms_.Unknown(place.depth());
    const auto op = random_.Among<Operator>({kVar, kVar, kGround, kGround, kIdentical, kSameHead});
    if (op == kVar || op == kGround) return Make(op, {subject});
    return Make(op, {subject, terms_.Unknown(place.depth())});
  }

  Attempt ScopeTest(Place place) {
    const Term subject = terms_.Unknown(place.depth());
    const Attempt name = terms_.AnyLocal(
        [](const Local& local) { return local.role == Role::kName && local.type == Base::kTerm; });
    switch (random_.Below(7)) {
      case 0:
        return Make(kCountNames, {Count(place)});
      case 1:
        return Make(kCountArguments, {subject, Count(place)});
      case 2:
        return Make(kIsName, {subject});
      case 3:
        return Make(kOccurs, {name.value_or(Make(kA)), subject});
      case 4:
        return name ? Attempt(Make(kPrune, {subject, *name})) : std::nullopt;
      default:
        return Make(kClosed, {subject});
    }
  }

  Attempt Arithmetic(Place place) {
    if (place.flat) return std::nullopt;
    const Term operand = terms_.Unknown(0);
    const Term step = Make(kSuccessor, {operand, Count(place)});
    if (random_.Percent(40)) return step;
    return Make(kAnd, {Make(kEqual, {operand, Number(random_.Below(2))}), step});
  }

  Draft& draft_;
  Random& random_ = draft_.random;
  TermGenerator& terms_ = draft_.terms;
  Program& program_ = draft_.program;
  bool in_cycle_ = false;  // The current clause has made a recursive call, so it may not cut.
};

}  // namespace

Term AnyClause(Draft& draft, PredicateId id, bool fact) {
  return GoalGenerator(draft).Clause(id, fact ? -1 : 2, /*assumed=*/false);
}

Term AnyProbe(Draft& draft) { return GoalGenerator(draft).Probe(); }

}  // namespace holt::generated
