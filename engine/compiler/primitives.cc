#include "engine/compiler/primitives.h"

#include <utility>

namespace holt {
namespace {

// Keeps the recursion shallow, and the code that an instruction skips within its count.
constexpr int kMostOperations = 64;

Opcode OpcodeOf(Primitive function) {
  switch (function) {
    case Primitive::kAdd:
      return Opcode::kAdd;
    case Primitive::kSubtract:
      return Opcode::kSubtract;
    case Primitive::kMultiply:
      return Opcode::kMultiply;
    case Primitive::kQuotient:
      return Opcode::kQuotient;
    case Primitive::kRemainder:
      return Opcode::kRemainder;
    case Primitive::kMinimum:
      return Opcode::kMinimum;
    case Primitive::kMaximum:
      return Opcode::kMaximum;
    default:
      HOLT_UNREACHABLE();
  }
}

}  // namespace

// kNone at any other arity than the primitive's own.
Primitive Primitives::MeaningOf(Term term) const {
  if (!term.is_node() || !meanings_.contains(term.symbol())) return Primitive::kNone;
  const Primitive meaning = meanings_[term.symbol()];
  const bool unary = meaning == Primitive::kNegate || meaning == Primitive::kAbsolute;
  return term.arity() == (unary ? 1 : 2) ? meaning : Primitive::kNone;
}

bool Primitives::IsExpression(Term term, absl::FunctionRef<bool(Term)> known, int& budget) const {
  if (term.is_slot()) return known(term);
  if (term.is_small_integer()) return true;
  const Primitive meaning = MeaningOf(term);
  if (meaning == Primitive::kNone || meaning > Primitive::kAbsolute || --budget < 0) return false;
  for (const Term argument : term.arguments()) {
    if (!IsExpression(argument, known, budget)) return false;
  }
  return true;
}

std::optional<PrimitiveGoal> Primitives::Read(Term goal,
                                              absl::FunctionRef<bool(Term slot)> known) const {
  const Primitive meaning = MeaningOf(goal);
  if (meaning < Primitive::kLess) return std::nullopt;
  Term left = goal.argument(0);
  Term right = goal.argument(1);
  if (meaning == Primitive::kUnify) return PrimitiveGoal{Opcode::kEquate, left, right};
  if (meaning == Primitive::kGreater || meaning == Primitive::kAtLeast ||
      meaning == Primitive::kValueSecond) {
    std::swap(left, right);
  }
  int budget = kMostOperations;
  if (!IsExpression(right, known, budget)) return std::nullopt;
  if (meaning == Primitive::kValueFirst || meaning == Primitive::kValueSecond) {
    if (!left.is_slot() && !left.is_small_integer()) return std::nullopt;
    return PrimitiveGoal{Opcode::kGive, left, right};
  }
  if (!IsExpression(left, known, budget)) return std::nullopt;
  const bool strict = meaning == Primitive::kLess || meaning == Primitive::kGreater;
  return PrimitiveGoal{strict ? Opcode::kLess : Opcode::kAtMost, left, right};
}

Operand Primitives::Compile(Term expression, const Target& target) const {
  if (expression.is_slot()) return Operand::In(target.register_of(expression));
  if (expression.is_small_integer()) return Operand::Ground(expression);
  const auto emit = [&](Opcode opcode, Operand left, Operand right) {
    const Register result = target.new_register();
    target.code.EmitBinary(opcode, left, right, result);
    return Operand::In(result);
  };
  const Primitive function = MeaningOf(expression);
  const Operand first = Compile(expression.argument(0), target);
  if (expression.arity() == 2) {
    return emit(OpcodeOf(function), first, Compile(expression.argument(1), target));
  }
  const Operand negated = emit(Opcode::kSubtract, Operand::Ground(Term::SmallInteger(0)), first);
  return function == Primitive::kNegate ? negated : emit(Opcode::kMaximum, first, negated);
}

}  // namespace holt
