// Prints what the checker has accepted, in Twelf's syntax.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "lf/answers/checked_signature.h"
#include "lf/answers/readback.h"
#include "lf/syntax/printer.h"
#include "proof/check.h"

namespace holt::lf {

// Uses the scratch of the signature's store.
class ProofPrinter {
 public:
  ProofPrinter(CheckedSignature& checked, Printer& printer);

  // `lemma1 : A = M.`, or an %abbrev where Twelf would not take that. What is printed afterwards
  // may cite it.
  std::string Definition(const CheckedLemma& lemma);

  // Makes free variables of the binders of a query's theorem, and returns them. They are those of
  // `readback`, where it has any. The two methods below are about this theorem.
  std::vector<Variable*> Open(const Theorem& theorem, const Readback* readback);
  // With a quantifier for each of those variables.
  std::string Statement();
  std::string Proof();

 private:
  using Expression = kernel::Expression;
  struct Local {
    Expression type;
    Variable* free = nullptr;  // Null if it is bound.
    uint32_t bound_depth = 0;  // How many of the locals up to this one the printer binds.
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
  Printer& printer_;
  absl::flat_hash_map<Expression, NamedLemma> lemmas_;
  uint32_t last_lemma_number_ = 0;
  std::vector<Local> locals_;
  Expression goal_ = Expression::kNone;
  Expression proof_ = Expression::kNone;
};

}  // namespace holt::lf
