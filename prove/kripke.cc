#include "prove/kripke.h"

#include <algorithm>

namespace holt::prove {
namespace {

void SortUniquely(std::vector<uint32_t>& numbers) {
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
  Forcing forcing(model.size());
  for (size_t w = 0; w < model.size(); ++w) {
    // Forcing persists, so a world forces at most what all its successors do.
    Forced& forced = forcing[w];
    forced.resize(formulas.size(), true);
    for (const uint32_t successor : model[w].successors) {
      limits.Poll();
      forced &= forcing[successor];
    }
    if (!present[w]) continue;
    auto next_atom = model[w].atoms.begin();
    for (FormulaId id = 0; id < formulas.size(); ++id) {
      limits.Poll();
      const auto [connective, left, right] = formulas[id];
      switch (connective) {
        case Connective::kFalse:
          forced[id] = false;
          break;
        case Connective::kAtom:
          forced[id] = next_atom != model[w].atoms.end() && *next_atom == id;
          if (forced[id]) ++next_atom;
          break;
        case Connective::kAnd:
          forced[id] = forced[left] && forced[right];
          break;
        case Connective::kOr:
          forced[id] = forced[left] || forced[right];
          break;
        case Connective::kImplies:
          forced[id] = forced[id] && (!forced[left] || forced[right]);
          break;
      }
    }
  }
  return forcing;
}

bool Refutes(const KripkeModel& model, const Problem& problem, Logic logic, Limits& limits) {
  if (model.empty() || (logic == Logic::kClassical && model.size() > 1)) return false;
  for (size_t w = 0; w < model.size(); ++w) {
    for (const uint32_t successor : model[w].successors) {
      limits.Poll();
      if (successor >= w || !std::ranges::includes(model[successor].atoms, model[w].atoms)) {
        return false;
      }
    }
  }
  const std::vector<bool> all(model.size(), true);
  return !Force(model, all, problem.formulas, limits).back()[problem.goal];
}

}  // namespace holt::prove
