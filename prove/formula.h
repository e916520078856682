// Propositional formulas, each stored once. Negation, truth and equivalence are abbreviations.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <tuple>

#include "absl/container/flat_hash_map.h"
#include "support/check.h"
#include "support/ids.h"

namespace holt::prove {

// Formulas are numbered from 0, each after its operands.
enum class FormulaId : uint32_t {};

enum class Logic { kIntuitionistic, kClassical };

enum class Connective : uint8_t { kFalse, kAtom, kAnd, kOr, kImplies };

struct Formula {
  bool is_binary() const { return connective >= Connective::kAnd; }

  Connective connective = Connective::kFalse;
  FormulaId left{};  // These two only if is_binary().
  FormulaId right{};
};

class Formulas {
 public:
  static constexpr FormulaId kFalse{0};

  Formulas() { formulas_.emplace_back(); }

  FormulaId Atom(std::string_view name);
  // Requires a binary connective, and operands from this store.
  FormulaId Binary(Connective connective, FormulaId left, FormulaId right);
  FormulaId Implies(FormulaId left, FormulaId right) {
    return Binary(Connective::kImplies, left, right);
  }
  FormulaId Not(FormulaId operand) { return Implies(operand, kFalse); }
  FormulaId True() { return Not(kFalse); }
  FormulaId Equivalent(FormulaId left, FormulaId right);

  size_t size() const { return formulas_.size(); }
  // One past the last formula.
  FormulaId next_id() const { return formulas_.next_id(); }
  const Formula& operator[](FormulaId id) const { return formulas_[id]; }
  const std::string& name(FormulaId atom) const {
    HOLT_ASSERT(formulas_[atom].connective == Connective::kAtom);
    return names_.find(atom)->second;
  }

 private:
  IdVector<FormulaId, Formula> formulas_;
  absl::flat_hash_map<FormulaId, std::string> names_;
  absl::flat_hash_map<std::string, FormulaId> atoms_;
  absl::flat_hash_map<std::tuple<Connective, FormulaId, FormulaId>, FormulaId> binaries_;
};

struct Problem {
  Formulas formulas;
  FormulaId goal = Formulas::kFalse;
  bool has_conjecture = true;  // If not, the goal is that the axioms imply falsehood.
};

}  // namespace holt::prove
