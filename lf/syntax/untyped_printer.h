// Shows a core term in LF's syntax without knowing its type: for traces, errors and postponed
// equations. Binders have no types, nothing is eta-expanded, and a long text is cut off.
#pragma once

#include <string>

#include "absl/container/flat_hash_map.h"
#include "lf/syntax/printer.h"
#include "lf/terms/signature.h"
#include "term/term.h"

namespace holt::lf {

class UntypedPrinter {
 public:
  UntypedPrinter(const Signature& signature, const SymbolTable& symbols, Printer& printer)
      : signature_(signature), symbols_(symbols), store_(signature.store()), printer_(printer) {}

  // Prints `slot` as the printer prints `variable`. Other slots are `_1`, `_2` and so on.
  void Identify(uint32_t slot, Variable* variable) { variables_[Term::Slot(slot)] = variable; }

  // `stored` may have slots, parameters and connectives. A pair is shown as an equation.
  std::string Show(Term stored);

 private:
  const Expr* Convert(Term term);
  const Expr* ConvertQuantifier(Term term);
  const Expr* ConvertHead(Term head);
  std::string NameOf(Term head) const;

  const Signature& signature_;
  const SymbolTable& symbols_;
  Store& store_;
  Printer& printer_;
  absl::flat_hash_map<Term, Variable*> variables_;
  absl::flat_hash_map<Term, const Expr*> converted_;
};

}  // namespace holt::lf
