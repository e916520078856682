#include "lf/terms/eta.h"

#include "absl/container/inlined_vector.h"
#include "support/stack.h"

namespace holt::lf {

const Expr* EtaExpand(const Signature& signature, const Expr* neutral, const Expr* type) {
  type = signature.HeadNormal(type);
  if (!type->is_function_type()) return neutral;
  if (StackIsLow()) return OnFreshStack([&] { return EtaExpand(signature, neutral, type); });
  Store& store = signature.store();
  absl::InlinedVector<const Expr*, 8> binders;
  for (; type->is_function_type(); type = signature.HeadNormal(store.Under(type))) {
    binders.push_back(type);
  }
  const auto count = static_cast<uint32_t>(binders.size());
  const Expr** variables = store.NewArray(count);
  for (uint32_t i = 0; i < count; ++i) {
    const Expr* domain = signature.HeadNormal(binders[i]->domain());
    variables[i] = store.Bound(count - 1 - i);
    if (domain->is_function_type()) {
      variables[i] = EtaExpand(signature, variables[i], store.Shift(domain, count - i));
    }
  }
  const Expr* result = store.Apply(store.Shift(neutral, count), {variables, count});
  for (uint32_t i = count; i-- > 0;) {
    result = store.Binder(Form::kLambda, binders[i]->binder(), binders[i]->domain(), result);
  }
  return result;
}

uint32_t EtaContract(Store& store, const Expr* expr) {
  if (StackIsLow()) return OnFreshStack([&] { return EtaContract(store, expr); });
  uint32_t lambdas = 0;
  for (expr = store.Force(expr); expr->form == Form::kLambda; expr = store.Force(expr->body())) {
    ++lambdas;
  }
  if (expr->form != Form::kBound || expr->count != lambdas || expr->index() < lambdas) {
    return kNotVariable;
  }
  for (uint32_t i = 0; i < lambdas; ++i) {
    if (EtaContract(store, expr->parts[i]) != lambdas - 1 - i) return kNotVariable;
  }
  return expr->index() - lambdas;
}

}  // namespace holt::lf
