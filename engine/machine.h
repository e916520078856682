// The stack semantics of "Operational semantics for Prolog with Cut": a list of goals (the
// continuation), a stack of alternatives (the choices), and cuts that hold the height to return to.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/choice.h"
#include "engine/code.h"
#include "engine/predicates.h"
#include "engine/program.h"
#include "engine/snapshot.h"
#include "engine/step.h"
#include "engine/trace.h"
#include "index/assumptions.h"

namespace holt {

// What the machine does next.
enum class Next : uint8_t {
  kFail,
  kProceed,  // With the continuation.
  kCall,     // The loaded call.
  kResolve,  // The loaded call, against assumptions and clauses, with no table or tracing.
  kClauses,  // The loaded call, against program clauses only.
};

// All that the machine knows of tabling.
class TableHook {
 public:
  virtual ~TableHook() = default;
  virtual Next Call(Predicate& predicate, Terms arguments) = 0;
  // A continuation made with the `answer` stub has been reached.
  virtual Next Answer(const Term* values) = 0;
  // The machine has backtracked to a choice of the table's, which is still on the stack.
  virtual Next Retry(Choice& choice) = 0;
  // A cut has removed the guarded choice: all that are above `newest` are gone.
  virtual void Cut(const Choice* newest) = 0;
  // A rule that no clause of the program spells out has been assumed.
  virtual void Unforeseen(Term clause) = 0;
};

class Machine {
 public:
  // Takes over the program's search memory.
  explicit Machine(Program& program);
  ~Machine();
  Machine(const Machine&) = delete;
  Machine& operator=(const Machine&) = delete;

  // These come before Start.
  void UseTable(TableHook& table);
  void RecordWitness(std::optional<uint64_t> step_budget);
  void Trace(const Tracer& tracer);
  // Calls deeper than `bound` fail, except where a cut or a negation could see that.
  void BoundDepth(uint32_t bound);
  // Collects garbage at every call, so that tests meet every state; steps() is then meaningless.
  void CollectAlways();

  // Forgets any earlier query. `code` is from CompileQuery.
  void Start(const Goal& goal, uint32_t code);
  // Searches for the next solution.
  bool Run();
  // After a solution: the values of the query's variables.
  Terms values() const { return {registers_, variable_count_}; }
  bool was_cut_off() const { return cut_off_; }
  size_t CountChoices() const;

  bool recording() const { return recording_; }
  // The lists that kCollected steps refer to.
  Terms collected() const { return collected_; }
  uint64_t steps() const { return polls_ * kPollInterval + (kPollInterval - countdown_); }
  size_t peak_bytes() const;
  // How often each predicate was met at a poll, by id, and a few of the calls, cut short.
  const std::vector<uint64_t>& samples() const { return samples_; }
  const std::vector<Term>& sampled_calls() const { return sampled_calls_; }
  static constexpr uint32_t kPollInterval = 509;  // Prime, so that samples do not beat with a loop.

  // The rest is for the TableHook.

  Heap& heap() { return heap_; }
  Unifier& unifier() { return unifier_; }
  Branch& branch() { return branch_; }
  AssumptionIndex& assumptions() { return assumptions_; }
  Choice* newest_choice() const { return choice_; }

  // The caller fills in the `count` saved terms.
  Choice& PushChoice(Choice::Kind kind, size_t count) {
    auto* choice =
        reinterpret_cast<Choice*>(choices_.Allocate(sizeof(Choice) / sizeof(Term) + count));
    choice->previous = choice_;
    choice->heap_top = heap_.top();
    choice->trail_top = trail_.top();
    choice->branch.CopyFrom(branch_);
    choice->postponed = unifier_.postponed();
    choice->kind = kind;
    choice->count = static_cast<uint32_t>(count);
    trail_.set_boundary(heap_.top());
    return *(choice_ = choice);
  }
  // The choice stays readable until another is pushed.
  void PopChoice() { DropChoicesAbove(choice_->previous); }
  void DropChoicesAbove(Choice* choice) {
    choice_ = choice;
    choices_.ResetTo(choice->end());
    trail_.set_boundary(choice->heap_top);
  }
  // Undoes all that happened since `choice` was pushed.
  void Restore(const Choice& choice) {
    trail_.UndoTo(choice.trail_top);
    heap_.ResetTo(choice.heap_top);
    Adopt(choice);
  }
  // Goes on from `choice` with the bindings as they are.
  void Adopt(const Choice& choice) {
    branch_.CopyFrom(choice.branch);
    unifier_.set_postponed(choice.postponed);
  }
  // A cut that removes `choice` tells the hook.
  void Guard(const Choice* choice) { guarded_ = choice; }

