#include "lf/metatheory/splitter.h"

#include <algorithm>

#include "lf/terms/eta.h"
#include "lf/terms/inverter.h"
#include "lf/terms/telescope.h"
#include "support/stack.h"

namespace holt::lf {
namespace {

// Past lambdas and solved variables, with no substitution. A constant at the head is the true one.
const Expr* Peek(const Expr* term) {
  while (true) {
    if (term->form == Form::kLambda) {
      term = term->body();
    } else if (term->form == Form::kMeta && term->variable->value != nullptr) {
      term = term->variable->value;
    } else {
      return term;
    }
  }
}

}  // namespace

bool MayUnify(const Signature& signature, const Expr* left, const Expr* right) {
  left = Peek(left);
  if (left->form != Form::kConstant) return true;
  right = Peek(right);
  if (right->form != Form::kConstant) return true;
  if (left->id != right->id) return signature.CanUnfold(left) || signature.CanUnfold(right);
  if (StackIsLow()) return OnFreshStack([&] { return MayUnify(signature, left, right); });
  signature.store().limits().Poll();
  for (size_t i = std::min(left->count, right->count); i-- > 0;) {
    if (!MayUnify(signature, left->parts[i], right->parts[i])) return false;
  }
  return true;
}

const Expr* Splitter::NewVariable(const Expr* type, const Binding* context, Name name) {
  type = signature_.HeadNormal(type);
  if (type->is_function_type()) {
    if (StackIsLow()) return OnFreshStack([&] { return NewVariable(type, context, name); });
    const Binding* inner = store_.Extend(context, type->binder(), type->domain());
    return store_.Binder(Form::kLambda, type->binder(), type->domain(),
                         NewVariable(store_.Under(type), inner, name));
  }
  Variable* variable =
      store_.New(Variable{.context = context, .type = type, .name = name, .is_mentioned = true});
  const Expr* term = store_.ShiftedMeta(variable, 0);
  if (context == nullptr) return term;
  Inverter::Selection kept(context->depth);
  bool keeps_all = true;
  for (const Binding* binding = context; binding != nullptr; binding = binding->outer) {
    const Symbol family = theory_.FamilyOf(binding->type);
    kept[binding->depth - 1] = family != Symbol::kNone && theory_.IsBelow(family, type->constant());
    keeps_all = keeps_all && kept[binding->depth - 1];
  }
  if (keeps_all) return term;
  const Unifier::Mark mark = unifier_.mark();
  if (!Inverter::Prune(unifier_, variable, kept, nullptr) ||
      unifier_.postponed() != mark.postponed) {
    unifier_.Undo(mark);
  }
  return store_.Force(term);
}

Exprs Splitter::NewInstance(const Block& block) {
  const Expr** instance = store_.NewArray(1 + block.some_count);
  instance[0] =
      store_.ShiftedMeta(store_.New(Variable{.type = store_.Type(), .is_mentioned = true}), 0);
  Telescope telescope(signature_, block.binders, block.some_count);
  for (size_t i = 1; i <= block.some_count; ++i) {
    instance[i] = NewVariable(telescope.Domain(), nullptr);
    telescope.Supply(instance[i]);
  }
  return {instance, 1 + block.some_count};
}

const Expr* Splitter::TypeOf(const BlockParameter& parameter, Exprs instance) {
  const Block& block = *parameter.block;
  Telescope telescope(signature_, block.binders, block.some_count + parameter.entry);
  for (const Expr* value : instance.subspan(1)) telescope.Supply(value);
  for (size_t entry = 0; entry < parameter.entry; ++entry) {
    telescope.Supply(store_.Free(&block.parameters[entry], instance));
  }
  return telescope.Domain();
}

Splitter::Outcome Splitter::Unify(const Binding* context, Exprs left, Exprs right) {
  HOLT_ASSERT(left.size() == right.size());
  const Unifier::Mark mark = unifier_.mark();
  bool holds = true;
  for (size_t i = 0; holds && i < left.size(); ++i) {
    holds = left[i] == nullptr || unifier_.Extend(context, left[i], right[i]);
  }
  holds = holds && unifier_.Retry(mark);
  if (holds && unifier_.postponed() == mark.postponed) return Outcome::kSolved;
  unifier_.Undo(mark);
  return holds || unifier_.failure_is_doubtful() ? Outcome::kStuck : Outcome::kClash;
}

bool Splitter::ForEachCase(Variable* variable, absl::FunctionRef<bool()> visit) {
  HOLT_ASSERT(variable->value == nullptr && variable->type->form == Form::kConstant);
  const Symbol family = variable->type->constant();
  const auto try_parameter = [&](const Expr* head, const Expr* type) {
    return TryHead(variable, head, type, MakeConstructor(Symbol::kNone, type), visit);
  };
  for (const Constructor& constructor : theory_.ConstructorsOf(family)) {
    if (theory_.takes_shortcuts() &&
        !MayUnify(signature_, constructor.conclusion, variable->type)) {
      continue;
    }
    const Attempt attempt(*this);
    const Constant& constant = signature_[constructor.symbol];
    if (!TryHead(variable, constant.leaf, constant.type, constructor, visit)) return false;
  }
  uint32_t index = 0;
  for (const Binding* local = variable->context; local != nullptr; local = local->outer, ++index) {
    if (theory_.FamilyOf(local->type) != family) continue;
    const Attempt attempt(*this);
    if (!try_parameter(store_.Bound(index), store_.Shift(local->type, index + 1))) return false;
  }
  for (const Block* block : world_) {
    for (BlockParameter& parameter : block->parameters) {
      if (signature_[parameter.predicate].declared_family != family) continue;
      const Attempt attempt(*this);
      const Exprs instance = NewInstance(*block);
      if (!try_parameter(store_.Free(&parameter, instance), TypeOf(parameter, instance))) {
        return false;
      }
    }
  }
  return true;
}

bool Splitter::TryHead(Variable* variable, const Expr* head, const Expr* type,
                       const Constructor& constructor, absl::FunctionRef<bool()> visit) {
  if (signature_.CanUnfold(constructor.conclusion)) {
    type = Unfolded(type);
    return TryHead(variable, head, type, MakeConstructor(constructor.symbol, type), visit);
  }
  const std::span<const Expr*> found(store_.NewArray(constructor.quantifiers),
                                     constructor.quantifiers);
  std::ranges::fill(found, nullptr);
  if (theory_.takes_shortcuts()) ReadOff(constructor.conclusion, variable->type, found);

  size_t arity = 0;
  for (const Expr* rest = type; rest->is_function_type(); rest = rest->body()) ++arity;
  const Expr** arguments = store_.NewArray(arity);
  Telescope telescope(signature_, type, constructor.quantifiers);
  for (size_t i = 0, unbound = constructor.quantifiers; i < arity; ++i) {
    arguments[i] = telescope.binder()->binds() ? found[--unbound] : nullptr;
    if (arguments[i] == nullptr) arguments[i] = NewVariable(telescope.Domain(), variable->context);
    telescope.Supply(arguments[i]);
  }
  Outcome outcome =
      Unify(variable->context, telescope.Rest()->arguments(), variable->type->arguments());
  if (outcome == Outcome::kSolved) {
    const Expr* term = store_.Apply(head, {arguments, arity});
    if (variable->value == nullptr) {
      unifier_.Instantiate(variable, term);
    } else {  // It was pruned, as part of the type of another variable.
      const Expr* pruned = store_.ShiftedMeta(variable, 0);
      outcome = Unify(variable->context, {&pruned, 1}, {&term, 1});
    }
  }
  return outcome == Outcome::kSolved ? visit() : outcome == Outcome::kClash;
}

void Splitter::ReadOff(const Expr* pattern, const Expr* term, std::span<const Expr*> values) {
  if (pattern->loose == 0) return;
  if (pattern->form != Form::kConstant) {
    const uint32_t index = EtaContract(store_, pattern);
    if (index < values.size() && values[index] == nullptr) values[index] = term;
    return;
  }
  if (StackIsLow()) return OnFreshStack([&] { ReadOff(pattern, term, values); });
  store_.limits().Poll();
  term = store_.Force(term);
  if (term->form != Form::kConstant || term->id != pattern->id) return;
  for (size_t i = 0; i < std::min(pattern->count, term->count); ++i) {
    ReadOff(pattern->parts[i], term->parts[i], values);
  }
}

const Expr* Splitter::Unfolded(const Expr* type) {
  if (StackIsLow()) return OnFreshStack([&] { return Unfolded(type); });
  type = signature_.HeadNormal(type);
  if (!type->is_function_type()) return type;
  return store_.Binder(type->form, type->binder(), type->domain(), Unfolded(type->body()));
}

}  // namespace holt::lf
