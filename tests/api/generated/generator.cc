#include "tests/api/generated/generator.h"

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "tests/api/generated/evaluator.h"
#include "tests/api/generated/goal_generator.h"

namespace holt::generated {
namespace {

using enum Operator;
using Role = Local::Role;

constexpr int kProbes = 4;
constexpr Bounds kProbeBounds = {.steps = 200, .answers = 6};

void DeclarePredicates(Draft& draft) {
  const size_t count = draft.random.Between(2, 4);
  // The predicates in [first, last] are the recursive group, and those below it are flat too.
  const bool recursion = draft.switches[Feature::kTables] && draft.switches[Feature::kRecursion];
  const size_t first = recursion ? draft.random.Below(2) : count;
  const size_t last = recursion ? first + draft.random.Below(2) : count;
  draft.data_rank = static_cast<Rank>(recursion ? last + 1 : draft.random.Between(1, count - 1));
  for (size_t i = 0; i < count; ++i) {
    Predicate& predicate = draft.program.predicates.emplace_back();
    predicate.name = "p" + std::to_string(i);
    predicate.recursive = first <= i && i <= last;
    predicate.flat = recursion && i <= last;
    predicate.rank = static_cast<Rank>(predicate.recursive ? first : i);
    predicate.tabled = draft.terms.Use(Feature::kTables, i == first ? 100 : 60);
    const size_t arity = draft.random.Among<size_t>({0, 1, 1, 1, 1, 2, 2, 2, 2, 3});
    const bool takes_goals = predicate.rank >= draft.data_rank && draft.random.Percent(60);
    for (size_t k = 0; k < arity; ++k) {
      Type type = predicate.flat ? Base::kTerm : draft.terms.AnyType();
      if (takes_goals && draft.terms.Use(Feature::kGoalsAsData, 75)) {
        type = draft.random.Percent(75) ? Base::kGoal : Type(Base::kTerm, Base::kGoal);
      }
      const bool input = type.base() == Base::kTerm && draft.terms.Use(Feature::kInputs, 40);
      predicate.arguments.push_back({type, input});
    }
  }
}

void AddClauses(Draft& draft) {
  for (size_t i = 0; i < draft.program.predicates.size(); ++i) {
    const size_t least = draft.program.predicates[i].flat ? 2 : 1;
    for (size_t left = draft.random.Between(least, 3); left > 0; --left) {
      const bool fact = draft.random.Percent(i == 0 ? 65 : 25);
      draft.program.clauses.push_back(AnyClause(draft, static_cast<PredicateId>(i), fact));
    }
  }
}

// Most random goals fail at once. Prefers one that does some work, and whose result is specified.
Term GoodProbe(Draft& draft, const std::function<Term(const Term&)>& close) {
  const Features used_before = draft.terms.used();
  for (int patience = 8; patience >= 0; --patience) {
    Term probe = AnyProbe(draft);
    draft.program.query = close(probe);
    const std::optional<Meaning> meaning = Evaluate(draft.program, Tables::kUsed, kProbeBounds);
    if (meaning && ((!meaning->unspecified && !meaning->doubtful) || draft.random.Percent(10)) &&
        meaning->steps >= patience * (meaning->answers.empty() ? 4 : 1)) {
      return probe;
    }
    draft.terms.set_used(used_before);
  }
  return Make(kTrue);
}

// Starting a search costs more than one of these does. So a query is several probes, of which
// the first variable tells the answers apart. They also meet each other's tables.
Term Query(Draft& draft) {
  std::vector<Local> variables = {{Base::kTerm, Role::kHidden}, {Base::kTerm}};
  for (size_t left = draft.random.Between(1, 2); left > 0; --left) {
    variables.push_back({draft.terms.AnyType()});
  }
  for (const Local& variable : variables) draft.terms.Enter(variable);
  const auto close = [&](Term goal) {
    for (size_t i = variables.size(); i-- > 0;) {
      goal = Binder(Kind::kLambda, variables[i].type, goal);
    }
    return DropUnused(Kind::kLambda, goal);
  };
  Term goal = GoodProbe(draft, close);
  if (draft.random.Percent(10)) return close(goal);
  Term tag = Make(kA);
  const auto tagged = [&](const Term& probe) {
    const Term branch = Make(kAnd, {Make(kEqual, {draft.terms.VariableAt(0), tag}), probe});
    tag = Make(kF, {tag});
    // A cut in one must not drop the others.
    return draft.fragment == Fragment::kFull ? Make(kOr, {branch, Make(kFail)}) : branch;
  };
  goal = tagged(goal);
  for (int i = 1; i < kProbes; ++i) goal = Make(kOr, {tagged(GoodProbe(draft, close)), goal});
  return close(goal);
}

Term Shuffled(const Term& term, Random& random) {
  std::vector<Term> arguments;
  arguments.reserve(term.arguments().size());
  for (const Term& argument : term.arguments()) arguments.push_back(Shuffled(argument, random));
  for (const Operator commutative : {kAnd, kOr, kEqual, kClauseList, kClausePair}) {
    if (term.Is(commutative)) random.Shuffle(arguments);
  }
  return Term(term.head(), arguments);
}

}  // namespace

Sample Generate(Seed seed, Features excluded) {
  Random random(seed);
  const Fragment fragment = random.Percent(65)   ? Fragment::kFull
                            : random.Percent(45) ? Fragment::kPure
                                                 : Fragment::kLf;
  Features switches;
  for (const FeatureRow& row : kFeatures) {
    const bool drawn = random.Percent(row.percent);
    switches.Set(row.feature, drawn && row.fragment <= fragment && !excluded[row.feature]);
  }
  Draft draft{.random = random, .switches = switches, .fragment = fragment};
  DeclarePredicates(draft);
  AddClauses(draft);
  draft.program.query = Query(draft);
  return {draft.program, draft.terms.used()};
}

Program Shuffled(const Program& program, Seed seed) {
  Random random(seed);
  Program shuffled = program;
  random.Shuffle(shuffled.clauses);
  for (Term& clause : shuffled.clauses) clause = Shuffled(clause, random);
  shuffled.query = Shuffled(program.query, random);
  return shuffled;
}

}  // namespace holt::generated
