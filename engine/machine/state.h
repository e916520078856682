// The state of the stack semantics of "Operational semantics for Prolog with Cut": the running
// branch with its continuation, a stack of alternatives, and the call that is about to be made.
//
// The run loop, the interpreter and the table change it only through these operations.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "engine/compiler/predicates.h"
#include "engine/machine/choice.h"
#include "engine/machine/snapshot.h"
#include "engine/machine/table_hook.h"
#include "engine/machine/unrolled.h"
#include "engine/program.h"
#include "engine/step.h"
#include "index/assumptions.h"
#include "term/words.h"
#include "unify/unifier.h"

namespace holt {

// A choice that has been copied off the stack, with its branch and the terms that it saved.
struct SuspendedChoice {
  Snapshot snapshot;
  BranchPosition position;
};

class MachineState {
 public:
  // Takes over the program's search memory. `query` is the formula to be solved.
  MachineState(Program& program, Term query);
  ~MachineState();
  MachineState(const MachineState&) = delete;
  MachineState& operator=(const MachineState&) = delete;

  // Leaves an empty branch above a kBottom choice.
  void Reset();

  Program& program() const { return program_; }
  Heap& heap() const { return heap_; }
  Unifier& unifier() const { return unifier_; }
  Term query() const { return query_; }
  const Branch& branch() const { return branch_; }
  // Of the heap and the stacks.
  size_t bytes() const { return heap_.bytes() + choices_.bytes() + trail_.bytes(); }

  // Terms.

  // Unifies two terms of the running branch, short of waking.
  [[nodiscard, gnu::always_inline]] bool Equate(Term left, Term right) {
    unifier_.set_scope(branch_.level);
    return unifier_.Equate(left, right);
  }
  Term Freeze(Term term) const;
  // Throws Error(kRuntime), with `term` shown after `problem`.
  [[noreturn]] void Refuse(const char* problem, Term term) const;

  // Calls.

  // Makes `predicate` the loaded call, and returns where to put its arguments.
  Term* LoadCall(Predicate& predicate) {
    predicate_ = &predicate;
    return registers_;
  }
  // The same, with the arguments that have been put together in spare_registers().
  Registers LoadSpareCall(Predicate& predicate) {
    predicate_ = &predicate;
    std::swap(registers_, spare_registers_);
    return Registers(registers_);
  }
  Predicate& predicate() const { return *predicate_; }
  std::span<Term> arguments() const { return {registers_, predicate_->arity}; }
  // The loaded call as a term.
  Term Atom() const;
  Registers registers() const { return Registers(registers_); }
  Term* spare_registers() const { return spare_registers_; }

  // Continuations.

  // Returns where the saved terms go.
  [[gnu::always_inline]] Term* PushContinuation(Term header, Term resume) {
    return branch_.continuation.Push(heap_, header, resume, branch_.level, branch_.context);
  }
  // Makes the stub at `code` the next thing to do, with `saved` in its registers.
  void PushContinuation(CodeAddress code, Terms saved, Lookahead ahead = {});
  // Goes back to the scope of the continuation, loads its registers, and returns its code.
  [[gnu::always_inline]] CodeAddress PopContinuation(Registers registers) {
    const Continuation frame = branch_.continuation;
    const CodeAddress code = frame.code();
    branch_.level = frame.level();
    branch_.continuation = frame.parent();
    branch_.context = frame.context();
    CopyUnrolled(frame.saved().data(), frame.saved().size(), registers.data());
    return code;
  }

  // Parameters and assumptions.

