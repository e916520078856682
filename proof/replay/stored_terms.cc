#include "proof/replay/stored_terms.h"

#include <algorithm>
#include <utility>

namespace holt {
namespace {

// Visits the atoms and slots of the subterms that have any of `wanted`, some more than once.
template <typename Visit>
void ForEachLeaf(Interner& terms, Term root, Summary wanted, Visit visit) {
  terms.rewriter().Run(
      root,
      [&](Term& term, uint32_t) {
        if ((term.summary() & wanted) == 0) return false;
        if (!term.has_arguments()) visit(term);
        return term.has_arguments();
      },
      [](Term node, Terms) { return node; });
}

}  // namespace

Term& FinalFreezer::Known(Term node) {
  const auto offset = static_cast<size_t>(node.pointer() - heap_.base());
  if (offset >= known_.size()) known_.resize(static_cast<size_t>(heap_.top() - heap_.base()));
  return known_[offset];
}

Term FinalFreezer::Freeze(Term root) {
  const auto enter = [&](Term& term, uint32_t) {
    term = Dereference(term);
    if (term.is_flex()) {
      if (Known(term).is_null()) {
        const Term normal = heap_.HeadNormal(term);
        // A term that is still flexible is rebuilt under its own key.
        if (normal == term) return true;
        Known(term) = normal;
      }
      term = Dereference(Known(term));
    }
    if (term.is_variable()) {
      variables_.push_back(Term::FromBits(term.cell().bits() & ~Term::kWatched));
      term = term.cell() = Term::Slot(static_cast<uint32_t>(variables_.size() - 1));
    }
    if (!term.has_arguments() || term.is_interned()) return false;
    if (Known(term).is_null()) return true;
    term = Known(term);
    return false;
  };
  return heap_.rewriter().Run(root, enter, [&](Term node, Terms arguments) {
    return Known(node) = terms_.Rebuild(node, arguments);
  });
}

uint32_t SlotsNeeded(Interner& terms, Term stored) {
  uint32_t count = 0;
  ForEachLeaf(terms, stored, kOpen, [&](Term slot) { count = std::max(count, slot.slot() + 1); });
  return count;
}

std::vector<Term> ParametersOf(Interner& terms, Terms stored) {
  std::vector<Term> parameters;
  for (const Term term : stored) {
    ForEachLeaf(terms, term, kHasParameter, [&](Term found) { parameters.push_back(found); });
  }
  std::ranges::sort(parameters, {}, [](Term name) { return std::pair(name.level(), name.bits()); });
  parameters.erase(std::unique(parameters.begin(), parameters.end()), parameters.end());
  return parameters;
}

}  // namespace holt
