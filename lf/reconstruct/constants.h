// Makes the results of reconstruction into constants.
#pragma once

#include "absl/functional/function_ref.h"
#include "lf/syntax/printer.h"
#include "lf/terms/signature.h"

namespace holt::lf {

// Binds the free variables of `typed` as implicit arguments. Without `typed.expr` the constant is
// only declared. A definition that is not strict becomes an abbreviation. Throws Error(kType) if
// equations are left unsolved, showing them with a printer from `make_printer`.
Constant MakeConstant(const Signature& signature, Name name, Origin origin, Typed typed,
                      absl::FunctionRef<Printer()> make_printer);

}  // namespace holt::lf