  Term EnterScope(Symbol family);
  void LeaveScope() {
    HOLT_ASSERT(branch_.level > 0);
    --branch_.level;
  }
  // `clause` is one clause, whose head is an atom of `predicate`.
  void Assume(Term clause, Term head, Predicate& predicate) {
    predicate.special.Add(Special::kAssumed);
    branch_.context = assumptions_.Assume(heap_, branch_.context, clause, head, predicate.id);
  }
  // The same, for any head. Refuses one that cannot be assumed.
  void Assume(Term clause, Term head);
  // A context outside the heap, for every branch to share. `clause` is one clause, stored and
  // ground.
  Context SharedContext(Arena& arena, Context older, Term clause);
  void NoteUse(FormulaNumber assumption) { branch_.used = branch_.used.With(heap_, assumption); }
  void NoteUses(FormulaSet assumptions) { branch_.used = branch_.used.Union(heap_, assumptions); }
  // Requires a context that this branch had earlier.
  void ReturnToContext(Context context) {
    HOLT_ASSERT(context.size() <= branch_.context.size());
    branch_.context = context;
  }
  AssumptionIndex::Pair FindAssumptions(Context from, const IndexedCall& call) {
    return assumptions_.Find(branch_.context, from, call);
  }

  // Constraints.

  void SetConstraints(Term store) { branch_.constraints = store; }
  // For a goal that interrupts the branch. The continuation brings the branch's own scope back.
  void MoveToScope(Level level, Context context) {
    branch_.level = level;
    branch_.context = context;
  }

  // Choices.

  Choice* newest_choice() const { return choice_; }
  // The caller fills in the payload and the `count` saved terms.
  [[gnu::always_inline]] Choice& PushChoice(Choice::Kind kind, size_t count) {
    HOLT_ASSERT(unifier_.settled());
    auto* choice = choices_.AllocateObject<Choice>(count);
    choice->previous = choice_;
    choice->heap_top = heap_.top();
    choice->trail_top = trail_.top();
    Save(choice->branch);
    choice->kind = kind;
    choice->count = static_cast<uint32_t>(count);
    trail_.set_boundary(heap_.top());
    return *(choice_ = choice);
  }
  // The choice stays readable until another is pushed.
  void PopChoice() {
    Choice* const popped = choice_;
    const size_t bytes = sizeof(Choice) + popped->count * sizeof(Term);
    DropChoicesAbove(popped->previous);
    Unpoison(popped, bytes);
  }
  // Unlike a cut, this checks nothing and tells nobody.
  void DropChoicesAbove(Choice* choice) {
    HOLT_ASSERT(choice != nullptr && choice <= choice_);
    choice_ = choice;
    choices_.ResetTo(choice->end());
    trail_.set_boundary(choice->heap_top);
  }
  // Undoes all that happened since the newest choice was pushed. It stays on the stack.
  void Backtrack() {
    trail_.UndoTo(choice_->trail_top);
    heap_.ResetTo(choice_->heap_top);
    Load(choice_->branch);
  }

  // A trial stands in for a choice while a clause makes no call and keeps its scope, so that only
  // bindings may have to be undone: Carlsson's shallow backtracking. It records no witness.
  void BeginTrial() {
    HOLT_ASSERT(unifier_.settled() && !recording_);
    trial_ = {trail_.top(), unifier_.postponed()};
    trail_.set_boundary(heap_.top());
  }
  void UndoTrial() {
    trail_.UndoTo(trial_.trail_top);
    heap_.ResetTo(trail_.boundary());
    trail_.set_boundary(choice_->heap_top);
    unifier_.set_postponed(trial_.postponed);
  }
  // As CutTo. If it returns false, the trial is still to be undone.
  [[nodiscard]] bool CommitTrial() {
    if (!unifier_.Settle() || !HasSolution(trial_.postponed)) return false;
    trail_.set_boundary(choice_->heap_top);
    return true;
  }

  // Cuts.

