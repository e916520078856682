#include "lf/answers/readback.h"

#include "lf/terms/eta.h"
#include "lf/terms/telescope.h"
#include "support/diagnostic.h"
#include "support/stack.h"

namespace holt::lf {
namespace {

[[noreturn]] void FailIllTyped() {
  throw Error(ErrorCode::kRuntime, "an answer is not a term of the type that it should have");
}

}  // namespace

Readback::Readback(const Signature& signature)
    : signature_(signature),
      store_(signature.store()),
      simple_types_(signature),
      unifier_(signature) {}

void Readback::InferSlots(Term term, const Expr* type) {
  if ((term.summary() & kOpen) != 0) InferSlotsAt(term, simple_types_.Erase(type));
}

const Expr* Readback::Read(Term term, const Expr* type) {
  HOLT_ASSERT(type->loose == 0);
  InferSlots(term, type);
  return ReadAt(term, type, 0);
}

Readback::Slot& Readback::SlotOf(Term term) {
  if (term.slot() >= slots_.size()) slots_.resize(term.slot() + 1);
  Slot& slot = slots_[term.slot()];
  if (slot.erased == nullptr) slot.erased = simple_types_.Unknown();
  return slot;
}

void Readback::InferSlotsAt(Term term, const SimpleType* erased) {
  // A subterm says something only about its slots, or about a simple type that is still unknown.
  if (SimpleTypes::Resolve(erased)->is_ground) {
    if ((term.summary() & kOpen) == 0) return;
    if (term.has_arguments() && term.binders_needed() == 0 && !inferred_.insert(term).second)
      return;
  }
  if (StackIsLow()) return OnFreshStack([&] { InferSlotsAt(term, erased); });
  store_.limits().Poll();
  if (term.is_lambda()) {
    const SimpleType* arrow = simple_types_.AsArrow(erased);
    if (arrow == nullptr) FailIllTyped();
    bound_types_.push_back(arrow->domain);
    InferSlotsAt(term.body(), arrow->next);
    bound_types_.pop_back();
    return;
  }
  const Term head = term.head();
  const SimpleType* function = nullptr;
  if (head.is_slot()) {
    function = SlotOf(head).erased;
  } else if (head.is_bound() && head.index() < bound_types_.size()) {
    function = bound_types_[bound_types_.size() - 1 - head.index()];
  } else if (head.is_constant() && signature_.Contains(head.symbol())) {
    function = simple_types_.OfConstant(signature_[head.symbol()]);
  } else {
    FailIllTyped();
  }
  for (const Term argument : term.spine()) {
    const SimpleType* arrow = simple_types_.AsArrow(function);
    if (arrow == nullptr) FailIllTyped();
    InferSlotsAt(argument, arrow->domain);
    function = arrow->next;
  }
  if (!simple_types_.Unify(function, erased)) FailIllTyped();
}

void Readback::DefaultUnknowns(const SimpleType* erased) {
  if (StackIsLow()) return OnFreshStack([&] { DefaultUnknowns(erased); });
  erased = SimpleTypes::Resolve(erased);
  if (erased->kind == SimpleType::kUnknown) {
    erased->next = SimpleTypes::Type();
    is_ambiguous_ = true;
  } else if (!erased->is_ground) {
    DefaultUnknowns(erased->domain);
    DefaultUnknowns(erased->next);
  }
}

const Expr* Readback::ReadAt(Term term, const Expr* type, uint32_t extra) {
  if (StackIsLow()) return OnFreshStack([&] { return ReadAt(term, type, extra); });
  store_.limits().Poll();
  type = signature_.HeadNormal(type);
  if (type->is_function_type()) {
    const bool is_lambda = term.is_lambda();
    if (is_lambda) levels_.push_back(bindings_.size());
    bindings_.push_back(store_.Extend(context(), type->binder(), type->domain()));
    const Expr* body =
        ReadAt(is_lambda ? term.body() : term, store_.Under(type), is_lambda ? 0 : extra + 1);
    bindings_.pop_back();
    if (is_lambda) levels_.pop_back();
    return store_.Binder(Form::kLambda, type->binder(), type->domain(), body);
  }
  if (extra > 0 || !term.has_arguments()) return ReadAtomic(term, type, extra);
  const std::pair<Term, const Binding*> key(term, term.binders_needed() == 0 ? nullptr : context());
  if (const auto earlier = read_.find(key); earlier != read_.end()) return earlier->second;
  const Expr* result = ReadAtomic(term, type, 0);
  read_.emplace(key, result);
  return result;
}

const Expr* Readback::ReadAtomic(Term term, const Expr* type, uint32_t extra) {
  const Term head = term.head();
  const Expr* head_type = nullptr;
  Variable* variable = nullptr;
  uint32_t index = 0;
  if (head.is_slot()) {
    Slot& slot = SlotOf(head);
    if (slot.variable == nullptr) {
      DefaultUnknowns(slot.erased);
      slot.variable = store_.New(Variable{.type = simple_types_.Refine(slot.erased, nullptr)});
    }
    variable = slot.variable;
    head_type = variable->type;
  } else if (head.is_bound() && head.index() < levels_.size()) {
    const uint32_t level = levels_[levels_.size() - 1 - head.index()];
    index = bindings_.size() - 1 - level;
    head_type = store_.Shift(bindings_[level]->type, index + 1);
  } else if (head.is_constant() && signature_.Contains(head.symbol())) {
    head_type = signature_[head.symbol()].type;
  } else {
    FailIllTyped();
  }

  const Terms spine = term.spine();
  const size_t count = spine.size() + extra;
  const Expr** arguments = store_.NewArray(count);
  Telescope telescope(signature_, head_type, count);
  for (size_t i = 0; i < count; ++i) {
    if (!telescope.TakesArgument()) FailIllTyped();
    const Expr* domain = telescope.Domain();
    arguments[i] = i < spine.size() ? ReadAt(spine[i], domain, 0)
                                    : EtaExpand(signature_, store_.Bound(count - 1 - i), domain);
    telescope.Supply(arguments[i]);
  }
  if (telescope.TakesArgument()) FailIllTyped();
  if (head.is_constant()) return signature_.Use(head.symbol(), {arguments, count});
  if (head.is_bound()) return store_.Apply(store_.Bound(index), {arguments, count});
  // This only finds the indices in the slot's type. Under postponed equations the two may differ.
  unifier_.Unify(context(), telescope.Rest(), type);
  return store_.Free(variable, {arguments, count});
}

}  // namespace holt::lf
