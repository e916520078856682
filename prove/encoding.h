// The terms that pass between holt and a calculus that declares `decide`: sections 1 and 2 of
// examples/tableau.elf.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/program.h"
#include "prove/formula.h"
#include "prove/kripke.h"
#include "prove/naming.h"
#include "prove/refutation.h"
#include "term/term.h"

namespace holt::prove {

// The constants that such a calculus declares.
struct Vocabulary {
  // Throws Error(kType), naming `file`, if one is missing.
  Vocabulary(const SymbolTable& symbols, const std::string& file);

  std::array<Symbol, 8> digits;
  Symbol here, zero, successor, forced, unforced, no_literals, more_literals;
  Symbol some, later, no_parts, more_parts, intuitionistic, classical, decide;
  Symbol closed, demand, weaken, middle, aim, by, cut, right;
  Symbol forces, no_worlds, more_worlds, theorem, countermodel;
};

// The readers take stored terms, and refuse what the calculus cannot have been given.
class Encoding {
 public:
  Encoding(const Formulas& formulas, const Naming& naming, const Vocabulary& words,
           Interner& terms);

  // A call of `decide`, whose one slot is the verdict.
  Goal Question(Logic logic);

  Refutation ReadRefutation(Term rule) const;
  KripkeModel ReadModel(Term world) const;

 private:
  struct Reading {
    Refutation refutation;
    absl::flat_hash_map<Term, NogoodId> rules;
  };

  NogoodId ReadRule(Term rule, Reading& reading) const;
  MoveId ReadDerivation(Term derivation, Reading& reading) const;
  FormulaId ReadName(Term name) const;
  Literal ReadLiteral(Term literal) const;
  std::vector<Literal> ReadLiterals(Term list) const;
  DemandId ReadDemand(Term number) const;
  Term Numeral(size_t value, uint32_t digits);
  size_t ReadNumeral(Term numeral, size_t bound) const;
  Term Write(Literal literal);
  Term Write(const std::vector<Literal>& literals);
  Term Write(const Part& part);

  const Formulas& formulas_;
  const Naming& naming_;
  const Vocabulary& words_;
  Interner& terms_;
  uint32_t name_digits_;
  IdVector<FormulaId, Term> names_;  // Null for a formula without a name.
};

}  // namespace holt::prove
