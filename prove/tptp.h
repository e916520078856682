// Reads a propositional TPTP problem: its annotated formulas, type declarations and includes.
#pragma once

#include "prove/formula.h"
#include "support/limits.h"
#include "support/source.h"

namespace holt::prove {

// The goal is that the axioms, conjoined, imply the conjectures, or falsehood if there are none.
// An included file is looked for beside the one that names it, and then under $TPTP. Throws Error
// as prove/reader.h does, or with kFile for an include that cannot be followed.
Problem ReadTptp(const SourceFile& source, Limits& limits);

}  // namespace holt::prove
