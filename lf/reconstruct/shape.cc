#include "lf/reconstruct/shape.h"

#include <utility>

#include "lf/terms/telescope.h"
#include "support/stack.h"

namespace holt::lf {
namespace {

constexpr Shape kTypeShape = {Shape::kType, true};
constexpr size_t kLongestText = 400;

}  // namespace

const Shape* Shapes::Type() { return &kTypeShape; }

const Shape* Shapes::Arrow(const Shape* domain, const Shape* result, Lifetime lifetime) {
  domain = Resolve(domain);
  result = Resolve(result);
  const bool is_ground = domain->is_ground && result->is_ground;
  return store_.New(Shape{Shape::kArrow, is_ground, Symbol::kNone, domain, result}, lifetime);
}

const Shape* Shapes::Erase(const Expr* type, Lifetime lifetime) {
  if (StackIsLow()) return OnFreshStack([&] { return Erase(type, lifetime); });
  store_.limits().Poll();
  while (type->form == Form::kLambda) type = type->body();
  if (type->form == Form::kType) return Type();
  if (type->is_function_type()) {
    return Arrow(Erase(type->domain(), lifetime), Erase(type->body(), lifetime), lifetime);
  }
  return store_.New(Shape{Shape::kFamily, true, type->constant()}, lifetime);
}

const Shape* Shapes::Resolve(const Shape* shape) {
  while (shape->kind == Shape::kUnknown && shape->next != nullptr) {
    const Shape* next = shape->next;
    if (next->kind == Shape::kUnknown && next->next != nullptr) shape->next = next->next;
    shape = next;
  }
  return shape;
}

bool Shapes::IsDefined(const Shape* shape) const {
  return shape->kind == Shape::kFamily && signature_[shape->family].definition != nullptr;
}

const Shape* Shapes::AsArrow(const Shape* shape) {
  shape = Resolve(shape);
  if (shape->kind == Shape::kUnknown) return shape->next = Arrow(Unknown(), Unknown());
  while (IsDefined(shape)) shape = Unfold(shape);
  return shape->kind == Shape::kArrow ? shape : nullptr;
}

bool Shapes::Unify(const Shape* left, const Shape* right) {
  left = Resolve(left);
  right = Resolve(right);
  if (left == right) return true;
  if (left->kind == Shape::kFamily && left->family == right->family) return true;
  if (StackIsLow()) return OnFreshStack([&] { return Unify(left, right); });
  store_.limits().Poll();
  if (left->kind != Shape::kUnknown && right->kind == Shape::kUnknown) std::swap(left, right);
  if (left->kind == Shape::kUnknown) {
    if (Occurs(left, right)) return false;
    left->next = right;
    return true;
  }
  // A definition mentions only earlier families, so the later of two is the one to unfold.
  if (IsDefined(left) && (!IsDefined(right) || left->family > right->family)) {
    return Unify(Unfold(left), right);
  }
  if (IsDefined(right)) return Unify(left, Unfold(right));
  return left->kind == Shape::kArrow && right->kind == Shape::kArrow &&
         Unify(left->domain, right->domain) && Unify(left->next, right->next);
}

bool Shapes::Occurs(const Shape* unknown, const Shape* shape) {
  shape = Resolve(shape);
  if (shape->is_ground || shape->kind != Shape::kArrow) return shape == unknown;
  if (StackIsLow()) return OnFreshStack([&] { return Occurs(unknown, shape); });
  store_.limits().Poll();
  return Occurs(unknown, shape->domain) || Occurs(unknown, shape->next);
}

bool Shapes::IsKnown(const Shape* shape) {
  shape = Resolve(shape);
  if (shape->is_ground || shape->kind != Shape::kArrow) return shape->is_ground;
  if (StackIsLow()) return OnFreshStack([&] { return IsKnown(shape); });
  store_.limits().Poll();
  return IsKnown(shape->domain) && IsKnown(shape->next);
}

const Expr* Shapes::Refine(const Shape* shape, const Binding* context) {
  if (StackIsLow()) return OnFreshStack([&] { return Refine(shape, context); });
  shape = Resolve(shape);
  if (shape->kind == Shape::kType) return store_.Type();
  if (shape->kind == Shape::kArrow) {
    const Expr* domain = Refine(shape->domain, context);
    const Expr* body = Refine(shape->next, store_.Extend(context, Name::kNone, domain));
    return store_.Binder(body->loose == 0 ? Form::kArrow : Form::kPi, Name::kNone, domain, body);
  }
  const Constant& family = signature_[shape->family];
  const size_t count = family.arity();
  const Expr** indices = store_.NewArray(count);
  Telescope telescope(signature_, family.type, count);
  for (size_t i = 0; i < count; ++i) {
    indices[i] = NewObject(telescope.Domain(), context);
    telescope.Supply(indices[i]);
  }
  return signature_.Use(shape->family, {indices, count});
}

const Expr* Shapes::NewObject(const Expr* type, const Binding* context) {
  type = signature_.Expose(type);
  if (!type->is_function_type()) return store_.MetaOnRun(store_.New(Variable{context, type}), 0);
  if (StackIsLow()) return OnFreshStack([&] { return NewObject(type, context); });
  const Binding* inner = store_.Extend(context, type->binder(), type->domain());
  return store_.Binder(Form::kLambda, type->binder(), type->domain(),
                       NewObject(store_.Under(type), inner));
}

std::string Shapes::Print(const Shape* shape) const {
  std::string text;
  Write(shape, false, text);
  if (text.size() > kLongestText) text += "...";
  return text;
}

void Shapes::Write(const Shape* shape, bool is_domain, std::string& text) const {
  if (text.size() > kLongestText) return;
  if (StackIsLow()) return OnFreshStack([&] { Write(shape, is_domain, text); });
  shape = Resolve(shape);
  if (shape->kind == Shape::kArrow) {
    if (is_domain) text += '(';
    Write(shape->domain, true, text);
    if (text.size() <= kLongestText) text += " -> ";
    Write(shape->next, false, text);
    if (is_domain && text.size() <= kLongestText) text += ')';
    return;
  }
  if (shape->kind != Shape::kFamily) {
    text += shape->kind == Shape::kType ? "type" : "_";
    return;
  }
  const Constant& family = signature_[shape->family];
  size_t count = family.arity() - family.implicit;
  if (count > 0 && (family.fixity.is_infix() || family.fixity.kind == Fixity::kPostfix)) {
    text += "_ ";
    --count;
  }
  text += signature_.ShownName(shape->family);
  for (; count > 0; --count) text += " _";
}

}  // namespace holt::lf
