// The loose variables of an expression.
#pragma once

#include <cstddef>
#include <cstdint>

#include "lf/terms/expression.h"
#include "lf/terms/store.h"
#include "support/stack.h"

namespace holt::lf {

// Calls `visit` at each occurrence of a variable beyond the innermost `depth`, with its index
// counted from there.
template <typename Visit>
void ForEachLoose(Store& store, const Expr* expr, uint32_t depth, const Visit& visit) {
  if (expr->loose <= depth) return;
  if (StackIsLow()) return OnFreshStack([&] { ForEachLoose(store, expr, depth, visit); });
  if (expr->form == Form::kBound && expr->index() >= depth) visit(expr->index() - depth);
  store.limits().Poll();
  for (size_t i = 0; i < expr->count; ++i) {
    ForEachLoose(store, expr->parts[i], depth + (i == 1 && expr->binds() ? 1 : 0), visit);
  }
}

}  // namespace holt::lf
