#include "term/freeze.h"

#include <algorithm>

#include "absl/container/flat_hash_set.h"
#include "term/lazy_binders.h"

namespace holt {

Term Freezer::FreezeOpen(Term root) {
  LazyBinders* const binders = heap_.binders();
  if (binders != nullptr) binders->Discharge(root);
  return heap_.rewriter().Run(
      root,
      [&](Term& term, uint32_t) {
        term = heap_.HeadNormal(term);
        if (!term.is_variable()) return term.has_arguments() && !term.is_interned();
        cells_.push_back(term.cell());
        scopes_.push_back(Term::FromBits(term.cell().bits() & ~Term::kWatched));
        variables_.push_back(term);
        if (binders != nullptr && variables_.size() == 1) binders->BeginFreezing();
        term = term.cell() = Term::Slot(static_cast<uint32_t>(variables_.size() - 1));
        return false;
      },
      [&](Term node, Terms arguments) { return interner_.Rebuild(node, arguments); });
}

void Freezer::Reset() {
  if (heap_.binders() != nullptr && !variables_.empty()) heap_.binders()->EndFreezing();
  for (size_t i = 0; i < variables_.size(); ++i) variables_[i].cell() = cells_[i];
  variables_.clear();
  scopes_.clear();
  cells_.clear();
}

// The interner knows eta, and asking this of a lambda is too rare to need better.
Term EtaShort(Heap& heap, Interner& interner, Term term) {
  term = heap.HeadNormal(term);
  if (!term.is_lambda() || term.is_interned()) return term;
  Freezer freezer(heap, interner);
  const Term stored = freezer.Freeze(term);
  const std::vector<Term> variables(freezer.variables().begin(), freezer.variables().end());
  freezer.Reset();
  return heap.Thaw(stored, variables);
}

std::vector<Term> FreezeEquations(Freezer& freezer, Term equations) {
  std::vector<Term> frozen;
  for (; equations.is_node(); equations = equations.argument(1)) {
    frozen.push_back(equations.argument(0));
  }
  if (frozen.empty()) return frozen;
  std::ranges::reverse(frozen);
  for (Term& equation : frozen) equation = freezer.Freeze(equation);
  absl::flat_hash_set<Term> seen;
  std::erase_if(frozen, [&](Term equation) { return !seen.insert(equation).second; });
  return frozen;
}

}  // namespace holt
