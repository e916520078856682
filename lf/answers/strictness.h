// Twelf takes a definition only if each of its arguments has a strict occurrence (Pfenning and
// Schürmann): at a rigid place, applied to distinct variables that the body binds.
#pragma once

#include "absl/functional/function_ref.h"
#include "proof/kernel/expressions.h"

namespace holt::lf {

// Whether that holds of the closed `definition`. `is_rigid` says whether a constant keeps its
// arguments. The answer errs towards false.
bool IsStrict(const kernel::Expressions& store, kernel::Expression definition,
              absl::FunctionRef<bool(kernel::Expression constant)> is_rigid);

}  // namespace holt::lf
