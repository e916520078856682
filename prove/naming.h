// Names the subformulas of a goal and says what each demands, in the shape that the calculus reads.
// Nothing here is trusted: proofs and countermodels are checked against the formula itself.
//
// This is a structure-preserving clause form that follows polarity. A signed formula that demands
// all its operands (t A & B, f A | B) is conjunctive, a tableau's type α. One that demands one of
// them (t A | B, f A & B, t A => B) is disjunctive, type β. An operand that occurs nowhere else
// gets no name where it can be merged into its parent's demands, so a formula in clausal form has
// one name beside its atoms. The result is linear in the number of distinct subformulas.
#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "prove/formula.h"
#include "support/ids.h"
#include "support/limits.h"

namespace holt::prove {

// `t formula` if it is forced, and otherwise `f formula`.
struct Literal {
  Literal opposite() const { return {formula, !forced}; }
  // Less than twice the number of formulas.
  size_t index() const { return size_t{Number(formula)} * 2 + (forced ? 1 : 0); }

  FormulaId formula{};
  bool forced = false;
};

enum class DemandId : uint32_t {};

// A formula that a named literal, the guard, demands with its own sign: the guard's formula, or an
// operand of a conjunctive demand.
struct Demand {
  // The parent of the demand for the guard's own formula.
  static constexpr DemandId kGuard{std::numeric_limits<uint32_t>::max()};

  Literal guard;
  FormulaId formula{};
  DemandId parent = kGuard;  // Earlier than this one.
};

// A clause, as the type `part` of the calculus has it.
struct Part {
  enum class Kind : uint8_t {
    kSome,   // The guard demands that one of `literals` fail.
    kLater,  // The guard demands a later world with `literals`, where `consequent` is not forced.
  };
  Kind kind = Kind::kSome;
  Literal guard;
  std::vector<Literal> literals;
  DemandId demand{};  // For kSome: the one that `literals` contradict.
  FormulaId consequent{};
};

struct Naming {
  Part goal;                // A kLater, perhaps with no literals.
  std::vector<Part> parts;  // A formula's come before those of its subformulas.
  IdVector<DemandId, Demand> demands;
  std::vector<Literal> persistent;  // The named t's, subformulas first.
  std::vector<FormulaId> named;
};

Naming NameSubformulas(const Problem& problem, Limits& limits);

}  // namespace holt::prove
