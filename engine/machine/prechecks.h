// Runs prechecks, which engine/compiler/precheck.h describes. Each function here may overwrite the
// registers after the arguments.
#pragma once

#include <cstdint>

#include "engine/compiler/code.h"
#include "engine/machine/arithmetic.h"
#include "index/clause_index.h"

namespace holt {

enum class Verdict : uint8_t { kFalse, kTrue, kUnknown };

[[gnu::always_inline]] inline Verdict RunPrecheck(const CodeWord* pc, Registers registers) {
  Verdict so_far = Verdict::kTrue;
  for (; pc->instruction.opcode != Opcode::kProceed; pc += kBinaryLength) {
    const Instruction& instruction = pc->instruction;
    const OperandPair operands(pc, registers);
    const auto [left, right] = operands;
    switch (instruction.opcode) {
      case Opcode::kTake:
        if (!left.is_node() || left.functor() != static_cast<uint64_t>(right.small_integer())) {
          return Verdict::kUnknown;
        }
        registers[instruction.target] = left.argument(instruction.count);
        break;
      case Opcode::kLess:
      case Opcode::kAtMost:
        if (!operands.small()) return Verdict::kUnknown;
        if (!operands.Ordered(instruction.opcode)) return Verdict::kFalse;
        break;
      case Opcode::kEquate:
        if (left == right) break;
        if (AreAtomic(left, right)) return Verdict::kFalse;
        so_far = Verdict::kUnknown;  // It raises no error, so a later test may still fail.
        break;
      case Opcode::kDiffer:
        if (!AreAtomic(left, right)) return Verdict::kUnknown;
        if (left == right) return Verdict::kFalse;
        break;
      default:
        if (!Calculate(instruction.opcode, operands, registers[instruction.target])) {
          return Verdict::kUnknown;
        }
    }
  }
  return so_far;
}

[[gnu::noinline]] inline bool Excludes(const CodeWord* precheck, Registers registers) {
  return RunPrecheck(precheck, registers) == Verdict::kFalse;
}

// kTrue if a call with these candidates succeeds just once and binds nothing.
[[gnu::always_inline]] inline Verdict DecideByPrechecks(const CodeWord* code,
                                                        const ClauseHandle* clauses,
                                                        Registers registers) {
  for (; *clauses != ClauseHandle::kEnd; ++clauses) {
    const Opening& opening = Code::OpeningBefore(code + Number(*clauses));
    if (opening.outcome == Outcome::kMoreToDo) return Verdict::kUnknown;
    if (opening.precheck != CodeAddress::kNone) {
      const Verdict verdict = RunPrecheck(code + Number(opening.precheck), registers);
      if (verdict == Verdict::kFalse) continue;
      if (verdict == Verdict::kUnknown) return verdict;
    }
    if (opening.outcome == Outcome::kCutsAndFails) return Verdict::kFalse;
    const bool last =
        opening.outcome == Outcome::kCutsAndSucceeds || clauses[1] == ClauseHandle::kEnd;
    return last ? Verdict::kTrue : Verdict::kUnknown;
  }
  return Verdict::kFalse;
}

}  // namespace holt