  // What a cut holds, so as to leave `choice` the newest.
  Term BarrierAt(const Choice* choice) const;
  // Commits to the running branch, or returns false if it turns out to have failed. Throws as
  // HasSolution does.
  [[nodiscard]] bool CutTo(Choice* choice) {
    if (!unifier_.Settle()) return false;
    if (choice == choice_) return true;
    const bool conditional = unifier_.postponed().is_node() || branch_.delays != DelaysId::kNone;
    if (conditional && !MayDropChoicesAbove(choice)) return false;
    DropChoicesAbove(choice);
    if (choice < guarded_) table_->Cut(choice);
    return true;
  }
  [[nodiscard]] bool CutTo(Term barrier);
  // Whether the running branch has proved what began at `start`, so that something may act on that.
  // Throws Error(kRuntime) if it is undefined, or as HasSolution does.
  bool IsProofSince(const SavedBranch& start);
  // Whether the postponed equations can be met. Throws Error(kRuntime) if it cannot tell. `earlier`
  // is the list as it was before this proof. While none has been added or woken it is the very same
  // word, and then the equations are not this proof's concern.
  bool HasSolution(Term earlier) {
    const Term postponed = unifier_.postponed();
    return postponed == earlier || !postponed.is_node() || DecideEquations();
  }

  // For the table.

  // A cut that removes `choice` tells `table`.
  void Guard(const Choice* choice, TableHook& table) {
    guarded_ = choice;
    table_ = &table;
  }
  // Starts an empty branch at `position`, in a shared context. Its success goes to
  // TableHook::Answer, with the values of `variables`.
  void BeginEvaluation(const BranchPosition& position, Context context, Terms variables);
  void SetDelays(DelaysId delays) { branch_.delays = delays; }
  // Makes `goal`, which has no cut, the next to be solved once the evaluation's clause has no goals
  // left but deferred ones. Returns false if that is now.
  [[nodiscard]] bool Defer(Term goal);
  // Goes on with the branch of `choice`, but with the bindings and the choices as they are.
  void ContinueFrom(const Choice& choice) { Load(choice.branch); }
  // Pops the newest choice, to whose state the machine must have backtracked, and returns a copy.
  SuspendedChoice Suspend();
  // Pushes a fresh copy of it as a kResumed choice, and makes its branch the running one. The
  // branch has no assumptions until it proceeds.
  Choice& Resume(const SuspendedChoice& suspended, size_t count);

  // For observers.

  bool recording() const { return recording_; }
  void StartRecording() { recording_ = true; }
  void StopRecording();
  void Record(Step step) {
    if (recording_) RecordPacked(Term::SmallInteger(step.Pack()));
  }
  void RecordPacked(Term step);
  // Forgets the steps since the branch had this witness.
  void ReturnToWitness(Term witness) { branch_.witness = witness; }
  // Records a kCollected step for `result`; see Step. Requires recording().
  void RecordResult(Term result);
  Term result(uint32_t number) const { return results_[number]; }

  void SetDepth(uint32_t depth) { branch_.depth.calls = depth; }
  void NoteBoundReached() { branch_.depth.reached_bound = true; }

  // Requires a loaded call, whose arguments are the only live registers. `roots` are any others.
  void CollectGarbage(std::vector<Term*> roots);
  Snapshot::Copier& copier() { return copier_; }

 private:
  void Save(SavedBranch& saved) const {
    saved.CopyFrom(branch_);
    saved.postponed = unifier_.postponed();
  }
  void Load(const SavedBranch& saved) {
    branch_.CopyFrom(saved);
    unifier_.set_postponed(saved.postponed);
  }
  Predicate& AssumablePredicate(Term clause, Term head);
  bool MayDropChoicesAbove(const Choice* choice);
  bool DecideEquations();

  // The hottest come first.
  Heap& heap_;
  Unifier& unifier_;
  Trail& trail_;
  Arena& choices_;
  Branch branch_;
  Choice* choice_ = nullptr;
  const Choice* guarded_ = nullptr;
  Predicate* predicate_ = nullptr;
  Term* registers_;
  Term* spare_registers_;
  bool recording_ = false;
  // The heap's top is the trail's boundary.
  struct {
    Trail::Entry* trail_top = nullptr;
    Term postponed;
  } trial_;

  Program& program_;
  const Term query_;
  TableHook* table_ = nullptr;
  AssumptionIndex assumptions_;
  Snapshot::Copier copier_;
  std::vector<Term> roots_;
  std::vector<Term> results_;
};

}  // namespace holt
