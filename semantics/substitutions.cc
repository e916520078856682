#include "semantics/substitutions.h"

#include <cstdint>

#include "absl/cleanup/cleanup.h"

namespace holt::semantics {

Substitutions::Substitutions(Limits& limits)
    : heap_(limits), unifier_(heap_), all_(1), entered_(empty()) {
  unifier_.trail().set_boundary(reinterpret_cast<Term*>(UINTPTR_MAX));  // Logs every write.
}

void Substitutions::Enter(const Sigma* sigma) {
  std::vector<const Sigma*> descent;
  for (const Sigma* target = sigma; target != entered_;) {
    if (target->depth > entered_->depth) {
      descent.push_back(target);
      target = target->parent;
      continue;
    }
    for (size_t i = entered_->writes.size(); i-- > 0;) {
      *entered_->writes[i].word = entered_->writes[i].before;
    }
    entered_ = entered_->parent;
  }
  for (; !descent.empty(); descent.pop_back()) {
    for (const Sigma::Write& write : descent.back()->writes) *write.word = write.after;
  }
  entered_ = sigma;
  unifier_.set_postponed(sigma->postponed);
}

const Sigma* Substitutions::Extend(const Sigma* sigma, absl::FunctionRef<bool()> unify) {
  Enter(sigma);
  Trail& trail = unifier_.trail();
  const auto undo = absl::MakeCleanup([&] {
    trail.UndoTo(trail.base());
    unifier_.set_postponed(sigma->postponed);
  });
  if (!unify()) return nullptr;
  Sigma& extended = all_.emplace_back(Sigma{sigma, sigma->depth + 1, {}, unifier_.postponed()});
  for (const Trail::Entry* entry = trail.base(); entry != trail.top(); ++entry) {
    extended.writes.push_back({entry->word, entry->old, *entry->word});
  }
  return &extended;
}

}  // namespace holt::semantics
