// The table as the machine sees it: decides who runs, and when an entry is complete.
//
// A generator runs on a copy of its call, on top of the machine's stack, and hands each answer
// straight to its first caller, whose continuation lies untouched below. Any other caller reads the
// answers there are, and is suspended only if more may come.
//
// Each tabled call that may have more to give is in one of these states. The first three are kinds
// of Choice, on the machine's stack; the others are Tasks, in a list.
//
//   State       It                                   Then it becomes
//   kConsumer   reads the answers that there were    waiting, if the entry is being evaluated;
//               when it began                        kGenerator, if that is up to this call;
//                                                    gone, if the entry is complete
//   kGenerator  runs the clauses, and then the       kConsumer, if its component completes;
//               ready tasks of its component         waiting or ready, if that joins an older one
//   kResumed    is a copy of a ready task, and       gone; the task itself waits again
//               reads the answers new to it
//   waiting     has read every answer                ready, at the next answer; gone, when complete
//   ready       has answers to read                  kResumed, when its component leads
//
// A call of `tnot`, and one whose evaluation would be local, begins in Await instead.
//
// Four policies bend this: enclosures.h, fairness.h, speculation.h and stages.h.
// docs/architecture.md follows a query through it.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/call_graph.h"
#include "engine/machine/state.h"
#include "engine/machine/table_hook.h"
#include "table/entries/answer_store.h"
#include "table/entries/entries.h"
#include "table/entries/feeds.h"
#include "table/entries/repeat_filter.h"
#include "table/entries/reuse.h"
#include "table/entries/subsumption.h"
#include "table/keys/answer_abstraction.h"
#include "table/keys/call_abstraction.h"
#include "table/keys/context_sets.h"
#include "table/keys/depth_bound.h"
#include "table/provisional/best_answers.h"
#include "table/provisional/residual.h"
#include "table/scheduling/components.h"
#include "table/scheduling/enclosures.h"
#include "table/scheduling/fairness.h"
#include "table/scheduling/speculation.h"
#include "table/scheduling/stages.h"
#include "table/search.h"
#include "table/table.h"

namespace holt {

class Scheduler final : public TableHook {
 public:
  Scheduler(MachineState& state, CallGraph& graph, Table& table, const Goal& goal,
            const SearchOptions& options);

  // Comes right after Machine::Start.
  void Start();

  Next Call(Predicate& predicate, Terms arguments) override;
  Next Negate(Predicate& predicate, Terms arguments) override;
  Next Answer(const Term* values) override;
  Next Joined(const Term* saved) override;
  Next Retry(Choice& choice) override;
  void Cut(const Choice* newest) override;
  void RefuseCommitment() override;
  void Poll() override {
    if (speculation_.active()) speculation_.Poll();
  }
  // After the machine has thrown a run-time error or SpeculationTooLong. Returns whether that ended
  // only a speculation, so that the machine may run again.
  bool Recover();
  // For the AnswerStore.
  void OnAnswer(Entry& entry, bool borrowed);
  void OnReplaced(const Entry& entry, uint32_t position) { Trace(Port::kAnswer, entry, position); }

  const Entry& running_entry() const {
    HOLT_ASSERT(running().entry != nullptr);
    return *running().entry;
  }
  // Why the query's branch, which has delays, is undefined.
  std::vector<Doubt> Doubts() const;

  // Whether the query has no alternatives left, on the stack or suspended.
  bool exhausted();
  bool stopped_by_stage_bound() const { return stages_.ran_out(); }

  void AddTo(Statistics& statistics) const;

 private:
  // The payload of each of the table's choices. Their saved terms are an AnswerTemplate.
  struct Reader {
    Entry* entry;
    uint32_t cursor;  // The position of the next answer.
    uint32_t limit;   // Where it stops reading, for now. A generator has none.
  };
  static Reader& ReaderOf(Choice& choice) {
    HOLT_ASSERT(choice.kind >= Choice::Kind::kGenerator);
    return choice.payload<Reader>();
  }

  // In what follows, `choice` is the newest, and the machine is in its state.

  // Callers.

  const Evaluation& running() const { return components_.evaluation(state_.branch().evaluation); }
  // Whether what the evaluation finds can still be of use.
  bool IsWanted(EvaluationId id) const;
  // An entry whose answers the abstracted call may take, though it is more general; or null.
  Entry* FindSubsuming(const Predicate& predicate);
  // That of the abstracted call, which may be new.
  Entry& OwnEntry(Predicate& predicate);
  // Answers the abstracted call, whose entry has no standings.
  Next Serve(Predicate& predicate, bool order_observed);
  // Gives the running branch the entry's answers.
  Next Read(Entry& entry, AnswerTemplate into);
  Choice& PushReader(Entry& entry, AnswerTemplate into, uint32_t limit);
  // Gives a kConsumer or kResumed choice its next answer, or moves it to its next state.
  Next Consume(Choice& choice);
  // Makes the running branch go on with an answer.
  Next Deliver(Entry& entry, uint32_t position, AnswerTemplate into);
  // Whether the branch may take that answer. If so, notes what it then rests on.
  bool Accept(Entry& entry, uint32_t position, AnswerTemplate into);
  // Turns the choice into a task of its entry's evaluation, and fails.
  Next Suspend(Choice& choice, Task::Kind kind);

  // Reuse across assumptions, in scheduler_reuse.cc.

