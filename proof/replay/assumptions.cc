#include "proof/replay/assumptions.h"

#include <algorithm>

#include "engine/formula.h"
#include "term/freeze.h"

namespace holt {

void AssumptionStack::PushAll(AssumedClause clauses) {
  ForEachClause(heap_, clauses.formula, [&](Term clause, Term) {
    Push({clause, clauses.made_by});
  });
}

void AssumptionStack::PopTo(uint32_t size) {
  for (; entries_.size() > size; entries_.pop_back()) {
    if (entries_.back().stored.is_null()) continue;
    const auto indexed = oldest_.find(entries_.back().stored);
    if (indexed->second == entries_.size() - 1) oldest_.erase(indexed);
  }
  while (!open_.empty() && open_.back() >= size) open_.pop_back();
  examined_ = std::min(examined_, size);
}

bool AssumptionStack::IndexIfGround(uint32_t position) {
  Entry& entry = entries_[position];
  const Term stored = Freezer(heap_, terms_).Freeze(entry.clause.formula);
  if (!stored.is_interned_ground()) return false;
  entry.stored = stored;
  uint32_t& oldest = oldest_.try_emplace(stored, position).first->second;
  oldest = std::min(oldest, position);
  return true;
}

std::optional<AssumedClause> AssumptionStack::Find(Term formula) {
  auto found = oldest_.find(formula);
  if (found == oldest_.end()) {
    std::erase_if(open_, [&](uint32_t position) { return IndexIfGround(position); });
    for (; examined_ < size(); ++examined_) {
      if (!IndexIfGround(examined_)) open_.push_back(examined_);
    }
    found = oldest_.find(formula);
    if (found == oldest_.end()) return std::nullopt;
  }
  return AssumedClause{formula, entries_[found->second].clause.made_by};
}

}  // namespace holt
