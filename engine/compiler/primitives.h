// The built-ins and functions that compile to instructions, as their front end declares them.
//
// The instructions decide only what small integers decide. Anything else goes to the built-in, so
// a declaration promises no more than that the two agree there.
#pragma once

#include <cstdint>
#include <optional>

#include "absl/functional/function_ref.h"
#include "engine/compiler/code.h"
#include "support/ids.h"
#include "term/term.h"

namespace holt {

enum class Primitive : uint8_t {
  kNone,
  // Functions of two integers. Division rounds towards zero.
  kAdd,
  kSubtract,
  kMultiply,
  kQuotient,
  kRemainder,
  kMinimum,
  kMaximum,
  // Of one.
  kNegate,
  kAbsolute,
  // Built-ins of two expressions.
  kLess,
  kGreater,
  kAtMost,
  kAtLeast,
  // Those that unify one argument with the value of the other.
  kValueFirst,
  kValueSecond,
  // Unifies its two arguments, and does nothing else.
  kUnify,
};

// A call of a primitive, as the instruction that ends it.
struct PrimitiveGoal {
  Opcode opcode;  // kLess or kAtMost, of expressions; kGive, to a slot or an integer; or kEquate.
  Term left;
  Term right;
};

class Primitives {
 public:
  // Comes before any clause that mentions `symbol` is compiled.
  void Declare(Symbol symbol, Primitive primitive) { meanings_.Reach(symbol) = primitive; }

  // Nothing unless `goal` calls a primitive, and each expression in it is a small one, made of
  // primitives, small integers and slots that are `known`.
  std::optional<PrimitiveGoal> Read(Term goal, absl::FunctionRef<bool(Term slot)> known) const;

  // Where code goes, and where it finds and keeps values.
  struct Target {
    Code& code;
    absl::FunctionRef<Register(Term slot)> register_of;
    absl::FunctionRef<Register()> new_register;
  };
  // Emits what calculates an expression that Read has accepted. If it has an operation, the last
  // instruction sets the result.
  Operand Compile(Term expression, const Target& target) const;

 private:
  Primitive MeaningOf(Term term) const;
  bool IsExpression(Term term, absl::FunctionRef<bool(Term)> known, int& budget) const;

  IdVector<Symbol, Primitive> meanings_;
};

}  // namespace holt
