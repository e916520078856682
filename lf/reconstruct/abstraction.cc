#include "lf/reconstruct/abstraction.h"

#include <utility>

#include "lf/terms/conversion.h"
#include "support/stack.h"

namespace holt::lf {
namespace {

constexpr uint32_t kPending = UINT32_MAX;

}  // namespace

Abstraction::Abstraction(const Signature& signature, Origin origin, VacuousPi vacuous_pi)
    : signature_(signature),
      store_(signature.store()),
      origin_(origin),
      vacuous_pi_(vacuous_pi),
      collect_stamp_(store_.NewStamp()),
      copy_stamp_(store_.NewStamp()),
      scope_stamp_(collect_stamp_) {}

const Expr* Abstraction::Collect(const Expr* expr) {
  HOLT_ASSERT(expr->loose == 0 && !types_are_copied_);
  return Resolve(expr);
}

const Expr* Abstraction::Resolve(const Expr* expr) {
  expr = store_.Force(expr);
  if (expr->loose == 0 && !expr->has(Expr::kInherited)) return expr;
  if (expr->form == Form::kBound) scope_[scope_.size() - 1 - expr->index()] = 1;
  const bool is_variable = expr->is_variable();
  if (expr->count == 0 && !is_variable) return expr;
  const Stamp stamp = expr->loose == 0 ? collect_stamp_ : scope_stamp_;
  if (expr->stamp == stamp) return expr->copy;
  if (StackIsLow()) return OnFreshStack([&] { return Resolve(expr); });
  store_.limits().Poll();
  if (is_variable) AddVariable(expr->variable);
  if (expr->form == Form::kMeta && !expr->has(Expr::kShifted)) return ResolveMeta(expr);
  const Expr* result =
      expr->binds() ? ResolveBinder(expr)
                    : store_.MapParts(expr, [&](const Expr* part, bool) { return Resolve(part); });
  if (!is_variable && !expr->has(Expr::kPermanent)) {
    expr->stamp = stamp;
    expr->copy = result;
  }
  return result;
}

// From the last argument back, which puts implicit arguments in Twelf's order.
const Expr* Abstraction::ResolveMeta(const Expr* meta) {
  const Expr** arguments = store_.NewArray(meta->count);
  for (size_t i = meta->count; i-- > 0;) arguments[i] = Resolve(meta->parts[i]);
  return store_.Meta(meta->variable, {arguments, meta->count});
}

const Expr* Abstraction::ResolveBinder(const Expr* binder) {
  const Expr* domain = Resolve(binder->domain());
  const Stamp outer_stamp = std::exchange(scope_stamp_, store_.NewStamp());
  scope_.push_back(0);
  const Expr* body = Resolve(binder->body());
  const bool is_vacuous = scope_.back() == 0 && binder->form == Form::kPi;
  scope_.pop_back();
  scope_stamp_ = outer_stamp;
  if (!is_vacuous && domain == binder->domain() && body == binder->body()) return binder;
  const Expr* result = store_.Binder(binder->form, binder->binder(), domain, body);
  if (is_vacuous && vacuous_pi_ == VacuousPi::kMakeArrow) result->flags |= Expr::kVacuous;
  return result;
}

void Abstraction::AddVariable(Variable* variable) {
  if (variable->stamp == collect_stamp_) {
    if (variable->position != kPending) return;
    throw Error(ErrorCode::kType, "the type of a free variable would depend on the variable itself",
                origin_.place());
  }
  variable->stamp = collect_stamp_;
  variable->position = kPending;
  const Expr* type = variable->type;
  for (const Binding* binding = variable->context; binding != nullptr; binding = binding->outer) {
    type = store_.Binder(Form::kPi, binding->name, binding->type, type);
  }
  type = Resolve(type);
  variable->position = variables_.size();
  variables_.push_back(variable);
  types_.push_back(type);
}

std::vector<const Constraint*> Abstraction::Constraints(size_t first) const {
  std::vector<const Constraint*> constraints;
  for (const Variable* variable : std::span(variables_).subspan(first)) {
    for (const Constraint* next = variable->waiting; next != nullptr; next = next->next) {
      if (!AreConvertible(signature_, next->left, next->right)) constraints.push_back(next);
    }
  }
  return constraints;
}

const Expr* Abstraction::Copy(const Expr* collected) {
  return CopyUnder(collected, variables_.size());
}

const Expr* Abstraction::Close(Form binder, const Expr* collected) {
  HOLT_ASSERT(binder == Form::kPi || binder == Form::kLambda);
  if (!std::exchange(types_are_copied_, true)) {
    for (size_t i = 0; i < types_.size(); ++i) types_[i] = CopyUnder(types_[i], i);
  }
  const Expr* closed = Copy(collected);
  for (size_t i = types_.size(); i-- > 0;) {
    closed = PermanentBinder(binder, variables_[i]->name, types_[i], closed);
  }
  return closed;
}

const Expr* Abstraction::CopyUnder(const Expr* collected, uint32_t variable_count) {
  depth_ = variable_count;
  scope_stamp_ = store_.NewStamp();
  return MakePermanent(collected);
}

const Expr* Abstraction::MakePermanent(const Expr* expr) {
  if (expr->loose == 0 && expr->has(Expr::kPermanent)) {
    expr->flags |= Expr::kShared;
    return expr;
  }
  const bool is_variable = expr->is_variable();
  HOLT_ASSERT(!is_variable || expr->variable->stamp == collect_stamp_);
  Form form = expr->form;
  uint32_t id = expr->id;
  if (is_variable || form == Form::kBound) {
    const uint32_t level = is_variable ? expr->variable->position : scope_[scope_.size() - 1 - id];
    id = depth_ - 1 - level;
    if (expr->count == 0) return store_.Bound(id);
    form = Form::kBound;
  }
  const bool is_closed = expr->loose == 0 && !expr->has(Expr::kHasMeta | Expr::kHasFree);
  const Stamp stamp = is_closed ? copy_stamp_ : scope_stamp_;
  if (expr->stamp == stamp) {
    expr->copy->flags |= Expr::kShared;
    return expr->copy;
  }
  if (StackIsLow()) return OnFreshStack([&] { return MakePermanent(expr); });
  const Expr* result = nullptr;
  if (expr->binds()) {
    result = MakeBinderPermanent(expr);
  } else {
    const Expr** parts = store_.NewArray(expr->count, Lifetime::kPermanent);
    for (size_t i = 0; i < expr->count; ++i) parts[i] = MakePermanent(expr->parts[i]);
    result = store_.Node(form, id, {parts, expr->count}, Lifetime::kPermanent);
  }
  if (!is_variable && !expr->has(Expr::kPermanent)) {
    expr->stamp = stamp;
    expr->copy = result;
  }
  return result;
}

const Expr* Abstraction::MakeBinderPermanent(const Expr* binder) {
  const Expr* domain = MakePermanent(binder->domain());
  const bool is_vacuous = binder->has(Expr::kVacuous);
  const Stamp outer_stamp = std::exchange(scope_stamp_, store_.NewStamp());
  scope_.push_back(depth_);
  if (!is_vacuous) ++depth_;
  const Expr* body = MakePermanent(binder->body());
  depth_ = scope_.back();
  scope_.pop_back();
  scope_stamp_ = outer_stamp;
  return PermanentBinder(is_vacuous ? Form::kArrow : binder->form, binder->binder(), domain, body);
}

const Expr* Abstraction::PermanentBinder(Form form, Name name, const Expr* domain,
                                         const Expr* body) {
  const Expr** parts = store_.NewArray(2, Lifetime::kPermanent);
  parts[0] = domain;
  parts[1] = body;
  return store_.Node(form, static_cast<uint32_t>(name), {parts, 2}, Lifetime::kPermanent);
}

}  // namespace holt::lf
