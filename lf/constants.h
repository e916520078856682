// Makes the results of elaboration into constants.
#pragma once

#include "absl/functional/function_ref.h"
#include "lf/abstraction.h"
#include "lf/elaborator.h"
#include "lf/printer.h"
#include "lf/signature.h"

namespace holt::lf {

// Binds the free variables of `typed` as implicit arguments. Without `typed.expr` the constant is
// only declared. A definition that is not strict becomes an abbreviation. Throws Error(kType) if
// equations are left unsolved, showing them with a printer from `make_printer`.
Constant MakeConstant(const Signature& signature, Name name, Origin origin, Typed typed,
                      absl::FunctionRef<Printer()> make_printer);

// Throws Error(kType) at `origin` if equations wait for a variable of `abstraction`.
void RequireSolved(const Abstraction& abstraction, Origin origin,
                   absl::FunctionRef<Printer()> make_printer);

// Whether each argument can be read off the result, and the head is not one of them (Pfenning and
// Schürmann, 1998). `definition` is permanent.
bool IsStrict(Store& store, const Expr* definition);

}  // namespace holt::lf
