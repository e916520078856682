// A bidirectional type checker for LF. With expressions.h it is all that a checked proof rests on:
// it has no unification, no index and no table, and includes nothing of holt's but support/.
//
// A constant joins the signature only after its type, and its definition if it has one, have been
// checked against the constants before it. To prove a theorem is to define a constant of that type.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/functional/function_ref.h"
#include "proof/kernel/expressions.h"
#include "support/limits.h"

namespace holt::kernel {

class Checker {
 public:
  struct Declaration {
    std::string name;                           // For messages only.
    Expression classifier = Expression::kNone;  // A closed type or kind.
    Expression definition = Expression::kNone;
  };

  explicit Checker(Limits& limits) : store_(limits) {}

  Expressions& store() { return store_; }

  // Returns the new constant. Throws Error(kCertificate), and adds nothing, if the declaration is
  // not well typed.
  Expression Declare(Declaration declaration);
  const Declaration& declaration(Expression constant) const {
    HOLT_ASSERT(IsDeclared(constant));
    return signature_[store_.number(constant)];
  }

  // `classifier` as a Pi, unfolding definitions if need be; kNone if it is not one.
  Expression AsPi(Expression classifier);
  // The classifier of a head that has `classifier`, applied to `arguments`; kNone if they are too
  // many. `visit` sees each argument with the type that it should have, before it is substituted.
  Expression Instantiate(Expression classifier, std::span<const Expression> arguments,
                         absl::FunctionRef<void(Expression argument, Expression type)> visit);

 private:
  // Equal contexts have equal ids.
  enum class ContextId : uint32_t { kEmpty };
  struct Binding {
    Expression type;    // In the context before it.
    ContextId context;  // The one that ends here.
  };

  bool IsDeclared(Expression head) const {
    return store_.form(head) == Form::kConstant && store_.number(head) < signature_.size();
  }
  void Check(Expression expression, Expression classifier);
  Expression Infer(Expression expression);
  Expression InferApplication(Expression application);
  Expression InferSort(Expression classifier);
  void Bind(Expression type);
  ContextId context() const {
    return bindings_.empty() ? ContextId::kEmpty : bindings_.back().context;
  }
  Expression Normalise(Expression expression);
  Expression ContractEta(Expression body);
  [[noreturn]] void Reject(const char* cause, Expression culprit) const;

  Expressions store_;
  std::vector<Declaration> signature_;
  std::string checking_;  // The name of the declaration in hand.
  std::vector<Binding> bindings_;
  absl::flat_hash_map<std::pair<ContextId, Expression>, ContextId> contexts_;
  // What has been inferred, by expression and context. A closed expression is under kEmpty, and
  // is remembered from one declaration to the next.
  using Inferred = absl::flat_hash_map<std::pair<Expression, ContextId>, Expression>;
  Inferred inferred_open_;
  Inferred inferred_closed_;
  absl::flat_hash_map<Expression, Expression> normal_forms_;
};

}  // namespace holt::kernel
