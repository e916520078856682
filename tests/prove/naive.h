// Slow twins of the prover and of its model checker, and random formulas to compare them on.
#pragma once

#include <random>
#include <vector>

#include "prove/formula.h"
#include "prove/kripke.h"

namespace holt::prove {

// Dyckhoff's contraction-free sequent calculus, with no sharing.
bool NaivelyProvable(Formulas& formulas, std::vector<FormulaId> context, FormulaId goal);

// By the definition of forcing.
bool NaivelyForced(const KripkeModel& model, size_t world, const Formulas& formulas, FormulaId id);

FormulaId RandomFormula(Formulas& formulas, int size, int atoms, std::mt19937& random);

}  // namespace holt::prove
