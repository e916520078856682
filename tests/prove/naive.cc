#include "tests/prove/naive.h"

#include <algorithm>
#include <string>

namespace holt::prove {

using enum Connective;

bool NaiveProver::Proves(std::vector<FormulaId> context, FormulaId goal) {
  std::sort(context.begin(), context.end());
  context.erase(std::unique(context.begin(), context.end()), context.end());
  const auto [entry, is_new] = known_.try_emplace({goal, context});
  if (is_new) entry->second = Search(context, goal);
  return entry->second;
}

bool NaiveProver::Search(const std::vector<FormulaId>& context, FormulaId goal) {
  const auto has = [&](FormulaId id) {
    return std::binary_search(context.begin(), context.end(), id);
  };
  // Proves `wanted` with `added` in place of the assumption at `position`, if there is one.
  const auto with = [&](size_t position, std::vector<FormulaId> added, FormulaId wanted) {
    for (size_t i = 0; i < context.size(); ++i) {
      if (i != position) added.push_back(context[i]);
    }
    return Proves(std::move(added), wanted);
  };
  const size_t none = context.size();
  if (has(goal) || has(Formulas::kFalse)) return true;
  const Formula right = formulas_[goal];
  if (right.connective == kImplies) return with(none, {right.left}, right.right);
  if (right.connective == kAnd) return with(none, {}, right.left) && with(none, {}, right.right);
  for (size_t i = 0; i < context.size(); ++i) {
    const auto [connective, a, b] = formulas_[context[i]];
    if (connective == kAnd) return with(i, {a, b}, goal);
    if (connective == kOr) return with(i, {a}, goal) && with(i, {b}, goal);
    if (connective != kImplies) continue;
    if (has(a)) return with(i, {b}, goal);
    const auto [inner, c, d] = formulas_[a];
    if (inner == kAnd) return with(i, {formulas_.Implies(c, formulas_.Implies(d, b))}, goal);
    if (inner == kOr) return with(i, {formulas_.Implies(c, b), formulas_.Implies(d, b)}, goal);
  }
  for (size_t i = 0; i < context.size(); ++i) {
    const auto [connective, a, b] = formulas_[context[i]];
    if (connective == kImplies && formulas_[a].connective == kImplies &&
        with(i, {formulas_.Implies(formulas_[a].right, b)}, a)) {
      return with(i, {b}, goal);
    }
  }
  return right.connective == kOr && (with(none, {}, right.left) || with(none, {}, right.right));
}

bool NaivelyForced(const KripkeModel& model, size_t world, const Formulas& formulas, FormulaId id) {
  const Formula formula = formulas[id];
  const auto here = [&](FormulaId part) { return NaivelyForced(model, world, formulas, part); };
  if (formula.connective == kAnd) return here(formula.left) && here(formula.right);
  if (formula.connective == kOr) return here(formula.left) || here(formula.right);
  if (formula.connective != kImplies) return std::ranges::count(model[world].atoms, id) > 0;
  return (!here(formula.left) || here(formula.right)) &&
         std::ranges::all_of(model[world].successors, [&](WorldId later) {
           return NaivelyForced(model, Number(later), formulas, id);
         });
}

bool IsTautology(const Problem& problem) {
  std::vector<World> valuations(1);
  for (FormulaId id{}; id < problem.formulas.next_id(); id = After(id)) {
    if (problem.formulas[id].connective != kAtom) continue;
    for (size_t i = valuations.size(); i-- > 0;) {
      valuations.push_back(valuations[i]);
      valuations.back().atoms.push_back(id);
    }
  }
  return std::ranges::all_of(valuations, [&](const World& world) {
    return NaivelyForced({world}, 0, problem.formulas, problem.goal);
  });
}

FormulaId RandomFormula(Formulas& formulas, int size, int atoms, std::mt19937& random) {
  const auto below = [&](int bound) { return static_cast<int>(random() % bound); };
  if (size <= 1) {
    return below(12) == 0 ? Formulas::kFalse : formulas.Atom("p" + std::to_string(below(atoms)));
  }
  const int kind = below(12);
  if (kind < 2) return formulas.Not(RandomFormula(formulas, size - 1, atoms, random));
  const int left_size = 1 + below(size - 1);
  const FormulaId left = RandomFormula(formulas, left_size, atoms, random);
  const FormulaId right = RandomFormula(formulas, size - left_size, atoms, random);
  if (kind == 2) return formulas.Equivalent(left, right);
  return formulas.Binary(kind < 5 ? kAnd : kind < 8 ? kOr : kImplies, left, right);
}

}  // namespace holt::prove
