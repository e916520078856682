// The scheduler's part in reuse across assumptions; table/entries/reuse.h has the rules.
#include <algorithm>
#include <utility>

#include "table/scheduling/scheduler.h"

namespace holt {

void Scheduler::ServeFromSiblings(Entry& entry) {
  HOLT_ASSERT(!entry.complete && entry.evaluation == EvaluationId::kNone);
  if (entry.answers.size() > 0) answers_.Flush();  // An interrupted evaluation may have left some.
  if (const Entry* sibling = reuse_.FindEquivalent(entry)) {
    CompleteAs(entry, *sibling);
    return;
  }
  const uint32_t count = entry.answers.size();
  reuse_.ForEachAnswer(entry, [&](Reuse::Answer answer) {
    if (answer.entry != &entry) Borrow(entry, answer);
    return entry.complete;
  });
  if (entry.answers.size() > count) ++reuse_count_;
}

void Scheduler::Borrow(Entry& entry, Reuse::Answer answer) {
  state_.heap().limits().Poll();
  const Entry& sibling = *answer.entry;
  if (traced_) ReportWeakening(entry, sibling, sibling.answers.used(answer.position));
  answers_.Borrow(entry, sibling, answer.position);
}

void Scheduler::CompleteAs(Entry& entry, const Entry& sibling) {
  if (traced_) ReportWeakening(entry, sibling, sets_.members(sibling.key.set));
  for (uint32_t i = 0; i < sibling.answers.size(); ++i) answers_.Borrow(entry, sibling, i);
  answers_.Complete(entry);
  entry.source = sibling.id;
  ++reuse_count_;
}

void Scheduler::ShareAnswer(const Entry& entry) {
  reuse_.NoteAnswer(entry, [&](Entry& sibling) {
    Borrow(sibling, {&entry, entry.answers.size() - 1});
    ++reuse_count_;
    NoteSettled(sibling);
  });
}

void Scheduler::ShareCompletion(const Entry& entry) {
  reuse_.NoteCompletion(entry, [&](Entry& sibling) {
    CompleteAs(sibling, entry);
    NoteSettled(sibling);
  });
}

// A complete entry's evaluation winds up by itself. It can also be dropped at once, with all that
// it began, if its first caller is on the stack and has not run since the call.
void Scheduler::NoteSettled(const Entry& entry) {
  const ComponentId id = components_.evaluation(entry.evaluation).component;
  if (id == ComponentId::kNone || IsWanted(entry.evaluation)) return;
  if (ReaderOf(*components_.component(id).choice).cursor == 0) settled_ = std::min(settled_, id);
}

Next Scheduler::Backjump() { return FinishEarly(std::exchange(settled_, ComponentId::kNone)); }

void Scheduler::ReportWeakening(const Entry& entry, const Entry& sibling, FormulaSet assumptions) {
  if (!tracer_.Wants(entry.predicate->symbol)) return;
  tracer_.report({Port::kWeaken, state_.branch().depth, AtomOf(entry, state_.program().terms()),
                  AssumptionsOf(entry.key, sets_), AssumptionsOf(sibling.key, sets_, assumptions)});
}

}  // namespace holt
