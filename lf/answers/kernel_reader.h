// Reads the kernel's terms as expressions, so that they can be printed in Twelf's syntax.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "lf/answers/checked_signature.h"
#include "lf/answers/typed_answer.h"
#include "proof/check.h"

namespace holt::lf {

// It infers nothing: each theorem has its type. Results are scratch and eta-long, and good for
// printing only, since `type` stands for each implicit argument, which may be far larger than all
// that is printed.
class KernelReader {
 public:
  explicit KernelReader(CheckedSignature& checked);

  // What is read afterwards may cite it.
  TypedAnswer::Lemma ReadLemma(const CheckedLemma& lemma);

  // Makes free variables of the binders of a query's theorem, and returns them. They are those that
  // `by_slot` has, where it has any. The two methods below are about this theorem, and require it.
  std::vector<Variable*> Open(const Theorem& theorem, std::span<Variable* const> by_slot);
  const Expr* ReadGoal();
  const Expr* ReadProof();

 private:
  using Expression = kernel::Expression;
  struct Local {
    Expression type;
    Variable* free = nullptr;  // Null if it is bound.
    uint32_t bound_depth = 0;  // How many of the locals up to this one the result binds.
  };
  struct NamedLemma {
    Variable* variable;
    bool is_strict;
  };

  const Expr* Type(Expression type);
  const Expr* Object(Expression term, Expression type);
  const Expr* Atomic(Expression term);
  void Bind(Expression type, bool is_visible);
  uint32_t bound_depth() const { return locals_.empty() ? 0 : locals_.back().bound_depth; }

  CheckedSignature& checked_;
  kernel::Expressions& terms_;
  Store& store_;
  absl::flat_hash_map<Expression, NamedLemma> lemmas_;
  std::vector<Local> locals_;
  Expression goal_ = Expression::kNone;
  Expression proof_ = Expression::kNone;
};

}  // namespace holt::lf