  // For an abstracted ground call that has no entry. Nothing if no sibling decides it.
  std::optional<Next> ServeWithoutEntry(Predicate& predicate);
  // Gives an entry that is neither complete nor being evaluated all that its siblings know.
  void ServeFromSiblings(Entry& entry);
  void Borrow(Entry& entry, Reuse::Answer answer);
  void CompleteAs(Entry& entry, const Entry& sibling);
  void ShareAnswer(const Entry& entry);
  void ShareCompletion(const Entry& entry);
  void NoteSettled(const Entry& entry);
  // Goes back to the caller of the oldest evaluation that a sibling has just settled.
  Next Backjump();
  void ReportWeakening(const CallKey& key, const Entry& sibling, FormulaSet assumptions);

  // Rows that go from table to table, in scheduler_joins.cc.

  // Lets a more general entry feed a new one, if there is one that may.
  void Feed(Entry& entry);
  void ForwardAnswer(const Entry& source);
  // For a consumer that is the last goal of its evaluation: takes as many of its next answers as it
  // can straight to that evaluation's entry.
  void Relay(Reader& reader, AnswerTemplate into);

  // Negation, best answers and coinduction, in scheduler_local.cc.

  // Whether a call of it can reach any of these.
  bool IsProvisional(const Predicate& predicate) {
    return has_provisional_answers_ &&
           Includes(graph_.From(predicate).observes, Observes::kTruth | Observes::kCompletion);
  }
  Next CallProvisional(Predicate& predicate, Terms arguments);
  void AbstractWithoutAggregates(Predicate& predicate, Terms arguments);
  // For a kConsumer choice that has read nothing: evaluates its entry, unless that is complete or
  // in the caller's component.
  Next Await(Choice& choice);
  // `tnot` of a ground entry. It is delayed if the entry is not complete.
  Next Deny(const Entry& entry);
  // For a call of an unfinished coinductive entry.
  Next Suppose(Choice& choice);
  // Whether the running branch may take the answer. Delays it if it is not known to be true.
  bool Rely(Entry& entry, uint32_t position);
  void Delay(Literal literal);
  // For an evaluation that is not local, and has come to an undefined answer.
  Next EvaluateLocally(Entry& entry);
  Next AnswerLocally(Entry& entry, Terms values);
  Next Propose(Entry& entry, Terms values);
  Next Improve(Entry& entry, Terms values, Terms offered);
  // Gives each answer of the newest component, which is local, its final standing.
  void ResolveNewest();

  // Generators.

  // Begins an evaluation for a kConsumer choice that has read all the answers there are.
  Next Generate(Choice& choice);
  Next RunClauses(EvaluationId id, uint32_t depth);
  // In place of the clauses of a call that is too deep: calls its generalisation.
  Next CallGeneralisation(const Entry& entry);
  // A new answer, for the first caller of an evaluation that is the first of its component.
  Next ReturnAnswer(EvaluationId id, bool may_speculate = true);
  // A speculation may only read a complete entry.
  Next CallSpeculatively(Predicate& predicate, Terms arguments);
  Next FinishEarly(ComponentId id);
  // The newest generator has no alternatives left: runs a task of its component, or ends it.
  Next RunComponent();
  // The component of the kGenerator choice has been completed, merged or discarded. The choice
  // becomes its caller's again.
  Next ReturnToCaller(Choice& choice);

  // Components.

  // Whether a task of the newest component is ready, once every answer is in.
  bool HasReadyTask();
  bool QueryHasReadyTask();
  // Takes a task that was ready. Returns nothing if it has nothing to do now.
  std::optional<Next> Resume(Task& task);
  void Yield();
  void MarkComplete(EvaluationId first);
  void CompleteNewest();
  void DiscardNewest();
  void GuardNewest() { state_.Guard(components_.newest().choice, *this); }

  // With `answer`, the entry's call is shown with that answer's values.
  void Trace(Port port, const Entry& entry, std::optional<uint32_t> answer = std::nullopt) {
    if (traced_) Report(port, entry, answer);
  }
  void TraceReuse(const Entry& entry) {
    if (entry.complete || entry.evaluation != EvaluationId::kNone) Trace(Port::kReuse, entry);
  }
  void Report(Port port, const Entry& entry, std::optional<uint32_t> answer);
  // Of the containers outside the engine's arenas and blocks.
  size_t container_bytes() const;

  MachineState& state_;
  CallGraph& graph_;
  const bool subsumes_;
  const bool has_provisional_answers_;
  const bool stress_;
  // Whether it may feed, relay and speculate. Each has the search without it for a slow twin.
  const bool takes_shortcuts_;
  const CodeAddress answer_stub_;
  const Tracer tracer_;
  const bool traced_;
  ContextSets& sets_;
  CallAbstractor calls_;
  AnswerAbstractor rows_;
  Entries& entries_;
  AnswerStore<Scheduler> answers_;
  Subsumption subsumption_;
  Reuse& reuse_;
  Components components_;
  Enclosures enclosures_;
  Fairness fairness_;
  Stages stages_;
  Speculation speculation_;
  Residual residual_;
  BestAnswers best_;
  std::optional<DepthBound> depth_bound_;
  std::optional<Feeds> feeds_;
  RepeatFilter repeats_;
  std::vector<Entry*> resolved_;
  // For Backjump, which follows before the machine runs again.
  ComponentId settled_ = ComponentId::kNone;
  std::vector<const Entry*> newly_complete_;
  uint64_t suspension_count_ = 0;
  uint64_t reuse_count_ = 0;
  EngineMemory::Meter meter_;
};

}  // namespace holt
