#include "prove/kripke.h"

#include <algorithm>

#include "support/check.h"

namespace holt::prove {
namespace {

template <typename Id>
void SortUniquely(std::vector<Id>& numbers) {
  std::ranges::sort(numbers);
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
}

}  // namespace

void World::Normalise() {
  SortUniquely(atoms);
  SortUniquely(successors);
}

Forcing Force(const KripkeModel& model, const std::vector<bool>& present, const Formulas& formulas,
              Limits& limits) {
  HOLT_ASSERT(present.size() == model.size());
  Forcing forcing(model.size());
  for (size_t w = 0; w < model.size(); ++w) {
    // Forcing persists, so a world forces at most what all its successors do.
    Forced& forced = forcing[w];
    forced.resize(formulas.size(), true);
    for (const WorldId successor : model[w].successors) {
      limits.Poll();
      HOLT_ASSERT(Number(successor) < w);
      forced &= forcing[Number(successor)];
    }
    if (!present[w]) continue;
    HOLT_ASSERT(std::ranges::is_sorted(model[w].atoms));
    const auto holds = [&forced](FormulaId id) { return forced[Number(id)]; };
    auto next_atom = model[w].atoms.begin();
    for (FormulaId id{}; id < formulas.next_id(); id = After(id)) {
      limits.Poll();
      const auto [connective, left, right] = formulas[id];
      switch (connective) {
        case Connective::kFalse:
          holds(id) = false;
          break;
        case Connective::kAtom:
          holds(id) = next_atom != model[w].atoms.end() && *next_atom == id;
          if (holds(id)) ++next_atom;
          break;
        case Connective::kAnd:
          holds(id) = holds(left) && holds(right);
          break;
        case Connective::kOr:
          holds(id) = holds(left) || holds(right);
          break;
        case Connective::kImplies:
          holds(id) = holds(id) && (!holds(left) || holds(right));
          break;
      }
    }
  }
  return forcing;
}

bool Refutes(const KripkeModel& model, const Problem& problem, Logic logic, Limits& limits) {
  if (model.empty() || (logic == Logic::kClassical && model.size() > 1)) return false;
  for (size_t w = 0; w < model.size(); ++w) {
    for (const WorldId successor : model[w].successors) {
      limits.Poll();
      if (Number(successor) >= w ||
          !std::ranges::includes(model[Number(successor)].atoms, model[w].atoms)) {
        return false;
      }
    }
  }
  const std::vector<bool> all(model.size(), true);
  return !Force(model, all, problem.formulas, limits).back()[Number(problem.goal)];
}

}  // namespace holt::prove
