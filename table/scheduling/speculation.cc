#include "table/scheduling/speculation.h"

#include <algorithm>

namespace holt {

bool Speculation::IsPromising(const Predicate& predicate, const Choice& generator) {
  constexpr uint64_t kFreeFailures = 8;
  const Record& record = records_.Reach(predicate.id);
  if (record.failures > kFreeFailures + record.successes) return false;
  constexpr size_t kMostChoices = 8;
  size_t count = 0;
  for (const Choice* choice = state_.newest_choice(); choice != &generator;
       choice = choice->previous) {
    // A cut in the continuation would reach below the fence.
    if (choice->kind != Choice::Kind::kClauses || ++count > kMostChoices ||
        choice->branch.continuation.ahead().Has(Ahead::kCommitment)) {
      return false;
    }
  }
  // A findall and a constraint keep state outside the branch.
  const Reach& reach = graph_.From(predicate);
  return !reach.prints && !reach.has_outside_effect && !reach.keeps_state &&
         !Includes(reach.observes, Observes::kRepeats | Observes::kTruth | Observes::kCompletion) &&
         state_.program().predicates().constraint_rules() == nullptr;
}

bool Speculation::Begin(const Predicate& predicate, const Choice& generator) {
  HOLT_ASSERT(!active() && state_.newest_choice() != &generator);
  if (!IsPromising(predicate, generator)) return false;
  Choice& original = *state_.newest_choice();
  state_.Backtrack();
  fence_ = &state_.PushChoice(Choice::Kind::kResumed, 0);
  Choice& copy = state_.PushChoice(original.kind, original.count);
  std::ranges::copy(original.storage, copy.storage);
  std::ranges::copy(original.saved(), copy.saved().begin());
  predicate_ = predicate.id;
  polls_ = 0;
  abandoned_ = false;
  return true;
}

void Speculation::Abandon() {
  HOLT_ASSERT(active());
  state_.DropChoicesAbove(fence_);
  abandoned_ = true;
}

bool Speculation::End() {
  HOLT_ASSERT(state_.newest_choice() == fence_);
  fence_ = nullptr;
  state_.PopChoice();
  if (!abandoned_) state_.PopChoice();
  ++(abandoned_ ? records_[predicate_].failures : records_[predicate_].successes);
  return !abandoned_;
}

}  // namespace holt
