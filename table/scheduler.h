// The table as the machine sees it: decides who runs, and when an entry is complete.
//
// A generator runs on a copy of its call, on top of the machine's stack, and hands each answer
// straight to its first caller, whose continuation lies untouched below. Any other caller reads the
// answers there are, and is suspended only if more may come. docs/architecture.md has the whole
// account, with cut, fairness and stages.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/machine.h"
#include "table/abstraction.h"
#include "table/components.h"
#include "table/context_sets.h"
#include "table/dependencies.h"
#include "table/entries.h"
#include "table/proofs.h"
#include "table/search.h"

namespace holt {

// The bounds that make scheduling fair. They never change the answers.
struct Patience {
  // How many answers a component may feed its consumers before it lets older ones run. Each time
  // that happens the allowance grows by as much again, so a finite component is rarely held up
  // twice.
  uint64_t quantum = 2048;
  // How deep generators may nest before one is put off, in case they nest without end.
  uint32_t deepest_nesting = 20000;
  // How much deeper one may go that was put off only to let the stack unwind.
  uint32_t short_nesting = 16;
};

class Scheduler final : public TableHook {
 public:
  Scheduler(Program& program, Machine& machine, const Goal& goal, const SearchOptions& options,
            Patience patience = {});

  // Comes right after Machine::Start.
  void Start();

  Next Call(Predicate& predicate, Terms arguments) override;
  Next Answer(const Term* values) override;
  Next Retry(Choice& choice) override;
  void Cut(const Choice* newest) override;
  void Unforeseen(Term clause) override;

  // Whether the query has no alternatives left, on the stack or suspended.
  bool exhausted();
  bool stopped_by_stage_bound() const { return out_of_stages_; }

  const Entries& entries() const { return entries_; }
  const ContextSets& sets() const { return sets_; }
  const Proofs& proofs() const { return proofs_; }
  void AddTo(Statistics& statistics) const;

 private:
  bool IsWanted(uint32_t evaluation);
  bool IsStaged(uint32_t evaluation) { return staged_ && components_[evaluation].enclosure == 0; }
  bool MayWaitFor(const Entry& entry);
  Entry* FindSubsuming(const Predicate& predicate);
  uint32_t VisibleAnswers(const Entry& entry, uint32_t reader);

  Next Consume(Choice& choice);
  Next Deliver(const Entry& entry, uint32_t position, const Term* site);
  Next Suspend(Choice& choice, bool first_caller);
  Next Generate(Choice& choice);
  Next RunClauses(uint32_t evaluation, uint32_t depth);
  void CheckStratified(const Entry& entry);

  const Term* Keep(Entry& entry, const Term* found);
  void FlushBatch();
  Next FinishEarly(uint32_t component);
  Next RunComponent();
  std::optional<Next> Resume(Consumer& consumer);
  bool QueryHasWork();
  void Yield();
  void MarkComplete(uint32_t first);
  void CompleteNewest();
  void Discard();
  Next ReturnToCaller(Choice& choice);
  void Trace(Port port, const Entry& entry, std::optional<uint32_t> answer = std::nullopt);

  Program& program_;
  Machine& machine_;
  Arena& arena_;
  const bool subsumption_;
  const bool staged_;
  const uint32_t last_stage_;
  const bool traced_;
  Dependencies dependencies_;
  ContextSets sets_;
  Abstractor abstractor_;
  Entries entries_;
  Proofs proofs_;
  Components components_;
  Snapshot::Camera camera_;
  std::vector<Term> roots_;
  AnswerBatch batch_;
  Entry* batch_entry_ = nullptr;

  const Patience patience_;
  uint64_t quantum_ = patience_.quantum;
  // New generators of this enclosure are put off until the stack is back at it.
  uint32_t unwinding_to_ = kNoEvaluation;
  uint32_t stage_ = 1;
  Consumers next_stage_;
  bool out_of_stages_ = false;
  uint64_t answer_count_ = 0;
  uint64_t answer_words_ = 0;
  uint64_t suspension_count_ = 0;
};

}  // namespace holt
