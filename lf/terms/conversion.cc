#include "lf/terms/conversion.h"

#include "support/stack.h"

namespace holt::lf {

bool AreConvertible(const Signature& signature, const Expr* left, const Expr* right) {
  if (StackIsLow()) return OnFreshStack([&] { return AreConvertible(signature, left, right); });
  Store& store = signature.store();
  store.limits().Poll();
  left = store.Force(left);
  right = store.Force(right);
  if (left == right) return true;
  if (left->form == Form::kLambda || right->form == Form::kLambda) {
    return AreConvertible(signature, BodyOf(store, left), BodyOf(store, right));
  }
  if (!HaveSameHead(left, right)) {
    return UnfoldTowardsEachOther(signature, left, right) && AreConvertible(signature, left, right);
  }
  for (size_t i = 0; i < left->count; ++i) {
    if (!AreConvertible(signature, left->parts[i], right->parts[i])) return false;
  }
  return true;
}

const Expr* BodyOf(Store& store, const Expr* function) {
  if (function->form == Form::kLambda) return function->body();
  const Expr* variable = store.Bound(0);
  return store.Apply(store.Shift(function, 1), {&variable, 1});
}

bool HaveSameHead(const Expr* left, const Expr* right) {
  if (left->form != right->form || left->count != right->count) return false;
  return left->is_variable() ? left->variable == right->variable : left->id == right->id;
}

bool UnfoldTowardsEachOther(const Signature& signature, const Expr*& left, const Expr*& right) {
  const auto height = [&](const Expr* expr) {
    return expr->form == Form::kConstant ? signature[expr->constant()].height : 0;
  };
  const uint32_t left_height = height(left);
  const uint32_t right_height = height(right);
  if (left_height == 0 && right_height == 0) return false;
  if (left_height >= right_height) left = signature.Unfold(left);
  if (right_height >= left_height) right = signature.Unfold(right);
  return true;
}

}  // namespace holt::lf
