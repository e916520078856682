// Propositional formulas, each stored once. Negation, truth and equivalence are abbreviations.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "absl/container/flat_hash_map.h"

namespace holt::prove {

// Formulas are numbered from 0, each after its operands.
using FormulaId = uint32_t;

enum class Logic { kIntuitionistic, kClassical };

enum class Connective : uint8_t { kFalse, kAtom, kAnd, kOr, kImplies };

struct Formula {
  bool is_binary() const { return connective >= Connective::kAnd; }

  Connective connective = Connective::kFalse;
  FormulaId left = 0;  // For an atom, the number of its name.
  FormulaId right = 0;
};

class Formulas {
 public:
  static constexpr FormulaId kFalse = 0;

  FormulaId Atom(std::string_view name);
  FormulaId Binary(Connective connective, FormulaId left, FormulaId right);
  FormulaId Implies(FormulaId left, FormulaId right) {
    return Binary(Connective::kImplies, left, right);
  }
  FormulaId Not(FormulaId operand) { return Implies(operand, kFalse); }
  FormulaId True() { return Not(kFalse); }
  FormulaId Equivalent(FormulaId left, FormulaId right);

  FormulaId size() const { return static_cast<FormulaId>(formulas_.size()); }
  const Formula& operator[](FormulaId id) const { return formulas_[id]; }
  const std::string& name(FormulaId atom) const { return names_[formulas_[atom].left]; }

 private:
  std::vector<Formula> formulas_ = {Formula()};
  std::vector<std::string> names_;
  absl::flat_hash_map<std::string, FormulaId> atoms_;
  absl::flat_hash_map<std::tuple<Connective, FormulaId, FormulaId>, FormulaId> binaries_;
};

struct Problem {
  Formulas formulas;
  FormulaId goal = Formulas::kFalse;
};

}  // namespace holt::prove
