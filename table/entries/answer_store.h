// The way into an entry for its answers: it keeps each new one with its proof, completes an entry
// that can have no other, and batches the answers of very large entries.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "engine/machine/state.h"
#include "table/entries/entry.h"
#include "table/table.h"

namespace holt {

// `Listener` has `void OnAnswer(Entry&, bool borrowed)`, which is called once an entry has gained
// its newest answer, and `void OnReplaced(Entry&, uint32_t position)`.
template <typename Listener>
class AnswerStore {
 public:
  AnswerStore(MachineState& state, Table& table, Listener& listener)
      : state_(state),
        sets_(table.sets()),
        arena_(table.arena()),
        limits_(state.program().limits()),
        listener_(listener),
        proofs_(table.proofs()) {}

  // Adds an answer that the running branch has proved. Returns false if the entry had it already.
  [[gnu::always_inline]] bool Add(Entry& entry, AnswerRow row) {
    if (!Insert(entry, row)) return false;
    Announce(entry, /*is_proved=*/true);
    return true;
  }

  // A row from a more general entry, which has no evidence beside it.
  void AddFed(Entry& entry, AnswerRow row) {
    HOLT_ASSERT(entry.answers.is_bare());
    // A sibling may have lent it the same row.
    if (!entry.is_only_fed || entry.siblings != SiblingsId::kNone ||
        entry.key.variable_count == 0) {
      Add(entry, row);
      return;
    }
    entry.answers.Push(row, arena_, limits_);
    Count(entry, row);
    listener_.OnAnswer(entry, /*borrowed=*/false);
  }

  // For a local evaluation, an answer that may have delays. Returns its position.
  uint32_t Propose(Entry& entry, AnswerRow row, bool has_delays) {
    HOLT_ASSERT(!entry.complete);
    const auto [position, is_new] = entry.answers.Insert(row, arena_, limits_);
    if (is_new || !has_delays) {
      entry.answers.SetStanding(
          position, Standing(has_delays ? Standing::Kind::kConditional : Standing::Kind::kTrue));
    }
    entry.complete = IsProved(entry);
    if (is_new) {
      Count(entry, row);
      Announce(entry, !has_delays);
    }
    return position;
  }

  // A best answer, in place of the `old` one of its group. Returns its position.
  uint32_t Supersede(Entry& entry, std::optional<uint32_t> old, AnswerRow row, bool is_proved) {
    HOLT_ASSERT(!entry.complete);
    // Nobody has read the old one, and no witness can cite it.
    if (old && entry.answers.standing(*old).kind() == Standing::Kind::kTrue &&
        !state_.recording()) {
      entry.answers.Replace(*old, row);
      entry.has_open_answer |= row.is_open();
      listener_.OnReplaced(entry, *old);
      return *old;
    }
    if (old) Withdraw(entry, *old);
    const uint32_t position = entry.answers.size();
    entry.answers.Push(row, arena_, limits_);
    entry.answers.SetStanding(position, Standing(Standing::Kind::kTrue));
    Count(entry, row);
    Announce(entry, is_proved);
    return position;
  }

  void Withdraw(Entry& entry, uint32_t position) {
    entry.answers.SetStanding(position, Standing(Standing::Kind::kWithdrawn));
    --count_;
  }

  // The same, for an answer of a sibling that holds for this entry too.
  bool Borrow(Entry& entry, const Entry& sibling, uint32_t position) {
    const FormulaSet used = sibling.answers.used(position);
    HOLT_ASSERT(&entry != &sibling && used.IsSubsetOf(sets_.members(entry.key.set)));
    if (!Insert(entry, sibling.answers[position])) return false;
    if (entry.answers.has_used()) entry.answers.SetNewestUsed(used);
    if (state_.recording()) {
      entry.answers.SetNewestProof(proofs_.Borrow(entry, sibling, sibling.answers.proof(position)));
    }
    if (entry.complete) entry.source = sibling.id;
    listener_.OnAnswer(entry, /*borrowed=*/true);
    return true;
  }

  // Add, for an answer that nobody is ready to take. It may arrive as late as the next Flush, which
  // is just as if it were found then.
  void AddSoon(Entry& entry, AnswerRow row) {
    // An entry this large is out of the cache.
    constexpr uint32_t kBatchedFrom = 1 << 14;
    if (entry.answers.size() < kBatchedFrom || !entry.answers.has_index() ||
        entry.key.variable_count == 0 || state_.recording()) {
      Add(entry, row);
      return;
    }
    if (&entry != batched_) Flush();
    batched_ = &entry;
    if (batch_.Add(row, entry.answers)) Flush();
  }
  // Needed only before concluding that no more answers will come.
  void Flush() {
    if (batched_ == nullptr) return;
    Entry& entry = *std::exchange(batched_, nullptr);
    batch_.Drain(entry.answers, [&](AnswerRow row) {
      if (!Insert(entry, row)) return;
      // Its branch is gone, so it counts as having used every assumption.
      if (entry.answers.has_used()) entry.answers.SetNewestUsed(sets_.members(entry.key.set));
      listener_.OnAnswer(entry, /*borrowed=*/false);
    });
  }

  // Marks an entry complete.
  void Complete(Entry& entry) {
    HOLT_ASSERT(batched_ != &entry);
    entry.complete = true;
    entry.answers.DropIndex(limits_.memory());
  }

  uint64_t count() const { return count_; }
  size_t row_bytes() const { return words_ * sizeof(Term); }

 private:
  [[gnu::always_inline]] bool Insert(Entry& entry, AnswerRow row) {
    HOLT_ASSERT(!entry.complete);
    const auto [position, is_new] = entry.answers.Insert(row, arena_, limits_);
    if (!is_new) return false;
    Count(entry, row);
    if (entry.answers.has_standings()) {
      entry.answers.SetStanding(position, Standing(Standing::Kind::kTrue));
    }
    // Early completion.
    entry.complete =
        (entry.key.variable_count == 0 && !row.is_open()) || entry.predicate->traits.deterministic;
    return true;
  }

  void Count(Entry& entry, AnswerRow row) {
    ++count_;
    words_ += entry.answers.width();
    entry.has_open_answer |= row.is_open();
  }

  // The newest answer is the running branch's. Unless that `is_proved` by its steps, its witness
  // only asks to be trusted.
  [[gnu::always_inline]] void Announce(Entry& entry, bool is_proved) {
    if (!entry.answers.is_bare()) KeepEvidence(entry, is_proved);
    listener_.OnAnswer(entry, /*borrowed=*/false);
  }
  [[gnu::noinline]] void KeepEvidence(Entry& entry, bool is_proved) {
    if (entry.answers.has_used()) {
      const FormulaSet used =
          state_.branch().used.Intersection(state_.heap(), sets_.members(entry.key.set));
      entry.answers.SetNewestUsed(FormulaSet(state_.Freeze(used.term())));
    }
    if (state_.recording()) {
      if (!is_proved) {
        Interner& terms = state_.program().terms();
        state_.ReturnToWitness(kEmptyList);
        state_.RecordResult(
            terms.Node(Symbol::kRecord, {AnswerAtom(entry, entry.answers.size() - 1, terms)}));
      }
      entry.answers.SetNewestProof(
          proofs_.Keep(entry, sets_.context(entry.key.set).size(), state_.branch().witness));
    }
  }

  MachineState& state_;
  const ContextSets& sets_;
  Arena& arena_;
  Limits& limits_;
  Listener& listener_;
  Proofs& proofs_;
  AnswerBatch batch_;
  Entry* batched_ = nullptr;
  uint64_t count_ = 0;
  size_t words_ = 0;
};

}  // namespace holt
