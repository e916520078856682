// The part of pattern unification that moves an expression into the context of a metavariable:
// the occurs check, the scope check and pruning.
#pragma once

#include <cstdint>

#include "absl/container/inlined_vector.h"
#include "lf/terms/expression.h"
#include "lf/terms/unifier.h"

namespace holt::lf {

class Inverter {
 public:
  // One flag for each binding of a context, outermost first.
  using Selection = absl::InlinedVector<bool, 64>;

  // The value for the metavariable of `pattern` that makes it equal `expr`, or null. Both live in
  // `context`. May prune other metavariables and postpone equations.
  static const Expr* Solve(Unifier& unifier, const Binding* context, const Expr* pattern,
                           const Expr* expr);
  // Solves `variable` by a new one that sees only the `kept` bindings. Fails if a type needs one
  // of the others, or mentions `solving`.
  static bool Prune(Unifier& unifier, Variable* variable, const Selection& kept,
                    const Variable* solving);

 private:
  // `variables` are distinct bare variables of `source`, one for each binding of `target`.
  Inverter(Unifier& unifier, const Binding* source, const Binding* target, Exprs variables,
           bool is_shift, const Variable* solving);

  // For source |- expr, returns N with target |- N and N[variables] = expr; null if there is none.
  const Expr* Invert(const Expr* expr);
  const Expr* InvertBinder(const Expr* binder);
  const Expr* InvertParts(const Expr* expr);
  const Expr* InvertMeta(const Expr* meta);
  const Expr* Defer(const Expr* meta);
  // The index in the target for an index in the source, or kNotVariable.
  uint32_t Rename(uint32_t index) const;
  const Expr* Fail(Unifier::Failure failure);

  Unifier& unifier_;
  Store& store_;
  const Binding* source_;
  const Binding* target_;
  Exprs variables_;
  const Variable* solving_;
  bool is_shift_;
  uint32_t lowest_ = 0;                      // Of `variables_`, if they are a shift.
  absl::InlinedVector<uint32_t, 32> table_;  // Otherwise, the target index for each source index.
  uint32_t unchanged_ = 0;                   // Indices below this, past `depth_`, stay as they are.
  uint32_t depth_ = 0;                       // Binders entered.
  // Off among the arguments of a metavariable, which may yet discard them.
  bool is_rigid_ = true;
};

}  // namespace holt::lf
