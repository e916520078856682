#include "tests/prove/naive.h"

#include <algorithm>
#include <string>

namespace holt::prove {

using enum Connective;

bool NaivelyProvable(Formulas& formulas, std::vector<FormulaId> context, FormulaId goal) {
  const auto has = [&](FormulaId id) { return std::ranges::count(context, id) > 0; };
  // Proves `wanted` with `added` in place of the assumption at `position`, if there is one.
  const auto with = [&](size_t position, std::vector<FormulaId> added, FormulaId wanted) {
    for (size_t i = 0; i < context.size(); ++i) {
      if (i != position && std::ranges::count(added, context[i]) == 0) added.push_back(context[i]);
    }
    return NaivelyProvable(formulas, added, wanted);
  };
  const size_t none = context.size();
  if (has(goal) || has(Formulas::kFalse)) return true;
  const Formula right = formulas[goal];
  if (right.connective == kImplies) return with(none, {right.left}, right.right);
  if (right.connective == kAnd) return with(none, {}, right.left) && with(none, {}, right.right);
  for (size_t i = 0; i < context.size(); ++i) {
    const auto [connective, a, b] = formulas[context[i]];
    if (connective == kAnd) return with(i, {a, b}, goal);
    if (connective == kOr) return with(i, {a}, goal) && with(i, {b}, goal);
    if (connective != kImplies) continue;
    if (has(a)) return with(i, {b}, goal);
    const auto [inner, c, d] = formulas[a];
    if (inner == kAnd) return with(i, {formulas.Implies(c, formulas.Implies(d, b))}, goal);
    if (inner == kOr) return with(i, {formulas.Implies(c, b), formulas.Implies(d, b)}, goal);
  }
  for (size_t i = 0; i < context.size(); ++i) {
    const auto [connective, a, b] = formulas[context[i]];
    if (connective == kImplies && formulas[a].connective == kImplies &&
        with(i, {formulas.Implies(formulas[a].right, b)}, a)) {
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
         std::ranges::all_of(model[world].successors, [&](uint32_t later) {
           return NaivelyForced(model, later, formulas, id);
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
