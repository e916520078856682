#include "lf/reconstruct/simple_types.h"

#include <utility>

#include "lf/terms/telescope.h"
#include "support/stack.h"

namespace holt::lf {
namespace {

constexpr SimpleType kTypeSort = {SimpleType::kType, true};
constexpr size_t kLongestText = 400;

}  // namespace

const SimpleType* SimpleTypes::Type() { return &kTypeSort; }

const SimpleType* SimpleTypes::Arrow(const SimpleType* domain, const SimpleType* result,
                                     Lifetime lifetime) {
  domain = Resolve(domain);
  result = Resolve(result);
  const bool is_ground = domain->is_ground && result->is_ground;
  return store_.New(SimpleType{SimpleType::kArrow, is_ground, Symbol::kNone, domain, result},
                    lifetime);
}

const SimpleType* SimpleTypes::Erase(const Expr* type, Lifetime lifetime) {
  if (StackIsLow()) return OnFreshStack([&] { return Erase(type, lifetime); });
  store_.limits().Poll();
  while (type->form == Form::kLambda) type = type->body();
  if (type->form == Form::kType) return Type();
  if (type->is_function_type()) {
    return Arrow(Erase(type->domain(), lifetime), Erase(type->body(), lifetime), lifetime);
  }
  return store_.New(SimpleType{SimpleType::kBase, true, type->constant()}, lifetime);
}

const SimpleType* SimpleTypes::Resolve(const SimpleType* erased) {
  while (erased->kind == SimpleType::kUnknown && erased->next != nullptr) {
    const SimpleType* next = erased->next;
    if (next->kind == SimpleType::kUnknown && next->next != nullptr) erased->next = next->next;
    erased = next;
  }
  return erased;
}

bool SimpleTypes::IsDefined(const SimpleType* erased) const {
  return erased->kind == SimpleType::kBase && signature_[erased->family].definition != nullptr;
}

const SimpleType* SimpleTypes::AsArrow(const SimpleType* erased) {
  erased = Resolve(erased);
  if (erased->kind == SimpleType::kUnknown) return erased->next = Arrow(Unknown(), Unknown());
  while (IsDefined(erased)) erased = Unfold(erased);
  return erased->kind == SimpleType::kArrow ? erased : nullptr;
}

bool SimpleTypes::Unify(const SimpleType* left, const SimpleType* right) {
  left = Resolve(left);
  right = Resolve(right);
  if (left == right) return true;
  if (left->kind == SimpleType::kBase && left->family == right->family) return true;
  if (StackIsLow()) return OnFreshStack([&] { return Unify(left, right); });
  store_.limits().Poll();
  if (left->kind != SimpleType::kUnknown && right->kind == SimpleType::kUnknown)
    std::swap(left, right);
  if (left->kind == SimpleType::kUnknown) {
    if (Occurs(left, right)) return false;
    left->next = right;
    return true;
  }
  // A definition mentions only earlier families, so the later of two is the one to unfold.
  if (IsDefined(left) && (!IsDefined(right) || left->family > right->family)) {
    return Unify(Unfold(left), right);
  }
  if (IsDefined(right)) return Unify(left, Unfold(right));
  return left->kind == SimpleType::kArrow && right->kind == SimpleType::kArrow &&
         Unify(left->domain, right->domain) && Unify(left->next, right->next);
}

bool SimpleTypes::Occurs(const SimpleType* unknown, const SimpleType* erased) {
  erased = Resolve(erased);
  if (erased->is_ground || erased->kind != SimpleType::kArrow) return erased == unknown;
  if (StackIsLow()) return OnFreshStack([&] { return Occurs(unknown, erased); });
  store_.limits().Poll();
  return Occurs(unknown, erased->domain) || Occurs(unknown, erased->next);
}

bool SimpleTypes::IsKnown(const SimpleType* erased) {
  erased = Resolve(erased);
  if (erased->is_ground || erased->kind != SimpleType::kArrow) return erased->is_ground;
  if (StackIsLow()) return OnFreshStack([&] { return IsKnown(erased); });
  store_.limits().Poll();
  return IsKnown(erased->domain) && IsKnown(erased->next);
}

const Expr* SimpleTypes::Refine(const SimpleType* erased, const Binding* context) {
  if (StackIsLow()) return OnFreshStack([&] { return Refine(erased, context); });
  erased = Resolve(erased);
  HOLT_ASSERT(erased->kind != SimpleType::kUnknown);
  if (erased->kind == SimpleType::kType) return store_.Type();
  if (erased->kind == SimpleType::kArrow) {
    const Expr* domain = Refine(erased->domain, context);
    const Expr* body = Refine(erased->next, store_.Extend(context, Name::kNone, domain));
    return store_.Binder(body->loose == 0 ? Form::kArrow : Form::kPi, Name::kNone, domain, body);
  }
  const Constant& family = signature_[erased->family];
  const size_t count = family.arity();
  const Expr** indices = store_.NewArray(count);
  Telescope telescope(signature_, family.type, count);
  for (size_t i = 0; i < count; ++i) {
    indices[i] = NewObject(telescope.Domain(), context);
    telescope.Supply(indices[i]);
  }
  return signature_.Use(erased->family, {indices, count});
}

const Expr* SimpleTypes::NewObject(const Expr* type, const Binding* context) {
  type = signature_.HeadNormal(type);
  if (!type->is_function_type()) return store_.ShiftedMeta(store_.New(Variable{context, type}), 0);
  if (StackIsLow()) return OnFreshStack([&] { return NewObject(type, context); });
  const Binding* inner = store_.Extend(context, type->binder(), type->domain());
  return store_.Binder(Form::kLambda, type->binder(), type->domain(),
                       NewObject(store_.Under(type), inner));
}

std::string SimpleTypes::Print(const SimpleType* erased) const {
  std::string text;
  Write(erased, false, text);
  if (text.size() > kLongestText) text += "...";
  return text;
}

void SimpleTypes::Write(const SimpleType* erased, bool is_domain, std::string& text) const {
  if (text.size() > kLongestText) return;
  if (StackIsLow()) return OnFreshStack([&] { Write(erased, is_domain, text); });
  erased = Resolve(erased);
  if (erased->kind == SimpleType::kArrow) {
    if (is_domain) text += '(';
    Write(erased->domain, true, text);
    if (text.size() <= kLongestText) text += " -> ";
    Write(erased->next, false, text);
    if (is_domain && text.size() <= kLongestText) text += ')';
    return;
  }
  if (erased->kind != SimpleType::kBase) {
    text += erased->kind == SimpleType::kType ? "type" : "_";
    return;
  }
  const Constant& family = signature_[erased->family];
  size_t count = family.arity() - family.implicit;
  if (count > 0 && (family.fixity.is_infix() || family.fixity.kind == Fixity::kPostfix)) {
    text += "_ ";
    --count;
  }
  text += signature_.ShownName(erased->family);
  for (; count > 0; --count) text += " _";
}

}  // namespace holt::lf
