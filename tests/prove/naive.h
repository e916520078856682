// Slow twins of the prover and of its model checker, and random formulas to compare them on.
#pragma once

#include <map>
#include <random>
#include <utility>
#include <vector>

#include "prove/formula.h"
#include "prove/kripke.h"

namespace holt::prove {

// Dyckhoff's contraction-free sequent calculus.
class NaiveProver {
 public:
  explicit NaiveProver(Formulas formulas) : formulas_(std::move(formulas)) {}
  bool Proves(std::vector<FormulaId> context, FormulaId goal);

 private:
  bool Search(const std::vector<FormulaId>& context, FormulaId goal);

  Formulas formulas_;
  std::map<std::pair<FormulaId, std::vector<FormulaId>>, bool> known_;
};

// By truth tables.
bool IsTautology(const Problem& problem);

// By the definition of forcing.
bool NaivelyForced(const KripkeModel& model, size_t world, const Formulas& formulas, FormulaId id);

FormulaId RandomFormula(Formulas& formulas, int size, int atoms, std::mt19937& random);

}  // namespace holt::prove
