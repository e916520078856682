// A signature, as the independent checker sees it. A constant is translated and checked when it is
// first needed, after those that it mentions, so the cost is that of the part that proofs use.
#pragma once

#include "absl/container/flat_hash_map.h"
#include "lf/terms/signature.h"
#include "proof/kernel/checker.h"

namespace holt::lf {

class CheckedSignature {
 public:
  explicit CheckedSignature(const Signature& signature)
      : signature_(signature), checker_(signature.store().limits()) {}

  const Signature& signature() const { return signature_; }
  kernel::Checker& checker() { return checker_; }

  // Throws Error(kCertificate) if `symbol` is not a constant of LF, or the checker rejects it.
  kernel::Expression ConstantOf(Symbol symbol);
  // kNone for a constant that is not the signature's, such as a lemma.
  Symbol SymbolOf(kernel::Expression constant) const;

  // `expr` is permanent.
  kernel::Expression Import(const Expr* expr);

 private:
  kernel::Expression Translate(const Expr* expr);

  const Signature& signature_;
  kernel::Checker checker_;
  absl::flat_hash_map<Symbol, kernel::Expression> constants_;
  absl::flat_hash_map<kernel::Expression, Symbol> symbols_;
  absl::flat_hash_map<const Expr*, kernel::Expression> shared_;
};

}  // namespace holt::lf
