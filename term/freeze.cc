#include "term/freeze.h"

namespace holt {

Term Freezer::FreezeOpen(Term root) {
  return heap_.rewriter().Run(
      root,
      [&](Term& term, uint32_t) {
        term = heap_.HeadNormal(term);
        if (!term.is_variable()) return term.has_arguments() && !term.is_interned();
        cells_.push_back(term.cell());
        scopes_.push_back(Term::FromBits(term.cell().bits() & ~Term::kWatched));
        variables_.push_back(term);
        term = term.cell() = Term::Slot(static_cast<uint32_t>(variables_.size() - 1));
        return false;
      },
      [&](Term node, Terms arguments) { return interner_.Rebuild(node, arguments); });
}

void Freezer::Reset() {
  for (size_t i = 0; i < variables_.size(); ++i) variables_[i].cell() = cells_[i];
  variables_.clear();
  scopes_.clear();
  cells_.clear();
}

}  // namespace holt
