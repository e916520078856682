// The last pass of reconstruction: binds the variables that a declaration leaves free, and makes
// its expressions permanent.
#pragma once

#include <cstdint>
#include <vector>

#include "lf/terms/expression.h"
#include "lf/terms/signature.h"

namespace holt::lf {

// Collect every expression first; then copy them.
class Abstraction {
 public:
  enum class VacuousPi {
    kMakeArrow,  // As in a declaration, where `{x:A} B` without `x` is a premise.
    kKeep,       // As in a query, where it stays a parameter.
  };

  // Throws Error(kType) at `origin` if the types of the variables depend on each other in a circle.
  Abstraction(const Signature& signature, Origin origin,
              VacuousPi vacuous_pi = VacuousPi::kMakeArrow);

  // `expr`, which is closed, with solved metavariables replaced. Notes the variables in it.
  const Expr* Collect(const Expr* expr);
  // In order of first occurrence, but each after those in its type.
  const std::vector<Variable*>& variables() const { return variables_; }
  // Those that do not hold yet and wait for one of the variables, from the one at `first` on.
  std::vector<const Constraint*> Constraints(size_t first = 0) const;

  // A permanent copy of a result of Collect, whose loose indices are the variables.
  const Expr* Copy(const Expr* collected);
  // The same, with a kPi or a kLambda for each variable.
  const Expr* Close(Form binder, const Expr* collected);

 private:
  // Collect, under the binders of scope_.
  const Expr* Resolve(const Expr* expr);
  const Expr* ResolveMeta(const Expr* meta);
  const Expr* ResolveBinder(const Expr* binder);
  // Adds it to variables_, after those in its type, with that type raised over its context.
  void AddVariable(Variable* variable);
  // Copy, for a place where only the first `variable_count` variables are bound.
  const Expr* CopyUnder(const Expr* collected, uint32_t variable_count);
  // Copy, under the binders of scope_.
  const Expr* MakePermanent(const Expr* expr);
  const Expr* MakeBinderPermanent(const Expr* binder);
  const Expr* PermanentBinder(Form form, Name name, const Expr* domain, const Expr* body);

  const Signature& signature_;
  Store& store_;
  Origin origin_;
  VacuousPi vacuous_pi_;
  // A visit to a node is reused under the same stamp: the whole pass has one for the nodes that
  // mean the same everywhere, and each binder has one for the rest.
  Stamp collect_stamp_;
  Stamp copy_stamp_;
  Stamp scope_stamp_;
  std::vector<Variable*> variables_;
  std::vector<const Expr*> types_;  // Of the variables, closed by their contexts.
  bool types_are_copied_ = false;
  // For each binder entered: in Collect whether it is used, and in Copy its depth in the copy.
  std::vector<uint32_t> scope_;
  uint32_t depth_ = 0;
};

}  // namespace holt::lf
