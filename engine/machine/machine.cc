#include "engine/machine/machine.h"

#include <algorithm>
#include <utility>

#include "absl/container/inlined_vector.h"
#include "engine/compiler/compiler.h"
#include "engine/formula.h"
#include "engine/machine/arithmetic.h"
#include "engine/machine/backtrace.h"
#include "engine/machine/heads.h"
#include "engine/machine/prechecks.h"
#include "support/diagnostic.h"
#include "term/freeze.h"
#include "term/lazy_binders.h"
#include "term/words.h"

namespace holt {
namespace {

[[gnu::always_inline]] inline void LoadOperands(const CodeWord* operands, size_t count,
                                                Registers registers, Term* to) {
  FillWords(to, count, [=](size_t i) { return operands[i].operand.Value(registers); });
}

}  // namespace

Machine::Machine(Program& program, Goal goal)
    : state_(program, goal.formula),
      code_(program.predicates().code().base()),
      goal_(std::move(goal)),
      matcher_(state_.unifier(), program.terms()) {}

void Machine::RecordWitness(std::optional<uint64_t> step_budget) {
  state_.StartRecording();
  witness_budget_ = step_budget.value_or(UINT64_MAX);
}

void Machine::CollectAlways() {
  collect_always_ = true;
  countdown_ = 1;
}

void Machine::Start() {
  Program& program = state_.program();
  if (query_ == CodeAddress::kNone) query_ = CompileQuery(program, goal_);
  special_ = {Special::kDeterministic, Special::kBuiltin, Special::kAssumed, Special::kInterpreter,
              Special::kUnindexed};
  special_.Add(table_ != nullptr ? Special::kTabled : Special::kNeedsTable);
  if (observer_.active()) special_.Add(Special::kNamed);

  state_.Reset();
  state_.heap().binders()->Start(binder_policy_);
  Term* variable = state_.registers().data();
  for (const Symbol family : goal_.variable_families) {
    *variable++ = state_.heap().NewVariable(Term::Unbound(0, family));
  }
  state_.PushContinuation(program.predicates().stubs().halt, values());
  begun_ = false;
}

// The first of `clauses` that its precheck does not exclude, or their end. While equations are
// postponed none is passed over, since a cut decides them only if it drops an alternative.
[[gnu::always_inline]] inline const ClauseHandle* Machine::SkipExcluded(const ClauseHandle* clauses,
                                                                        Registers registers) const {
  for (; *clauses != ClauseHandle::kEnd; ++clauses) {
    const CodeAddress precheck = Code::OpeningBefore(CodeOf(*clauses)).precheck;
    if (precheck == CodeAddress::kNone || state_.unifier().postponed().is_node()) break;
    if (!Excludes(code_ + Number(precheck), registers)) break;
  }
  return clauses;
}

// Returns the next instruction. Equations that have been woken are left for the built-in to retry.
[[gnu::always_inline]] inline const CodeWord* Machine::Operate(Opcode operation, const CodeWord* pc,
                                                               Registers registers) const {
  Term& target = registers[pc->instruction.target];
  if (Calculate(operation, {pc, registers}, target) && state_.unifier().settled()) [[likely]] {
    return pc + pc->instruction.count;
  }
  target = kUndecided;
  return pc + kBinaryLength;
}

[[gnu::always_inline]] inline bool Machine::Unify(OperandPair operands) {
  return EquateInHead(state_, operands.left, operands.right, true) && state_.unifier().Settle();
}

// One function with labels, so that the program counter and the registers stay in machine registers
// from one instruction to the next.
[[gnu::noinline]] bool Machine::Run() {
  HOLT_ASSERT(query_ != CodeAddress::kNone);
  const CodeWord* pc = code_ + Number(query_);
  Registers registers = state_.registers();
  const ClauseHandle* clauses = nullptr;
  Next next = Next::kFail;
  barrier_ = state_.newest_choice();
  after_trial_ = nullptr;
  if (std::exchange(begun_, true)) goto fail;

  while (true) {
    {
      // By reference, so that each case loads only the fields that it needs.
      const Instruction& instruction = pc->instruction;
      switch (instruction.opcode) {
        case Opcode::kUnify:
          if (!EquateInHead(state_, pc[1].operand.Value(registers), registers[instruction.target],
                            instruction.plain())) {
            goto fail;
          }
          pc += 2;
          continue;
        case Opcode::kUnifyStructure:
          if (instruction.count == 2) {
            if (!UnifyStructure<2>(state_, pc, registers)) goto fail;
            pc += 4;
            continue;
          }
          if (!UnifyStructure<kAnyArity>(state_, pc, registers)) goto fail;
          pc += 2 + instruction.count;
          continue;
        case Opcode::kMatch:
          if (const Term value = pc[1].operand.Value(registers);
              value != Dereference(registers[instruction.target]) &&
              !Match(value, registers[instruction.target])) {
            goto fail;
          }
          pc += 2;
          continue;
        case Opcode::kMatchStructure: {
          Term subject = state_.heap().HeadNormal(registers[instruction.target]);
          if (subject.is_lambda()) subject = ContractTo(pc[1].term, subject);
          if (!subject.is_node() || subject.bare_header() != pc[1].term) goto fail;
          CopyWords(subject.pointer() + 1, instruction.count, &registers[pc[2].name]);
          pc += 3;
          continue;
        }

        case Opcode::kNewVariable:
          registers[instruction.target] = state_.heap().NewVariable(
              Term::Unbound(state_.branch().level - pc[1].term.level(), pc[1].term.family()));
          pc += 2;
          continue;
        case Opcode::kNewNode: {
          const size_t count = instruction.count;
          Term* node = state_.heap().Allocate(count + 1);
          uint64_t header = pc[1].term.bits();
          for (size_t i = 1; i <= count; ++i) {
            node[i] = Dereference(pc[1 + i].operand.Value(registers));
            header |= node[i].summary();
          }
          *node = Term::FromBits(header);
          registers[instruction.target] = Term::FromPointer(node, Term::kNodeTag);
          pc += 2 + count;
          continue;
        }
        case Opcode::kUnpack:
          registers[instruction.target] =
              pc[1].operand.Value(registers).argument(instruction.count);
          pc += 2;
          continue;
        case Opcode::kNewLambda:
          registers[instruction.target] = state_.heap().Lambda(pc[1].operand.Value(registers));
          pc += 2;
          continue;
        case Opcode::kNewApply: {
          const size_t count = instruction.count;
          Heap& heap = state_.heap();
          Term* parts = state_.spare_registers();
          for (size_t i = 0; i < count; ++i)
            parts[i] = Dereference(pc[1 + i].operand.Value(registers));
          const Terms spine(parts + 1, count - 1);
          registers[instruction.target] = instruction.plain()
                                              ? heap.Apply(parts[0], spine)
                                              : heap.binders()->Apply(parts[0], spine);
          pc += 1 + count;
          continue;
        }

        case Opcode::kAdd:
          pc = Operate(Opcode::kAdd, pc, registers);
          continue;
        case Opcode::kSubtract:
          pc = Operate(Opcode::kSubtract, pc, registers);
          continue;
        case Opcode::kMultiply:
        case Opcode::kQuotient:
        case Opcode::kRemainder:
        case Opcode::kMinimum:
        case Opcode::kMaximum:
          pc = Operate(instruction.opcode, pc, registers);
          continue;
        case Opcode::kLess:
        case Opcode::kAtMost:
          if (const OperandPair operands(pc, registers);
              operands.small() && state_.unifier().settled()) [[likely]] {
            if (!operands.Ordered(instruction.opcode)) goto fail;
            pc += instruction.count;
          } else {
            pc += kBinaryLength;
          }
          continue;
        case Opcode::kGive:
          if (const OperandPair operands(pc, registers);
              operands.right.is_small_integer() && state_.unifier().settled()) [[likely]] {
            if (!Unify(operands)) goto fail;
            pc += instruction.count;
          } else {
            pc += kBinaryLength;
          }
          continue;
        case Opcode::kEquate:
          if (!state_.unifier().Settle() || !Unify({pc, registers})) goto fail;
          pc += kBinaryLength;
          continue;
        case Opcode::kDiffer:
        case Opcode::kTake:
          break;

        case Opcode::kCall: {
          Predicate& callee = *pc[1].predicate;
          const CodeWord* continuation = pc + 2 + instruction.count;
          const size_t saved_count = Continuation::SavedCount(continuation[0].term);
          const auto saved = [=](size_t i) { return registers[continuation[2 + i].name]; };
          LoadOperands(pc + 2, instruction.count, registers, state_.spare_registers());
          if (callee.may_be_test) {
            const Verdict verdict = Decide(callee);
            if (verdict == Verdict::kFalse) goto fail;
            if (verdict == Verdict::kTrue) {
              FillWords(state_.spare_registers(), saved_count, saved);
              registers = state_.LoadSpareCall(callee);
              pc = continuation + 2 + saved_count;
              continue;
            }
          }
          const Term header = instruction.plain() ? continuation[0].term
                                                  : Foresee(continuation, instruction, registers);
          FillWords(state_.PushContinuation(header, continuation[1].term), saved_count, saved);
          registers = state_.LoadSpareCall(callee);
          goto call;
        }
        case Opcode::kTailCall:
          LoadOperands(pc + 2, instruction.count, registers, state_.spare_registers());
          registers = state_.LoadSpareCall(*pc[1].predicate);
          goto call;
        case Opcode::kBuiltin: {
          const Predicate& builtin = *pc[1].predicate;
          LoadOperands(pc + 2, instruction.count, registers, state_.spare_registers());
          pc += 2 + instruction.count;
          if (!state_.unifier().Settle() || !CallBuiltin(builtin, state_.spare_registers(), pc)) {
            goto fail;
          }
          continue;
        }
        case Opcode::kProceed:
          goto proceed;
        case Opcode::kFail:
          goto fail;
        case Opcode::kNeckCut:
          if (after_trial_ != nullptr ? !state_.CommitTrial() : !state_.CutTo(barrier_)) goto fail;
          after_trial_ = nullptr;
          ++pc;
          continue;
        case Opcode::kSaveBarrier:
          registers[instruction.target] = state_.BarrierAt(barrier_);
          ++pc;
          continue;
        case Opcode::kCut:
          if (!state_.CutTo(registers[instruction.target])) goto fail;
          ++pc;
          continue;
        case Opcode::kEnter:
          registers[instruction.target] = state_.EnterScope(pc[1].term.family());
          pc += 2;
          continue;
        case Opcode::kLeave:
          state_.LeaveScope();
          ++pc;
          continue;
        case Opcode::kAssumeFact: {
          const Term fact = pc[2].operand.Value(registers);
          state_.Assume(fact, fact, *pc[1].predicate);
          pc += 3;
          continue;
        }
        case Opcode::kForget:
          state_.ReturnToContext(state_.branch().context.older());
          ++pc;
          continue;
        case Opcode::kAssume:
          interpreter_.Assume(pc[1].operand.Value(registers), instruction.plain());
          pc += 2;
          continue;
        case Opcode::kSaveContext:
          registers[instruction.target] = state_.branch().context.cell();
          ++pc;
          continue;
        case Opcode::kRestoreContext:
          state_.ReturnToContext(Context(registers[instruction.target]));
          ++pc;
          continue;

        case Opcode::kSolve:
          next = interpreter_.Solve(registers.data()[0], registers.data()[1]);
          goto dispatch;
        case Opcode::kCollect:
          findalls_.Collect(registers.data()[0]);
          goto fail;
        case Opcode::kExit:
          observer_.Exit(registers.data()[0], registers.data()[1]);
          goto proceed;
        case Opcode::kAnswer:
          constraints_.CheckTabledAnswer();
          next = table_->Answer(registers.data());
          goto dispatch;
        case Opcode::kJoined:
          constraints_.CheckTabledAnswer();
          next = table_->Joined(registers.data());
          goto dispatch;
        case Opcode::kRecall:
          next = constraints_.Recall(registers.data());
          goto dispatch;
        case Opcode::kFire:
          next = constraints_.propagation().Fire(registers.data());
          goto dispatch;
        case Opcode::kHalt:
          return true;
      }
      HOLT_UNREACHABLE();
    }

  call:
    if (!state_.unifier().quiet()) [[unlikely]] {
      next = constraints_.Wake(Next::kCall);
      goto dispatch;
    }
    if (--countdown_ == 0) Poll();
    if (!(state_.predicate().special & special_).empty()) {
      next = CallSpecial();
      goto dispatch;
    }
  select:
    clauses = state_.predicate().index->Select(registers.data(), state_.heap());
    if (clauses[0] == ClauseHandle::kEnd) goto fail;
    barrier_ = state_.newest_choice();
  choose:
    if (clauses[1] != ClauseHandle::kEnd) {
      pc = CodeOf(clauses[0]);
      const Opening& opening = Code::OpeningBefore(pc);
      if (opening.cuts_early && !state_.recording()) {
        state_.BeginTrial();
        after_trial_ = clauses + 1;
        continue;
      }
      if (opening.precheck != CodeAddress::kNone &&
          Excludes(code_ + Number(opening.precheck), registers)) {
        ++clauses;
        goto choose;
      }
      if (const ClauseHandle* rest = SkipExcluded(clauses + 1, registers);
          *rest != ClauseHandle::kEnd) {
        Choice& choice = state_.PushChoice(Choice::Kind::kClauses, state_.predicate().arity);
        choice.payload<const ClauseHandle*>() = rest;
        CopyUnrolled(registers.data(), choice.count, choice.saved().data());
      }
    }
  enter:
    pc = CodeOf(clauses[0]);
    if (state_.recording()) state_.RecordPacked(Code::StepBefore(pc));
    continue;

  proceed:
    if (!state_.unifier().quiet()) [[unlikely]] {
      next = constraints_.Wake(Next::kProceed);
      goto dispatch;
    }
    pc = code_ + Number(state_.PopContinuation(registers));
    continue;

  fail : {
    if (after_trial_ != nullptr) {
      state_.UndoTrial();
      clauses = std::exchange(after_trial_, nullptr);
      goto choose;
    }
    Choice& choice = *state_.newest_choice();
    state_.Backtrack();
    if (choice.kind == Choice::Kind::kClauses) {
      CopyUnrolled(choice.saved().data(), choice.count, registers.data());
      barrier_ = choice.previous;
      const ClauseHandle*& rest = choice.payload<const ClauseHandle*>();
      clauses = rest;
      rest = SkipExcluded(clauses + 1, registers);
      if (*rest == ClauseHandle::kEnd) state_.PopChoice();
      goto enter;
    }
    if (choice.kind == Choice::Kind::kBottom) return false;
    next = Retry(choice);
  }

  dispatch:
    switch (next) {
      case Next::kFail:
        goto fail;
      case Next::kProceed:
        goto proceed;
      case Next::kCall:
        goto call;
      case Next::kNegate:
        if (table_ == nullptr) RefuseWithoutTable();
        constraints_.CheckTabledCall();
        next = table_->Negate(state_.predicate(), state_.arguments());
        goto dispatch;
      case Next::kResolve: {
        Predicate& predicate = state_.predicate();
        if (predicate.special.Has(Special::kUnindexed))
          state_.program().predicates().Index(predicate);
        if (!predicate.special.Has(Special::kAssumed)) goto select;
        next = interpreter_.ResolveWithAssumptions(state_.branch().context);
        goto dispatch;
      }
      case Next::kClauses:
        goto select;
    }
  }
}

// Decides a call, whose arguments are the spare registers, by the prechecks of its clauses alone.
// That spares a test its continuation. A predicate that once needs more is not asked again.
[[gnu::noinline]] Verdict Machine::Decide(Predicate& callee) {
  const Flags<Special> special = callee.special & special_;
  if (!special.empty() || state_.recording()) {
    callee.may_be_test = special == Flags<Special>{Special::kUnindexed};
    return Verdict::kUnknown;
  }
  if (!state_.unifier().quiet() || countdown_ == 1) return Verdict::kUnknown;
  const Registers arguments(state_.spare_registers());
  const Verdict verdict =
      DecideByPrechecks(code_, callee.index->Select(arguments.data(), state_.heap()), arguments);
  if (verdict == Verdict::kUnknown) {
    callee.may_be_test = false;
  } else {
    --countdown_;
  }
  return verdict;
}

Term Machine::ContractTo(Term header, Term lambda) {
  state_.unifier().set_scope(state_.branch().level);
  return matcher_.ContractTo(header, lambda);
}

bool Machine::Match(Term pattern, Term subject) {
  state_.unifier().set_scope(state_.branch().level);
  return matcher_.Match(pattern, subject);
}

// The header for the continuation of a kCall that variable goals follow.
Term Machine::Foresee(const CodeWord* continuation, Instruction call, Registers registers) {
  absl::InlinedVector<Term, 4> goals;
  for (size_t i = 0; i < Number(call.target); ++i)
    goals.push_back(registers[continuation[2 + i].name]);
  const bool others_unknown = call.variant == Variant::kBeforeUnknownGoals;
  return Continuation::Foreseeing(continuation[0].term,
                                  interpreter_.LookaheadBefore(goals, others_unknown));
}

// `end` is just after the instruction, or null if the call was interpreted.
bool Machine::CallBuiltin(const Predicate& predicate, const Term* arguments, const CodeWord* end) {
  const BuiltinDefinition& builtin = predicate.traits.builtin;
  const BuiltinCall call{Terms(arguments, predicate.arity), state_.unifier(), state_.branch().level,
                         predicate.traits.builtin_data};
  const auto atom = [&] { return state_.heap().Node(predicate.symbol, call.arguments); };
  state_.unifier().set_scope(call.level);
  try {
    if (!builtin.function(call)) return false;
  } catch (Error& error) {
    Diagnostic& diagnostic = error.diagnostic();
    if (diagnostic.code == ErrorCode::kRuntime && diagnostic.place.file.empty()) {
      std::optional<CodeAddress> address;
      if (end != nullptr) address = static_cast<CodeAddress>(end - code_);
      diagnostic.place = state_.program().Locate(MakeBacktrace(state_, atom(), address));
    }
    throw;
  }
  if (state_.recording() && builtin.effect == Effect::kExternal) {
    state_.RecordResult(state_.heap().Node(Symbol::kRecord, {atom()}));
  }
  return true;
}

Next Machine::CallSpecial() {
  Predicate& predicate = state_.predicate();
  const Flags<Special> special = predicate.special & special_;
  const Terms arguments = state_.arguments();
  if (special.Has(Special::kInterpreter)) return interpreter_.Solve(arguments[0], arguments[1]);
  if (special.Has(Special::kBuiltin)) {
    if (constraints_.Handles()) return constraints_.Call();
    return CallBuiltin(predicate, arguments.data(), nullptr) ? Next::kProceed : Next::kFail;
  }
  if (special.Has(Special::kTabled)) {
    constraints_.CheckTabledCall();
    return table_->Call(predicate, arguments);
  }
  if (special.Has(Special::kNeedsTable)) RefuseWithoutTable();
  if (special.Has(Special::kNamed) && !observer_.Call()) return Next::kFail;
  if (special.Has(Special::kDeterministic)) {
    const Term barrier = state_.BarrierAt(state_.newest_choice());
    constexpr Lookahead kBeforeCut = LookaheadFor(kObservedByCut);
    state_.PushContinuation(state_.program().predicates().stubs().cut, {&barrier, 1}, kBeforeCut);
  }
  return Next::kResolve;
}

void Machine::RefuseWithoutTable() const {
  RefuseGoal(state_,
             "`tnot`, best answers and coinduction need tables, which this search does not use",
             state_.Atom());
}

[[gnu::always_inline]] inline Next Machine::Retry(Choice& choice) {
  switch (choice.kind) {
    case Choice::Kind::kAssumptions:
      return interpreter_.RetryAssumptions();
    case Choice::Kind::kBranch:
      return interpreter_.SolveSecondBranch();
    case Choice::Kind::kFindAll:
      return findalls_.Finish() ? Next::kProceed : Next::kFail;
    case Choice::Kind::kGuard:
      return constraints_.propagation().Skip();
    case Choice::Kind::kTraced:
      observer_.Fail();
      return Next::kFail;
    case Choice::Kind::kGenerator:
    case Choice::Kind::kConsumer:
    case Choice::Kind::kResumed:
      return table_->Retry(choice);
    case Choice::Kind::kBottom:
    case Choice::Kind::kClauses:
      break;  // Run has these.
  }
  HOLT_UNREACHABLE();
}

size_t Machine::peak_bytes() const { return std::max(peak_bytes_, state_.bytes()); }

// Runs at a call, where the arguments, the branch and the choices are all the roots there are.
void Machine::Poll() {
  countdown_ = collect_always_ ? 1 : kPollInterval;
  peak_bytes_ = peak_bytes();
  sampler_.Sample(state_);
  if (steps() > witness_budget_) state_.StopRecording();
  const size_t collectable = state_.heap().bytes() + state_.unifier().trail().bytes();
  if (collect_always_ || collectable > collection_threshold_) CollectGarbage();
  if (table_ != nullptr) table_->Poll();
  constexpr uint64_t kPollsPerCheck = 8;
  if (sampler_.total() % kPollsPerCheck == 0) state_.program().limits().Check();
}

void Machine::CollectGarbage() {
  std::vector<Term*> roots = findalls_.SharedVariables();
  const size_t root_bytes = roots.size() * sizeof(Term);
  state_.CollectGarbage(std::move(roots));
  if (collect_always_) return;
  // The next collection comes after allocation in proportion to the work of this one, or sooner if
  // there is no room for that.
  const Heap& heap = state_.heap();
  const size_t live = heap.bytes() + state_.unifier().trail().bytes();
  const size_t wanted = std::max(kLeastCollectedBytes, live + state_.bytes() + root_bytes);
  const size_t affordable = heap.spare_bytes() / 2 + heap.memory().room() / 2;
  collection_threshold_ = live + std::clamp(affordable, wanted / 16, wanted);
}

}  // namespace holt
