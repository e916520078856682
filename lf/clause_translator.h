// Translates types to the clause language of the core, and objects to its terms.
//
// A kPi is kTypedPi and a kArrow is kImplies, in clauses as in goals. Defined objects are
// unfolded, defined families are not, and the types of binders are dropped. A predicate's clauses
// are added when a goal can first reach them, so a development that is only checked pays nothing
// here.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/program.h"
#include "lf/terms/expression.h"
#include "lf/terms/signature.h"

namespace holt::lf {

// Use it only while the program has no Search. Expressions are permanent, and their loose indices
// stay loose.
class ClauseTranslator {
 public:
  ClauseTranslator(const Signature& signature, Program& program)
      : signature_(signature), program_(program) {}

  // Also brings into the program every clause that `type` can reach as a goal.
  Term TranslateGoal(const Expr* type);
  Term TranslateObject(const Expr* object);
  // A goal that unifies two objects.
  Term TranslateEquation(const Expr* left, const Expr* right);
  void NoteNewClause(Symbol predicate);

  // Whether a defined object was unfolded in anything translated so far.
  bool has_unfolded() const { return !definitions_.empty(); }
  bool HasReached(Symbol predicate) const { return predicates_.Get(predicate).is_reached; }

 private:
  struct Predicate {
    bool is_reached = false;
    bool is_pending = false;
    uint32_t translated = 0;  // How many of its clauses are in the program.
  };

  Term TranslateType(const Expr* type);
  Term TranslateHead(const Expr* application);
  Term TranslateApplication(const Expr* application);

  const Signature& signature_;
  Program& program_;
  Symbol equality_ = Symbol::kNone;  // A built-in, once it is needed.
  DenseMap<Symbol, Predicate> predicates_;
  std::vector<Symbol> pending_;
  std::vector<Term> arguments_;
  absl::flat_hash_map<Symbol, Term> definitions_;
  absl::flat_hash_map<const Expr*, Term> shared_;
};

// `term` with its loose indices replaced by `values`, outermost first.
Term InstantiateVariables(Program& program, Term term, Terms values);

}  // namespace holt::lf
