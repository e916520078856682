// The main loop, which runs compiled code.
#include "engine/machine.h"

#include <algorithm>
#include <utility>

#include "support/diagnostic.h"
#include "term/words.h"

namespace holt {
namespace {

// Written so that it compiles to a conditional move.
Term Operand(const Term* word, const Term* registers) {
  return *(word->is_slot() ? registers + word->slot() : word);
}

Predicate* PredicateIn(Term word) { return reinterpret_cast<Predicate*>(word.bits()); }

}  // namespace

Machine::Machine(Program& program)
    : heap_(program.predicates().heap()),
      unifier_(program.predicates().unifier()),
      trail_(unifier_.trail()),
      choices_(program.predicates().choices()),
      registers_(program.predicates().registers(0)),
      spare_registers_(program.predicates().registers(1)),
      code_(program.predicates().code().base()),
      special_flags_(~uint32_t{Predicate::kTabled | Predicate::kNamed}),
      program_(program),
      predicates_(program.predicates()) {}

Machine::~Machine() {
  for (Arena* arena : {static_cast<Arena*>(&heap_), &choices_}) {
    arena->ResetTo(arena->base());
    arena->Trim();
  }
  trail_.Truncate(trail_.base());
  trail_.Trim();
}

void Machine::UseTable(TableHook& table) {
  table_ = &table;
  special_flags_ |= Predicate::kTabled;
}

void Machine::Start(const Goal& goal, uint32_t code) {
  heap_.ResetTo(heap_.base());
  choices_.ResetTo(choices_.base());
  trail_.Truncate(trail_.base());
  unifier_.Reset();
  assumptions_.ForgetLinksIn(heap_);
  choice_ = nullptr;
  cut_off_ = false;
  branch_ = {Term::Constant(Symbol::kNil)};
  PushChoice(Choice::Kind::kBottom, 0);

  variable_count_ = goal.variable_families.size();
  for (size_t i = 0; i < variable_count_; ++i) {
    registers_[i] = heap_.NewVariable(Term::Unbound(0, goal.variable_families[i]));
  }
  PushContinuation(predicates_.stubs().halt, values());
  start_ = code_ + code;
}

size_t Machine::CountChoices() const {
  size_t count = 0;
  for (const Choice* choice = choice_; choice->previous != nullptr; choice = choice->previous)
    ++count;
  return count;
}

void Machine::PushContinuation(uint32_t code, Terms saved, Summary flags) {
  const size_t arity = Continuation::kSaved + saved.size();
  if (arity > kMaxArity) CheckArity(arity);
  Term* node = heap_.Allocate(arity + 1);
  Term* fields = node + 1;
  *node = Term::Header(Symbol::kRecord, arity, flags | branch_.continuation.summary());
  fields[Continuation::kResume] = Continuation::Resume(code, branch_.level);
  fields[Continuation::kParent] = branch_.continuation;
  fields[Continuation::kContext] = branch_.context.link();
  CopyWords(saved.data(), saved.size(), fields + Continuation::kSaved);
  branch_.continuation = Term::FromPointer(node, Term::kNodeTag);
}

void Machine::Log(Term packed_step) {
  Term* cell = heap_.Allocate(3);
  cell[0] = Term::Header(Symbol::kCons, 2);
  cell[1] = packed_step;
  cell[2] = branch_.witness;
  branch_.witness = Term::FromPointer(cell, Term::kNodeTag);
}

Term Machine::BarrierAt(const Choice* choice) const {
  const auto height = static_cast<size_t>(reinterpret_cast<const Term*>(choice) - choices_.base());
  constexpr size_t kHighest = (size_t{1} << 28) - 1;
  if (height >= kHighest) throw Error(ErrorCode::kLimit, "the choice points fill 2 GiB");
  return Term::Barrier(static_cast<uint32_t>(height + 1));
}

inline void Machine::CutTo(Choice* choice) {
  DropChoicesAbove(choice);
  if (choice < guarded_) table_->Cut(choice);
}

void Machine::CutTo(Term barrier) {
  if (barrier == kLostBarrier) {
    throw Error(ErrorCode::kStratification,
                "a cut, passed as a goal, follows a tabled call that depends on its own caller");
  }
  CutTo(reinterpret_cast<Choice*>(choices_.base() + barrier.height() - 1));
}

// `operands` starts with the header, as in a kUnifyStructure instruction.
[[gnu::always_inline]] inline bool Machine::UnifyStructure(const Term* operands, Term subject,
                                                           Term* registers, bool checked) {
  subject = heap_.HeadNormal(subject);
  if (subject.is_variable()) return BuildStructure(operands, subject, registers, checked);
  if (!subject.is_node() || (subject.pointer()->bits() & ~kSummaryMask) != operands->bits()) {
    return (subject.is_flex() || subject.is_lambda()) &&
           UnifyBuiltStructure(operands, subject, registers);
  }
  const Term* arguments = subject.pointer();
  for (size_t i = 1, count = operands->header_arity(); i <= count; ++i) {
    if (operands[i].is_unbound()) {
      registers[operands[i].level()] = arguments[i];
    } else if (const Term value = Operand(operands + i, registers);
               value != arguments[i] && !Equate(value, arguments[i], checked)) {
      return false;
    }
  }
  return true;
}

// The new variables take the level of `variable`, so only a repeated one needs a check.
[[gnu::always_inline]] inline bool Machine::BuildStructure(const Term* operands, Term variable,
                                                           Term* registers, bool checked) {
  const size_t count = operands->header_arity();
  const Level level = variable.cell().level();
  Term* node = heap_.Allocate(count + 1);
  Summary summary = 0;
  for (size_t i = 1; i <= count; ++i) {
    if (operands[i].is_unbound()) {
      registers[operands[i].level()] = node[i] =
          heap_.NewVariable(Term::Unbound(level, operands[i].family()));
      summary |= kOpen;
      continue;
    }
    node[i] = Dereference(Operand(operands + i, registers));
    const Summary part = node[i].summary();
    summary |= part;
    if ((part & (kOpen | kHasParameter)) == 0 || (!checked && level == branch_.level)) continue;
    unifier_.set_scope(branch_.level);
    const bool admitted = node[i].is_variable()
                              ? node[i] != variable && node[i].cell().level() <= level
                              : unifier_.Admits(variable, node[i]);
    if (!admitted) return UnifyBuiltStructure(operands, variable, registers);
  }
  *node = Term::FromBits(operands->bits() | summary);
  return unifier_.Bind(variable, Term::FromPointer(node, Term::kNodeTag));
}

// The general case: the structure is built, and left to the unifier.
bool Machine::UnifyBuiltStructure(const Term* operands, Term subject, Term* registers) {
  const size_t count = operands->header_arity();
  Term* node = heap_.Allocate(count + 1);
  *node = Term::FromBits(operands->bits() | kOpen);
  for (size_t i = 1; i <= count; ++i) {
    if (operands[i].is_unbound()) {
      registers[operands[i].level()] = node[i] =
          heap_.NewVariable(Term::Unbound(branch_.level, operands[i].family()));
    } else {
      node[i] = Operand(operands + i, registers);
    }
  }
  return Equate(subject, Term::FromPointer(node, Term::kNodeTag));
}

bool Machine::CallBuiltin(const Predicate& predicate, const Term* arguments) {
  unifier_.set_scope(branch_.level);
  return predicate.traits.builtin.function(
      {Terms(arguments, predicate.arity), unifier_, branch_.level, predicate.traits.builtin_data});
}

Next Machine::CallSpecial() {
  Predicate& predicate = *predicate_;
  const uint32_t flags = predicate.flags & special_flags_;
  if ((flags & Predicate::kSolver) != 0) return Solve(registers_[0], registers_[1]);
  if ((flags & Predicate::kBuiltin) != 0) {
    return CallBuiltin(predicate, registers_) ? Next::kProceed : Next::kFail;
  }
  if ((flags & Predicate::kTabled) != 0)
    return table_->Call(predicate, {registers_, predicate.arity});
  if ((flags & Predicate::kNamed) != 0 && !Observe()) return Next::kFail;
  if ((flags & Predicate::kDeterministic) != 0) {
    const Term barrier = BarrierAt(choice_);
    PushContinuation(predicates_.stubs().cut, {&barrier, 1}, Continuation::kCommits);
  }
  return Next::kResolve;
}

Next Machine::Retry(Choice& choice) {
  switch (choice.kind) {
    case Choice::Kind::kAssumptions:
      predicate_ = choice.call.predicate;
      CopyWords(choice.saved().data(), predicate_->arity, registers_);
      return ResolveWithAssumptions(Context(choice.saved().back()), /*retrying=*/true);
    case Choice::Kind::kGoal:
      return SolveSecondBranch(choice);
    case Choice::Kind::kCollected:
      return FinishCollecting(choice);
    case Choice::Kind::kTraced:
      PopChoice();
      Report(Port::kFail, choice.saved()[0], branch_.context);
      return Next::kFail;
    default:
      return table_->Retry(choice);
  }
}

// One function with labels, so that the program counter and the registers stay in machine registers
// from one instruction to the next.
bool Machine::Run() {
  const Term* pc = std::exchange(start_, nullptr);
  Term* registers = registers_;
  const uint32_t* clauses = nullptr;
  Next next = Next::kFail;
  barrier_ = choice_;
  if (pc == nullptr) goto fail;

  while (true) {
    {
      const Instruction instruction = Instruction::Decode(*pc);
      const size_t count = instruction.count;
      const bool checked = instruction.flags != Instruction::kUnchecked;
      Term& target = registers[instruction.target];
      switch (instruction.opcode) {
        case Opcode::kUnify:
          if (const Term value = Operand(pc + 1, registers);
              value != target && !Equate(value, target, checked)) {
            goto fail;
          }
          pc += 2;
          continue;
        case Opcode::kUnifyStructure:
          if (!UnifyStructure(pc + 1, target, registers, checked)) goto fail;
          pc += 2 + count;
          continue;
        case Opcode::kMatch:
          if (const Term value = Operand(pc + 1, registers);
              value != Dereference(target) && !MatchPattern(value, target)) {
            goto fail;
          }
          pc += 2;
          continue;
        case Opcode::kMatchStructure: {
          Term subject = heap_.HeadNormal(target);
          if (subject.is_lambda()) subject = EtaContract(subject);
          if (!subject.is_node() || (subject.pointer()->bits() & ~kSummaryMask) != pc[1].bits()) {
            goto fail;
          }
          CopyWords(subject.pointer() + 1, count, registers + pc[2].slot());
          pc += 3;
          continue;
        }

        case Opcode::kNewVariable:
          target = heap_.NewVariable(Term::Unbound(branch_.level - pc[1].level(), pc[1].family()));
          pc += 2;
          continue;
        case Opcode::kNewNode: {
          Term* node = heap_.Allocate(count + 1);
          uint64_t header = pc[1].bits();
          for (size_t i = 1; i <= count; ++i) {
            node[i] = Dereference(Operand(pc + 1 + i, registers));
            header |= node[i].summary();
          }
          *node = Term::FromBits(header);
          target = Term::FromPointer(node, Term::kNodeTag);
          pc += 2 + count;
          continue;
        }
        case Opcode::kUnpack:
          target = Operand(pc + 1, registers).argument(count);
          pc += 2;
          continue;
        case Opcode::kNewLambda:
          target = heap_.Lambda(Operand(pc + 1, registers));
          pc += 2;
          continue;
        case Opcode::kNewApply: {
          for (size_t i = 0; i < count; ++i) {
            spare_registers_[i] = Dereference(Operand(pc + 1 + i, registers));
          }
          const Term head = spare_registers_[0];
          const Terms spine(spare_registers_ + 1, count - 1);
          if (instruction.flags != Instruction::kReduce) {
            target = heap_.Apply(head, spine);
          } else {
            target = heap_.HeadNormal(head.is_lambda() ? Contract(heap_, head, spine)
                                                       : heap_.Apply(head, spine));
          }
          pc += 1 + count;
          continue;
        }

        case Opcode::kCall: {
          const Term* description = pc + 2 + count;
          const size_t saved = instruction.target;
          Term* node = heap_.Allocate(1 + Continuation::kSaved + saved);
          Term* fields = node + 1;
          const uint64_t inherited =
              branch_.continuation.pointer()->bits() & Continuation::kCommits;
          *node = Term::FromBits(description[0].bits() | inherited);
          fields[Continuation::kResume] =
              Term::FromBits(description[1].bits() | Continuation::Resume(0, branch_.level).bits());
          fields[Continuation::kParent] = branch_.continuation;
          fields[Continuation::kContext] = branch_.context.link();
          for (size_t i = 0; i < saved; ++i) {
            fields[Continuation::kSaved + i] = registers[description[2 + i].slot()];
          }
          branch_.continuation = Term::FromPointer(node, Term::kNodeTag);
          [[fallthrough]];
        }
        case Opcode::kTailCall: {
          Term* arguments = spare_registers_;
          for (size_t i = 0; i < count; ++i) arguments[i] = Operand(pc + 2 + i, registers);
          spare_registers_ = registers;
          registers_ = registers = arguments;
          predicate_ = PredicateIn(pc[1]);
          goto call;
        }
        case Opcode::kBuiltin:
          for (size_t i = 0; i < count; ++i) spare_registers_[i] = Operand(pc + 2 + i, registers);
          if (!unifier_.Settle() || !CallBuiltin(*PredicateIn(pc[1]), spare_registers_)) goto fail;
          pc += 2 + count;
          continue;
        case Opcode::kProceed:
          goto proceed;
        case Opcode::kFail:
          goto fail;
        case Opcode::kNeckCut:
          if (!unifier_.Settle()) goto fail;
          CutTo(barrier_);
          ++pc;
          continue;
        case Opcode::kSaveBarrier:
          target = BarrierAt(barrier_);
          ++pc;
          continue;
        case Opcode::kCut:
          if (!unifier_.Settle()) goto fail;
          CutTo(target);
          ++pc;
          continue;
        case Opcode::kEnter:
          target = EnterScope(pc[1].family());
          pc += 2;
          continue;
        case Opcode::kLeave:
          --branch_.level;
          ++pc;
          continue;
        case Opcode::kAssumeFact: {
          Predicate& predicate = *PredicateIn(pc[1]);
          const Term fact = Operand(pc + 2, registers);
          predicate.flags |= Predicate::kAssumed;
          branch_.context = assumptions_.Assume(heap_, branch_.context, fact, fact, predicate.id);
          pc += 3;
          continue;
        }
        case Opcode::kForget:
          branch_.context = branch_.context.older();
          ++pc;
          continue;
        case Opcode::kAssume:
          Assume(Operand(pc + 1, registers), instruction.flags == Instruction::kUnforeseen);
          pc += 2;
          continue;
        case Opcode::kSaveContext:
          target = branch_.context.link();
          ++pc;
          continue;
        case Opcode::kRestoreContext:
          branch_.context = Context(target);
          ++pc;
          continue;

        case Opcode::kSolve:
          next = Solve(registers[0], registers[1]);
          goto dispatch;
        case Opcode::kCollect:
          CollectSolution(registers[0]);
          goto fail;
        case Opcode::kExit:
          Exit(registers[0], registers[1]);
          goto proceed;
        case Opcode::kAnswer:
          next = table_->Answer(registers);
          goto dispatch;
        case Opcode::kHalt:
          return true;
        default:
          __builtin_unreachable();
      }
    }

  call:
    if (!unifier_.Settle()) goto fail;
    if (--countdown_ == 0) Poll();
    if ((predicate_->flags & special_flags_) != 0) {
      next = CallSpecial();
      goto dispatch;
    }
  select:
    clauses = predicate_->index->Select(registers, heap_);
    if (clauses[0] == 0) goto fail;
    barrier_ = choice_;
    if (clauses[1] != 0) {
      Choice& choice = PushChoice(Choice::Kind::kClauses, predicate_->arity);
      choice.call.clauses = clauses + 1;
      CopyWords(registers, choice.count, choice.saved().data());
    }
  enter:
    pc = code_ + clauses[0];
    if (recording_) Log(pc[-1]);
    continue;

  proceed : {
    if (!unifier_.Settle()) goto fail;
    const Term* node = branch_.continuation.pointer();
    const Term* fields = node + 1;
    pc = code_ + Continuation::CodeOf(fields[Continuation::kResume]);
    branch_.level = Continuation::LevelOf(fields[Continuation::kResume]);
    branch_.continuation = fields[Continuation::kParent];
    branch_.context = Context(fields[Continuation::kContext]);
    CopyWords(fields + Continuation::kSaved, node->header_arity() - Continuation::kSaved,
              registers);
    continue;
  }

  fail : {
    Choice& choice = *choice_;
    Restore(choice);
    if (choice.kind == Choice::Kind::kClauses) {
      CopyWords(choice.saved().data(), choice.count, registers);
      barrier_ = choice.previous;
      clauses = choice.call.clauses++;
      if (clauses[1] == 0) PopChoice();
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
      case Next::kResolve:
        if ((predicate_->flags & Predicate::kUnindexed) != 0) predicates_.Index(*predicate_);
        if ((predicate_->flags & Predicate::kAssumed) == 0) goto select;
        next = ResolveWithAssumptions(branch_.context, /*retrying=*/false);
        goto dispatch;
      case Next::kClauses:
        goto select;
    }
  }
}

}  // namespace holt
