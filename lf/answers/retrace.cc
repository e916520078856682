#include "lf/answers/retrace.h"

#include "lf/terms/telescope.h"
#include "support/stack.h"

namespace holt::lf {

const Expr* Retracer::Retrace(const Expr* goal, const Expr* proof) {
  const Expr* result = Prove(goal, proof);
  return unifier_.postponed() == 0 ? result : nullptr;
}

const Expr* Retracer::Prove(const Expr* goal, const Expr* proof) {
  if (StackIsLow()) return OnFreshStack([&] { return Prove(goal, proof); });
  if (!goal->is_function_type()) return work() > budget_ ? nullptr : Backchain(goal, proof);
  bindings_.push_back(store_.Extend(context(), goal->binder(), goal->domain()));
  const Expr* body = Prove(store_.Under(goal), proof->body());
  bindings_.pop_back();
  if (body == nullptr) return nullptr;
  return store_.Binder(Form::kLambda, goal->binder(), goal->domain(), body);
}

const Expr* Retracer::Backchain(const Expr* goal, const Expr* proof) {
  const Expr* clause = nullptr;
  if (proof->form == Form::kConstant) {
    clause = signature_[proof->constant()].type;
  } else if (proof->form == Form::kBound) {
    const uint32_t index = proof->index();
    clause = store_.Shift(bindings_[bindings_.size() - 1 - index]->type, index + 1);
  } else {
    return nullptr;  // The goal is a defined family that means a function type.
  }
  const size_t count = proof->count;
  const Expr** arguments = store_.NewArray(count);
  const Expr** premises = store_.NewArray(count);
  Telescope telescope(signature_, clause, count);
  for (size_t i = 0; i < count; ++i) {
    if (!telescope.TakesArgument()) return nullptr;
    const bool is_premise = telescope.binder()->form == Form::kArrow;
    premises[i] = is_premise ? telescope.Domain() : nullptr;
    arguments[i] = is_premise ? nullptr : shapes_.NewObject(telescope.Domain(), context());
    telescope.Supply(arguments[i]);
  }
  if (!unifier_.Unify(context(), telescope.Rest(), goal)) return nullptr;
  for (size_t i = count; i-- > 0;) {
    if (premises[i] != nullptr) arguments[i] = Prove(premises[i], proof->parts[i]);
    if (arguments[i] == nullptr) return nullptr;
  }
  return store_.Rebuild(proof, {arguments, count});
}

}  // namespace holt::lf
