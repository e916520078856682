// A problem as the facts of section 1 of calculus.elf, and the way back from what the table holds.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/program.h"
#include "prove/formula.h"
#include "prove/naming.h"
#include "prove/refutation.h"
#include "term/term.h"

namespace holt::prove {

// The constants that a tabled calculus declares.
struct FactWords {
  // Throws Error(kType), naming `file`, if one is missing.
  FactWords(const SymbolTable& symbols, const std::string& file);

  Symbol t, f, no_literals, more_literals, forced, unforced, no_clauses, more_clauses;
  Symbol clause, later, problem, watch, given, enter, proves, leave;
};

// A name is the number of its formula, as an integer.
class Facts {
 public:
  // What a fact says: a `clause` is the nogood that `move` justifies.
  struct Meaning {
    std::vector<Literal> literals;
    Move move;
    const Part* later = nullptr;
  };

  // Adds the facts to `program`.
  Facts(const Formulas& formulas, const Naming& naming, Logic logic, const FactWords& words,
        Program& program);

  const FactWords& words() const { return words_; }
  const Naming& naming() const { return naming_; }
  const Formulas& formulas() const { return formulas_; }
  Goal Question() const { return {question_}; }

  // Null unless it is a `clause` or a `later`.
  const Meaning* MeaningOf(ClauseId clause) const {
    const auto known = meanings_.find(clause);
    return known == meanings_.end() ? nullptr : &known->second;
  }
  // Of a stored term; nothing if it is not one.
  std::optional<FormulaId> ReadName(Term name) const;
  std::optional<Literal> ReadAssumption(Term assumption) const;

 private:
  struct Clause {
    Term number;
    Term literals;
  };

  void AddLater(const Part& part, Logic logic);
  void AddClause(Literal guard, const std::vector<Literal>& others, const Move& move);
  ClauseId AddFact(Symbol family, std::initializer_list<Term> arguments);
  Term Write(Literal literal);
  Term Write(const std::vector<Literal>& literals);
  Term Write(const std::vector<Clause>& clauses);

  const Formulas& formulas_;
  const Naming& naming_;
  const FactWords& words_;
  Program& program_;
  Interner& terms_;
  std::vector<Clause> clauses_;
  std::vector<std::vector<Clause>> watches_;  // By literal.
  absl::flat_hash_map<ClauseId, Meaning> meanings_;
  Term question_;
};

}  // namespace holt::prove
