// Eta-expansion, and its inverse on variables.
#pragma once

#include <cstdint>

#include "lf/terms/expression.h"
#include "lf/terms/signature.h"

namespace holt::lf {

// `neutral`, which has `type`, with a lambda for each argument that it lacks.
const Expr* EtaExpand(const Signature& signature, const Expr* neutral, const Expr* type);

// The index of the variable that `expr` is an eta-expansion of, or kNotVariable.
inline constexpr uint32_t kNotVariable = UINT32_MAX;
uint32_t EtaContract(Store& store, const Expr* expr);

}  // namespace holt::lf
