#include "tests/api/generated/builtins.h"

#include <algorithm>

#include "tests/api/generated/program.h"

namespace holt::generated {

using enum Operator;

Term Number(size_t value) { return Leaf(Kind::kNumber, value, Base::kTerm); }

bool RunBuiltin(Unifier& unifier, State& state, const Term& goal, std::span<const Term> names) {
  const Term subject = state.Resolve(goal[0]);
  const Term last = state.Resolve(goal.arguments().back());
  const bool flexible = subject.Is(Kind::kVariable);
  switch (goal.op()) {
    case kVar:
      return flexible;
    case kSameHead:
      return flexible && subject.head() == last.head();
    case kCountArguments:
      return flexible && unifier.Unify(state, last, Number(subject.arguments().size()));
    case kIdentical:
      return subject == last;
    case kGround:
      return !subject.has_variables();
    case kIsName:
      return subject.Is(Kind::kName);
    case kOccurs:
      if (!subject.arguments().empty() || subject.Is(Kind::kNumber)) throw IllFormed();
      return AnySubterm(last, [&](const Term& part) { return part.head() == subject.head(); });
    case kCountNames:
      return unifier.Unify(state, last, Number(names.size()));
    case kClosed:
      return unifier.Unify(state, subject, unifier.Fresh(Base::kTerm));
    case kPrune:
      if (!last.Is(Kind::kName)) throw IllFormed();
      return unifier.Unify(state, subject, unifier.Fresh(Base::kTerm, {&last, 1}));
    case kLength:
      if (flexible) throw IllFormed();
      return unifier.Unify(state, last, Number(subject.arguments().size()));
    case kSuccessor:
      return subject.Is(Kind::kNumber) &&
             unifier.Unify(state, last, Number(subject.head().number + 1));
    default:
      throw IllFormed();
  }
}

bool MatchInput(Unifier& unifier, State& state, const Term& pattern, const Term& subject) {
  const Term wanted = state.Resolve(pattern);
  const Term given = state.Resolve(subject);
  const bool flexible = given.Is(Kind::kVariable);
  if (wanted.Is(kUvar)) return flexible;
  if (wanted.Is(kUvarArguments)) {
    return flexible && unifier.Unify(state, wanted[0], Make(kTuple, given.arguments()));
  }
  if (wanted.Is(kAs)) {
    return MatchInput(unifier, state, wanted[0], given) &&
           MatchInput(unifier, state, wanted[1], given);
  }
  if (wanted.Is(Kind::kVariable)) return unifier.Unify(state, wanted, given);
  if (wanted.Is(Kind::kLambda) || given.Is(Kind::kLambda)) {
    const Term name = Leaf(Kind::kName, std::max(wanted.name_bound(), given.name_bound()),
                           (wanted.Is(Kind::kLambda) ? wanted : given).head().type);
    return MatchInput(unifier, state, Apply(wanted, {&name, 1}), Apply(given, {&name, 1}));
  }
  return wanted.head() == given.head() &&
         std::ranges::equal(wanted.arguments(), given.arguments(),
                            [&](const Term& part, const Term& counterpart) {
                              return MatchInput(unifier, state, part, counterpart);
                            });
}

}  // namespace holt::generated
