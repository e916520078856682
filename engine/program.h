// A program in the clause language of term/symbols.h. Clauses are compiled when first called.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "engine/builtin.h"
#include "support/limits.h"
#include "term/interner.h"
#include "term/symbols.h"
#include "term/term.h"

namespace holt {

// Clauses are numbered from 0 in the order they were added.
enum class ClauseId : uint32_t {};

// A closed goal. Its slots, numbered from 0, are the variables whose values make an answer.
struct Goal {
  Term formula;
  std::vector<Symbol> variable_families;  // One for each slot; kNone where there are no types.
};

// How the clauses of a constant are run, at every arity.
struct PredicateTraits {
  bool tabled = false;
  // Only the first solution of a call is taken.
  bool deterministic = false;
  // Bit i is set if argument i is matched against heads, not unified with them.
  uint64_t inputs = 0;
  bool occurs_check = true;
  Effect effect = Effect::kNone;
  Builtin builtin = nullptr;
  void* builtin_data = nullptr;
};

class Predicates;

// Change a program only while no Search on it exists.
class Program {
 public:
  explicit Program(Limits& limits);
  ~Program();

  SymbolTable& symbols() { return symbols_; }
  const SymbolTable& symbols() const { return symbols_; }
  Interner& terms() { return terms_; }
  Limits& limits() const { return terms_.limits(); }

  // `formula` is a closed clause D whose slots are its variables. It is tried after the earlier
  // clauses of its predicate. `name` is the constant that stands for it in a proof, if any.
  // Throws Error(kRuntime) if its head is not a constant, possibly applied.
  ClauseId AddClause(Term formula, Symbol name = Symbol::kNone);
  size_t clause_count() const { return clauses_.size(); }
  Term formula(ClauseId id) const { return clauses_[static_cast<size_t>(id)].formula; }
  Symbol name(ClauseId id) const { return clauses_[static_cast<size_t>(id)].name; }

  const PredicateTraits& traits(Symbol predicate) const;
  bool has_tabled_predicate() const { return has_tabled_predicate_; }
  void SetTraits(Symbol predicate, const PredicateTraits& traits);
  void DefineBuiltin(Symbol predicate, Builtin builtin, void* data = nullptr,
                     Effect effect = Effect::kNone);

  // Whether a term of family `outer` can contain one of family `inner`. Strengthening asks it about
  // variables and parameters; it must hold where the two are the same. Without it, anything can.
  using Subordination = std::function<bool(Symbol inner, Symbol outer)>;
  void SetSubordination(Subordination relation) { subordination_ = std::move(relation); }
  bool MayContain(Symbol outer, Symbol inner) const {
    return outer == Symbol::kNone || inner == Symbol::kNone || !subordination_ ||
           subordination_(inner, outer);
  }

  // Shows a stored term, which may have slots and parameters, in the user's syntax: for errors,
  // traces and reports.
  using Printer = std::function<std::string(Term)>;
  void SetPrinter(Printer printer) { printer_ = std::move(printer); }
  std::string Show(Term stored) const;

  // The compiled form, for the machine.
  Predicates& predicates() { return *predicates_; }

 private:
  struct Clause {
    Term formula;
    Symbol name;
  };

  SymbolTable symbols_;
  Interner terms_;
  std::vector<Clause> clauses_;
  std::vector<PredicateTraits> traits_;  // By symbol; may be shorter than the symbol table.
  bool has_tabled_predicate_ = false;
  Subordination subordination_;
  Printer printer_;
  std::unique_ptr<Predicates> predicates_;
};

}  // namespace holt