  // Makes the stub at `code` the next thing to do, with `saved` in its registers.
  void PushContinuation(uint32_t code, Terms saved, Summary flags = 0);
  // Returns where to put the arguments.
  Term* LoadCall(Predicate& predicate) {
    predicate_ = &predicate;
    return registers_;
  }
  void Record(Step step) {
    if (recording_) Log(Term::SmallInteger(step.Pack()));
  }
  [[gnu::always_inline]] bool Equate(Term left, Term right) {
    unifier_.set_scope(branch_.level);
    return unifier_.Equate(left, right);
  }
  // Adds `formula`, which is one clause, to `older`, with its link in `arena`.
  Context AssumeOne(Arena& arena, Context older, Term formula);
  const Tracer& tracer() const { return tracer_; }
  bool Traces(const Predicate& predicate) const;

 private:
  // Large enough to make collections rare, and small enough to stay in the cache.
  static constexpr size_t kLeastCollectedBytes = size_t{4} << 20;

  // machine.cc
  bool UnifyStructure(const Term* operands, Term subject, Term* registers, bool checked);
  bool BuildStructure(const Term* operands, Term variable, Term* registers, bool checked);
  bool UnifyBuiltStructure(const Term* operands, Term subject, Term* registers);
  bool CallBuiltin(const Predicate& predicate, const Term* arguments);
  Next CallSpecial();
  Next Retry(Choice& choice);
  Term BarrierAt(const Choice* choice) const;
  void CutTo(Term barrier);
  void CutTo(Choice* choice);
  void Log(Term packed_step);

  // machine_goals.cc
  Next Solve(Term goal, Term barrier);
  Term SolveFirstBranch(Term goal, Term& barrier);
  Next SolveSecondBranch(Choice& choice);
  bool MayCut(Term goal);
  Term StartCollecting(Term findall, Term& barrier);
  void CollectSolution(Term solution);
  Next FinishCollecting(Choice& choice);
  Term Instantiate(Term binder, Term value);
  Term EnterScope(Symbol family);
  [[noreturn]] void Refuse(const char* problem, Term term);

  // machine_assumptions.cc
  void Assume(Term clauses, bool unforeseen);
  Term PrefixOf(Term clause, std::vector<Term>& prefix);
  Next ResolveWithAssumptions(Context from, bool retrying);
  Next UseAssumption(Context assumption, Term barrier);

  // machine_matching.cc
  bool MatchPattern(Term pattern, Term subject);
  bool MatchFlexible(Term pattern, Term subject);
  Term EtaContract(Term lambda);
  bool EquateUnchecked(Term left, Term right);
  [[gnu::always_inline]] bool Equate(Term left, Term right, bool checked) {
    return checked ? Equate(left, right) : EquateUnchecked(left, right);
  }

  // machine_watch.cc
  void Poll();
  void Sample();
  void Collect();
  Term MakeAtom(const Predicate& predicate, Terms arguments);
  void Report(Port port, Term atom, Context context);
  bool Observe();
  void Exit(Term depth, Term atom);

  // The hottest come first.
  Heap& heap_;
  Unifier& unifier_;
  Trail& trail_;
  Arena& choices_;
  Branch branch_;
  Choice* choice_ = nullptr;
  Choice* barrier_ = nullptr;  // The newest choice before the current clause's call.
  const Choice* guarded_ = nullptr;
  Predicate* predicate_ = nullptr;
  Term* registers_;
  Term* spare_registers_;  // Where the next call's arguments are put together.
  const Term* code_;
  uint32_t special_flags_;
  uint32_t countdown_ = kPollInterval;
  bool recording_ = false;

  Program& program_;
  Predicates& predicates_;
  TableHook* table_ = nullptr;
  AssumptionIndex assumptions_;
  const Term* start_ = nullptr;  // The query's code, until Run has begun.
  size_t variable_count_ = 0;
  size_t collection_threshold_ = kLeastCollectedBytes;
  size_t peak_bytes_ = 0;
  uint64_t polls_ = 0;
  uint64_t witness_budget_ = UINT64_MAX;
  uint32_t depth_bound_ = UINT32_MAX;
  bool cut_off_ = false;
  bool collect_always_ = false;
  Tracer tracer_;
  Snapshot::Camera camera_;
  // Each findall in progress.
  struct Collection {
    const Choice* choice;
    std::vector<Snapshot> solutions;
  };
  std::vector<Collection> collections_;
  std::vector<Term> collected_;
  std::vector<uint64_t> samples_;
  std::vector<Term> sampled_calls_;
};

}  // namespace holt
