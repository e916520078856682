#include "proof/replay/assumptions.h"

#include <algorithm>

#include "absl/container/inlined_vector.h"
#include "term/freeze.h"

namespace holt {

void AssumptionStack::PushAll(AssumedClause clauses) {
  absl::InlinedVector<Term, 4> pending = {clauses.formula};
  while (!pending.empty()) {
    terms_.limits().Poll();
    const Term formula = heap_.HeadNormal(pending.back());
    pending.pop_back();
    if (formula.Is(Symbol::kAnd, 2) || formula.Is(Symbol::kCons, 2)) {
      pending.insert(pending.end(), {formula.argument(0), formula.argument(1)});
    } else if (formula != Term::Constant(Symbol::kTrue) &&
               formula != Term::Constant(Symbol::kNil)) {
      Push({formula, clauses.made_by});
    }
  }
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
