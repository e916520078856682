#include "tests/api/generated/unifier.h"

#include <algorithm>

#include "tests/api/generated/program.h"

namespace holt::generated {
namespace {

constexpr int kSearchDepth = 8;
constexpr int kSearchNodes = 150;
constexpr int kLargestValue = 300;

bool IsFlexible(const Term& term) { return term.Is(Kind::kVariable); }

// Requires an eta-short term. Under a lambda, bound variables count as names.
bool IsPattern(const Term& flexible) {
  const std::vector<Term>& spine = flexible.arguments();
  return std::ranges::all_of(spine, [&](const Term& argument) {
    return (argument.Is(Kind::kName) || argument.Is(Kind::kBound)) &&
           argument.arguments().empty() && std::ranges::count(spine, argument) == 1;
  });
}

bool Sees(const Term& pattern, const Head& name) {
  return std::ranges::find(pattern.arguments(), name, &Term::head) != pattern.arguments().end();
}

// A name for each of the first `count` arguments of a function of this type.
std::vector<Term> Parameters(Type type, size_t count) {
  std::vector<Term> names;
  for (; names.size() < count; type = type.to()) {
    names.push_back(Leaf(Kind::kName, names.size(), type.from()));
  }
  return names;
}

std::vector<Term> Parameters(const Type& type) { return Parameters(type, type.arguments().size()); }

bool IsKnown(const Type& type) {
  return type.is_arrow() ? IsKnown(type.from()) && IsKnown(type.to()) : type != Base::kUnknown;
}

Equation ApplyToNewName(const Term& left, const Term& right, const Type& type) {
  const Term name = Leaf(Kind::kName, std::max(left.name_bound(), right.name_bound()), type);
  return {Apply(left, {&name, 1}), Apply(right, {&name, 1})};
}

}  // namespace

std::optional<Term> State::Lookup(VariableId variable) const {
  for (const Binding* binding = newest_.get(); binding != nullptr; binding = binding->older.get()) {
    if (binding->variable == variable) return binding->value;
  }
  return std::nullopt;
}

void State::Bind(const Term& variable, Term value) {
  int size = 0;
  if (AnySubterm(value, [&](const Term&) { return ++size > kLargestValue; })) throw TooLarge();
  newest_ = std::make_shared<Binding>(Binding{variable.variable(), std::move(value), newest_});
}

Term State::HeadNormal(Term term) const {
  while (IsFlexible(term)) {
    const std::optional<Term> value = Lookup(term.variable());
    if (!value) break;
    term = Apply(*value, term.arguments());
  }
  return term;
}

Term State::Substitute(const Term& term) const {
  return ReplaceVariables(term, [&](const Head& head) {
    const std::optional<Term> value = Lookup(VariableId{head.number});
    return value ? std::optional(Substitute(*value)) : std::nullopt;
  });
}

Term State::Resolve(const Term& term) const { return EtaShort(Substitute(term)); }

Term Unifier::Fresh(Type type, std::span<const Term> scope) {
  for (size_t i = scope.size(); i-- > 0;) type = Type(TypeOf(scope[i]), type);
  return Term({Kind::kVariable, next_variable_++, type}, {scope.begin(), scope.end()});
}

Term Unifier::Rename(const Term& canonical) {
  const uint32_t first = next_variable_;
  return ReplaceVariables(canonical, [&](const Head& head) {
    next_variable_ = std::max(next_variable_, first + head.number + 1);
    return Leaf(Kind::kVariable, first + head.number, head.type);
  });
}

bool Unifier::Unify(State& state, const Term& left, const Term& right) {
  const State::Binding* tried = state.newest_.get();
  if (!Simplify(state, left, right)) return false;
  while (std::exchange(tried, state.newest_.get()) != state.newest_.get()) {
    for (const Equation& equation : std::exchange(state.postponed_, {})) {
      if (!Simplify(state, equation.left, equation.right)) return false;
    }
  }
  return true;
}

bool Unifier::Simplify(State& state, Term left, Term right) {
  left = state.HeadNormal(left);
  right = state.HeadNormal(right);
  if (left.Is(Kind::kLambda) || right.Is(Kind::kLambda)) {
    const Term& lambda = left.Is(Kind::kLambda) ? left : right;
    const Equation bodies = ApplyToNewName(left, right, lambda.head().type);
    return Simplify(state, bodies.left, bodies.right);
  }
  if (!IsFlexible(left) && !IsFlexible(right)) {
    if (left.head() != right.head()) return false;
    return std::ranges::equal(
        left.arguments(), right.arguments(), [&](const Term& first, const Term& second) {
          if (!left.is_binder()) return Simplify(state, first, second);
          return Simplify(state, Binder(Kind::kLambda, left.head().type, first),
                          Binder(Kind::kLambda, left.head().type, second));
        });
  }
  left = state.Resolve(left);
  right = state.Resolve(right);
  if (left == right) return true;
  Step step = SolveFor(state, left, right);
  if (step == Step::kStuck) step = SolveFor(state, right, left);
  if (step == Step::kPruned) return Simplify(state, left, right);
  if (step == Step::kStuck) {
    state.postponed_.push_back(IsFlexible(left) ? Equation{left, right} : Equation{right, left});
  }
  return step != Step::kFailed;
}

Unifier::Step Unifier::SolveFor(State& state, const Term& flexible, const Term& other) {
  if (!IsFlexible(flexible) || !IsPattern(flexible)) return Step::kStuck;
  if (flexible.head() == other.head()) {
    if (!IsPattern(other)) return Step::kStuck;
    Prune(state, flexible, [&](size_t i) { return flexible[i] == other[i]; });
    return Step::kSolved;
  }
  const Step step = MakeFit(state, flexible, other, /*rigid=*/true);
  if (step == Step::kSolved) state.Bind(flexible, Abstract(flexible.arguments(), other));
  return step;
}

// The occurs and scope checks. kSolved means that `part` passes both as it is. Nothing is certain
// about a part that is not `rigid`, since the variable that it is given to may discard it.
Unifier::Step Unifier::MakeFit(State& state, const Term& pattern, const Term& part, bool rigid) {
  const auto escapes = [&](const Term& term) {
    return term.Is(Kind::kName) && !Sees(pattern, term.head());
  };
  if (escapes(part)) return rigid ? Step::kFailed : Step::kStuck;
  if (IsFlexible(part)) {
    const bool certain = rigid && IsPattern(part);
    if (part.head() == pattern.head()) return certain ? Step::kFailed : Step::kStuck;
    if (certain && std::ranges::any_of(part.arguments(), escapes)) {
      Prune(state, part, [&](size_t i) { return !escapes(part[i]); });
      return Step::kPruned;
    }
  }
  Step worst = Step::kSolved;
  for (const Term& argument : part.arguments()) {
    const Step step = MakeFit(state, pattern, argument, rigid && !IsFlexible(part));
    if (step == Step::kFailed || step == Step::kPruned) return step;
    if (step == Step::kStuck) worst = step;
  }
  return worst;
}

void Unifier::Prune(State& state, const Term& flexible, const std::function<bool(size_t)>& keeps) {
  const std::vector<Term> names = Parameters(flexible.head().type, flexible.arguments().size());
  std::vector<Term> kept;
  for (size_t i = 0; i < names.size(); ++i) {
    if (keeps(i)) kept.push_back(names[i]);
  }
  state.Bind(flexible, Abstract(names, Fresh(TypeOf(flexible), kept)));
}

struct Unifier::Walk {
  const std::function<bool(const State&)>& visit;
  int nodes_left = kSearchNodes;
  bool found = false;
  bool cut_off = false;
};

// The imitation of the rigid head, and the projections.
std::vector<Term> Unifier::Guesses(const Term& flexible, const Term& rigid) {
  const std::vector<Term> names = Parameters(flexible.head().type);
  std::vector<Term> guesses;
  const auto guess = [&](const Head& head, size_t arity) {
    std::vector<Term> arguments;
    for (Type type = head.type; arguments.size() < arity; type = type.to()) {
      arguments.push_back(Fresh(type.from(), names));
    }
    guesses.push_back(Abstract(names, Term(head, arguments)));
  };
  if (!rigid.Is(Kind::kName)) guess(rigid.head(), rigid.arguments().size());
  for (const Term& name : names) {
    const Type& type = name.head().type;
    if (type.base() == Base::kTerm) guess(name.head(), type.arguments().size());
  }
  return guesses;
}

void Unifier::Explore(const State& state, int depth, Walk& walk) {
  if (walk.nodes_left > 0 && state.postponed_.empty()) {
    walk.found = true;
    if (!walk.visit(state)) walk.nodes_left = 0;
    return;
  }
  if (walk.nodes_left-- <= 0 || depth > kSearchDepth) {
    walk.cut_off = true;
    return;
  }
  const auto found = std::ranges::find_if_not(state.postponed_, IsFlexible, &Equation::right);
  const bool all_flexible = found == state.postponed_.end();
  Equation equation = all_flexible ? state.postponed_[0] : *found;
  const Term variable(equation.left.head());
  if (!IsKnown(variable.head().type) || variable.head().type.base() != Base::kTerm) {
    walk.cut_off = true;
    return;
  }
  while (TypeOf(equation.left).is_arrow()) {
    equation = ApplyToNewName(equation.left, equation.right, TypeOf(equation.left).from());
  }
  // Equations between variables are all solved by one constant function.
  const std::vector<Term> guesses =
      all_flexible ? std::vector{Abstract(Parameters(variable.head().type), Make(Operator::kC))}
                   : Guesses(equation.left, equation.right);
  for (const Term& guess : guesses) {
    State next = state;
    if (Unify(next, variable, guess)) Explore(next, depth + (all_flexible ? 0 : 1), walk);
  }
  if (all_flexible && !walk.found) walk.cut_off = true;
}

Solvable Unifier::Search(const State& state, const std::function<bool(const State&)>& visit) {
  Walk walk{visit};
  try {
    Explore(state, 0, walk);
  } catch (const TooLarge&) {
    walk.cut_off = true;
  }
  return walk.found ? Solvable::kYes : walk.cut_off ? Solvable::kUnknown : Solvable::kNo;
}

Solvable Unifier::Decide(const State& state) {
  return Search(state, [](const State&) { return false; });
}

}  // namespace holt::generated
