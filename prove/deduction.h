// Natural deduction in LF, held by the independent checker. A Theorem verdict rests on that checker
// and on this file, which declares the rules and the formula and then admits only definitions.
#pragma once

#include <initializer_list>
#include <string>
#include <vector>

#include "proof/kernel/checker.h"
#include "prove/formula.h"
#include "support/limits.h"

namespace holt::prove {

using kernel::Expression;

class Deduction {
 public:
  // Each takes its formulas, in the order A, B, C, and then its premises.
  struct Rules {
    Expression and_intro, and_left, and_right;
    Expression or_left, or_right, or_elim;
    Expression implies_intro, implies_elim, false_elim;
    // ((pf A -> pf C) -> pf C) -> (pf A -> pf C) -> pf C, which is defined.
    Expression cut;
    // (pf A -> pf C) -> (pf (imp A false) -> pf C) -> pf C, or kNone in intuitionistic logic.
    Expression excluded_middle = Expression::kNone;
  };

  Deduction(const Problem& problem, Logic logic, Limits& limits);

  const Rules& rules() const { return rules_; }
  kernel::Expressions& store() { return checker_.store(); }
  Expression formula_type() const { return formula_type_; }
  Expression formula(FormulaId id) const { return formulas_[id]; }

  Expression Apply(Expression head, std::initializer_list<Expression> arguments);
  Expression ProofOf(Expression formula) { return store().Apply(proof_family_, formula); }
  // Both sides are in the same context.
  Expression Arrow(Expression domain, Expression range) {
    return store().Pi(domain, store().Shift(range, 1));
  }

  // These throw Error(kCertificate) unless `proof` has the type, or proves the problem's goal.
  Expression AddLemma(Expression type, Expression proof);
  void Conclude(Expression proof);

  // Everything so far, as an LF file.
  std::string Print();

 private:
  Expression Declare(std::string name, Expression type, Expression definition = Expression::kNone);
  Expression Define(std::string name, Expression type, Expression proof);
  void DeclareRules(Logic logic);
  void DeclareFormulas(const Formulas& formulas);
  void Print(Expression expression, uint32_t depth, bool is_operand, std::string& out);

  kernel::Checker checker_;
  FormulaId goal_;
  std::vector<Expression> declared_;
  size_t lemma_count_ = 0;
  Expression formula_type_;
  Expression proof_family_;
  Expression false_, and_, or_, implies_;
  Rules rules_;
  IdVector<FormulaId, Expression> formulas_;  // A constant for each.
};

}  // namespace holt::prove
