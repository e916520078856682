// What the instructions on small integers do.
#pragma once

#include <algorithm>
#include <cstdint>

#include "engine/compiler/code.h"
#include "term/term.h"

namespace holt {

// The value of an operation that small integers do not decide.
inline constexpr Term kUndecided = kEmptyList;

// The two operands of a binary instruction, dereferenced.
struct OperandPair {
  [[gnu::always_inline]] OperandPair(const CodeWord* instruction, Registers registers)
      : left(Dereference(instruction[1].operand.Value(registers))),
        right(Dereference(instruction[2].operand.Value(registers))) {}

  bool small() const {
    return (((left.bits() - Term::kIntegerTag) | (right.bits() - Term::kIntegerTag)) & 7) == 0;
  }
  // Requires small(). Tagging keeps the order.
  bool Ordered(Opcode relation) const {
    const auto first = static_cast<int64_t>(left.bits());
    const auto second = static_cast<int64_t>(right.bits());
    return relation == Opcode::kLess ? first < second : first <= second;
  }

  Term left;
  Term right;
};

// Whether two dereferenced terms are both integers, constants or parameters, and so unify only if
// they are the same word.
inline bool AreAtomic(Term left, Term right) { return (left.bits() & right.bits() & 3) == 3; }

// Sets `result` and returns true, if the operands and the result are all small integers. It works
// on words without their tags, which overflow just when a small integer does.
[[gnu::always_inline]] inline bool Calculate(Opcode operation, OperandPair operands, Term& result) {
  if (!operands.small()) return false;
  const auto left = static_cast<int64_t>(operands.left.bits() - Term::kIntegerTag);
  const auto right = static_cast<int64_t>(operands.right.bits() - Term::kIntegerTag);
  int64_t word = 0;
  switch (operation) {
    case Opcode::kAdd:
      if (__builtin_add_overflow(left, right, &word)) return false;
      break;
    case Opcode::kSubtract:
      if (__builtin_sub_overflow(left, right, &word)) return false;
      break;
    case Opcode::kMultiply:
      if (__builtin_mul_overflow(left, operands.right.small_integer(), &word)) return false;
      break;
    case Opcode::kQuotient:
      if (right == 0 || __builtin_mul_overflow(left / right, 8, &word)) return false;
      break;
    case Opcode::kRemainder:
      if (right == 0) return false;
      word = left % right;
      break;
    case Opcode::kMinimum:
      word = std::min(left, right);
      break;
    case Opcode::kMaximum:
      word = std::max(left, right);
      break;
    default:
      HOLT_UNREACHABLE();
  }
  result = Term::FromBits(static_cast<uint64_t>(word) + Term::kIntegerTag);
  return true;
}

}  // namespace holt
