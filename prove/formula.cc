#include "prove/formula.h"

namespace holt::prove {

FormulaId Formulas::Atom(std::string_view name) {
  const auto [entry, is_new] = atoms_.try_emplace(std::string(name), next_id());
  if (is_new) {
    formulas_.push_back({Connective::kAtom});
    names_.try_emplace(entry->second, name);
  }
  return entry->second;
}

FormulaId Formulas::Binary(Connective connective, FormulaId left, FormulaId right) {
  HOLT_ASSERT(Formula{connective}.is_binary() && left < next_id() && right < next_id());
  const auto [entry, is_new] = binaries_.try_emplace({connective, left, right}, next_id());
  if (is_new) formulas_.push_back({connective, left, right});
  return entry->second;
}

FormulaId Formulas::Equivalent(FormulaId left, FormulaId right) {
  const FormulaId forth = Implies(left, right);
  return Binary(Connective::kAnd, forth, Implies(right, left));
}

}  // namespace holt::prove
