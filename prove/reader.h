// Reads propositional problems. Both readers throw Error: kSyntax, or kUnsupported for what is
// beyond propositional logic.
#pragma once

#include "prove/formula.h"
#include "support/limits.h"
#include "support/source.h"

namespace holt::prove {

// The goal is that the axioms, conjoined, imply the conjectures, or falsehood if there are none.
Problem ReadTptp(const SourceFile& source, Limits& limits);

// One formula, with the usual precedences.
Problem ReadFormula(const SourceFile& source, Limits& limits);

}  // namespace holt::prove
