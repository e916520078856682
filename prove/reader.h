// Reads propositional formulas. It throws Error: kSyntax, kType, or kUnsupported for what is beyond
// propositional logic.
#pragma once

#include <string>

#include "absl/container/flat_hash_map.h"
#include "prove/formula.h"
#include "prove/lexer.h"
#include "support/limits.h"
#include "support/source.h"

namespace holt::prove {

enum class Dialect {
  kFree,     // As people type formulas, with the usual precedences.
  kUntyped,  // TPTP's fof and cnf.
  kTyped,    // TPTP's tff and thf: also `=` and `!=` between formulas, and `(&) @ p @ q`.
};

// What TPTP declares a symbol to be: of the type $o, or of any other.
enum class Sort { kBoolean, kOther };
using Sorts = absl::flat_hash_map<std::string, Sort>;

// Reads from the current token, and stops before the first that cannot continue the formula. A
// symbol that `sorts` lacks is an atom, except beside `=`, where TPTP makes it an individual.
FormulaId ReadSubformula(Lexer& lexer, Dialect dialect, const Sorts& sorts, Formulas& formulas);

// A whole text that is one formula of the free dialect.
Problem ReadFormula(const SourceFile& source, Limits& limits);

}  // namespace holt::prove
