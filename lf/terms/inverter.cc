#include "lf/terms/inverter.h"

#include <algorithm>
#include <utility>

#include "lf/terms/eta.h"
#include "support/stack.h"

namespace holt::lf {

Inverter::Inverter(Unifier& unifier, const Binding* source, const Binding* target, Exprs variables,
                   bool is_shift, const Variable* solving)
    : unifier_(unifier),
      store_(unifier.store_),
      source_(source),
      target_(target),
      variables_(variables),
      solving_(solving),
      is_shift_(is_shift || variables.empty()) {
  HOLT_ASSERT(variables.size() == DepthOf(target));
  const auto count = static_cast<uint32_t>(variables.size());
  if (is_shift_) {
    lowest_ = count == 0 ? 0 : variables.back()->index();
    unchanged_ = lowest_ == 0 ? count : 0;
    return;
  }
  for (uint32_t i = 0; i < count; ++i) {
    const uint32_t index = variables[i]->index();
    if (index >= table_.size()) table_.resize(index + 1, kNotVariable);
    table_[index] = count - 1 - i;
  }
}

const Expr* Inverter::Solve(Unifier& unifier, const Binding* context, const Expr* pattern,
                            const Expr* expr) {
  if (expr->loose == 0 && !expr->has(Expr::kHasMeta)) return expr;
  const Variable* variable = pattern->variable;
  return Inverter(unifier, context, variable->context, pattern->arguments(),
                  pattern->has(Expr::kShifted), variable)
      .Invert(expr);
}

bool Inverter::Prune(Unifier& unifier, Variable* variable, const Selection& kept,
                     const Variable* solving) {
  HOLT_ASSERT(kept.size() == DepthOf(variable->context));
  Store& store = unifier.store_;
  const auto count = static_cast<uint32_t>(kept.size());
  unifier.work_ += count;
  const auto first_dropped =
      static_cast<uint32_t>(std::find(kept.begin(), kept.end(), false) - kept.begin());
  absl::InlinedVector<const Binding*, 16> inner;
  const Binding* narrow = variable->context;
  for (; DepthOf(narrow) > first_dropped; narrow = narrow->outer) inner.push_back(narrow);

  // The kept variables of a prefix of the old context.
  const auto kept_variables = [&](const Binding* prefix) {
    const uint32_t depth = DepthOf(prefix);
    const Expr** variables = store.NewArray(DepthOf(narrow));
    size_t size = 0;
    for (uint32_t level = 0; level < depth; ++level) {
      if (kept[level]) variables[size++] = store.Bound(depth - 1 - level);
    }
    return Exprs(variables, size);
  };
  const auto narrowed = [&](const Expr* type, const Binding* prefix) {
    if (type->loose == 0) return type;
    return Inverter(unifier, prefix, narrow, kept_variables(prefix), false, solving).Invert(type);
  };
  for (auto binding = inner.rbegin(); binding != inner.rend(); ++binding) {
    if (!kept[(*binding)->depth - 1]) continue;
    const Expr* type = narrowed((*binding)->type, (*binding)->outer);
    if (type == nullptr) return false;
    narrow = store.Extend(narrow, (*binding)->name, type);
  }
  const Expr* type = narrowed(variable->type, variable->context);
  if (type == nullptr) return false;
  Variable* pruned = store.New(Variable{.context = narrow, .type = type, .is_mentioned = true});
  unifier.Assign(variable, store.Meta(pruned, kept_variables(variable->context)));
  return true;
}

uint32_t Inverter::Rename(uint32_t index) const {
  if (index < depth_) return index;
  const uint32_t outer = index - depth_;
  if (is_shift_) return outer - lowest_ < variables_.size() ? index - lowest_ : kNotVariable;
  if (outer >= table_.size() || table_[outer] == kNotVariable) return kNotVariable;
  return table_[outer] + depth_;
}

const Expr* Inverter::Fail(Unifier::Failure failure) {
  if (is_rigid_) unifier_.failure_ = failure;
  return nullptr;
}

const Expr* Inverter::Invert(const Expr* expr) {
  const Expr* unforced = std::exchange(expr, store_.Force(expr));
  if (!expr->has(Expr::kHasMeta) && expr->loose <= depth_ + unchanged_) return expr;
  // This keeps a chain of implicit arguments linear when its far end is still unknown.
  if (unforced->has(Expr::kShifted) && expr->form != Form::kMeta &&
      unforced->loose <= depth_ + unchanged_ && (solving_ == nullptr || !solving_->is_mentioned)) {
    return unforced;
  }
  if (StackIsLow()) return OnFreshStack([&] { return Invert(expr); });
  store_.limits().Poll();
  ++unifier_.work_;
  if (expr->binds()) return InvertBinder(expr);
  return expr->form == Form::kMeta ? InvertMeta(expr) : InvertParts(expr);
}

const Expr* Inverter::InvertBinder(const Expr* binder) {
  const Expr* domain = Invert(binder->domain());
  if (domain == nullptr) return nullptr;
  source_ = store_.Extend(source_, binder->binder(), binder->domain());
  target_ = store_.Extend(target_, binder->binder(), domain);
  ++depth_;
  const Expr* body = Invert(binder->body());
  --depth_;
  source_ = source_->outer;
  target_ = target_->outer;
  if (body == nullptr) return nullptr;
  if (domain == binder->domain() && body == binder->body()) return binder;
  return store_.Binder(binder->form, binder->binder(), domain, body);
}

const Expr* Inverter::InvertParts(const Expr* expr) {
  const bool is_bound = expr->form == Form::kBound;
  const uint32_t index = is_bound ? Rename(expr->index()) : 0;
  if (index == kNotVariable) return Fail(Unifier::Failure::kScope);
  if (is_bound && expr->count == 0) return store_.Bound(index);
  bool failed = false;
  const Expr* result = store_.MapParts(expr, [&](const Expr* part, bool) {
    const Expr* inverted = failed ? nullptr : Invert(part);
    failed = inverted == nullptr;
    return failed ? part : inverted;
  });
  if (failed) return nullptr;
  if (!is_bound || index == expr->index()) return result;
  return store_.Node(Form::kBound, index, result->arguments());
}

const Expr* Inverter::InvertMeta(const Expr* meta) {
  if (meta->variable == solving_) {
    const auto may_discard = [&](const Expr* argument) {
      return argument->form == Form::kLambda && EtaContract(store_, argument) == kNotVariable;
    };
    if (std::ranges::any_of(meta->arguments(), may_discard)) unifier_.failure_is_doubtful_ = true;
    return Fail(Unifier::Failure::kOccurs);
  }
  meta->variable->is_mentioned = true;
  if (meta->has(Expr::kShifted)) {
    if (meta->loose <= depth_ + unchanged_) return meta;
    const uint32_t lowest = meta->loose - meta->count;
    if (is_shift_ && lowest >= depth_ + lowest_ && Rename(meta->loose - 1) != kNotVariable) {
      return store_.ShiftedMeta(meta->variable, lowest - lowest_);
    }
  }
  if (!is_rigid_) return InvertParts(meta);
  const Expr* pattern = unifier_.AsPattern(meta);
  if (pattern == nullptr) {
    is_rigid_ = false;
    const Expr* result = InvertParts(meta);
    is_rigid_ = true;
    return result != nullptr ? result : Defer(meta);
  }
  Selection kept(pattern->count);
  bool keeps_all = true;
  for (size_t i = 0; i < kept.size(); ++i) {
    kept[i] = Rename(pattern->parts[i]->index()) != kNotVariable;
    keeps_all = keeps_all && kept[i];
  }
  if (keeps_all) return InvertParts(pattern);
  return Prune(unifier_, meta->variable, kept, solving_) ? Invert(pattern) : nullptr;
}

// Stands a new metavariable of the target in for `meta`, and postpones their equation.
const Expr* Inverter::Defer(const Expr* meta) {
  const Expr* type = Invert(store_.Substitute(meta->variable->type, meta->arguments()));
  if (type == nullptr) return nullptr;
  if (meta->variable->value != nullptr) return Invert(meta);
  Variable* fresh = store_.New(Variable{.context = target_, .type = type, .is_mentioned = true});
  const size_t count = variables_.size() + depth_;
  const Expr** arguments = store_.NewArray(count);
  for (size_t i = 0; i < count; ++i) {
    arguments[i] =
        store_.Bound(i < variables_.size() ? variables_[i]->index() + depth_ : count - 1 - i);
  }
  unifier_.Postpone(source_, meta, store_.Meta(fresh, {arguments, count}));
  return store_.ShiftedMeta(fresh, 0);
}

}  // namespace holt::lf
