#include "lf/terms/unifier.h"

#include <utility>

#include "absl/container/inlined_vector.h"
#include "lf/terms/conversion.h"
#include "lf/terms/eta.h"
#include "lf/terms/inverter.h"
#include "support/stack.h"

namespace holt::lf {

bool Unifier::Extend(const Binding* context, const Expr* left, const Expr* right) {
  if (left == right) return true;
  const Mark start = mark();
  awake_.clear();
  failure_ = Failure::kClash;
  failure_is_doubtful_ = false;
  bool holds = Equate(context, left, right);
  while (holds && !awake_.empty()) {
    const Constraint* constraint = awake_.back();
    awake_.pop_back();
    holds = Equate(constraint->context, constraint->left, constraint->right);
  }
  if (!holds) Undo(start);
  return holds;
}

void Unifier::Undo(Mark mark) {
  HOLT_ASSERT(mark.changes <= trail_.size());
  for (; trail_.size() > mark.changes; trail_.pop_back()) {
    trail_.back().variable->value = nullptr;
    trail_.back().variable->waiting = trail_.back().waiting;
  }
  postponed_ = mark.postponed;
}

bool Unifier::Retry(Mark mark) {
  for (size_t before = SIZE_MAX; postponed_ > mark.postponed && postponed_ < before;) {
    before = postponed_;
    for (size_t i = mark.changes, end = trail_.size(); i < end; ++i) {
      Variable* variable = trail_[i].variable;
      if (variable->waiting == nullptr) continue;
      trail_.push_back({variable, variable->waiting});
      for (const Constraint* constraint = std::exchange(variable->waiting, nullptr);
           constraint != nullptr; constraint = constraint->next) {
        --postponed_;
        if (!Extend(constraint->context, constraint->left, constraint->right)) return false;
      }
    }
  }
  return true;
}

bool Unifier::Equate(const Binding* context, const Expr* left, const Expr* right) {
  if (left == right) return true;
  if (StackIsLow()) return OnFreshStack([&] { return Equate(context, left, right); });
  store_.limits().Poll();
  ++work_;
  left = store_.Force(left);
  right = store_.Force(right);
  if (left == right) return true;
  if (left->form == Form::kLambda || right->form == Form::kLambda) {
    const Expr* lambda = left->form == Form::kLambda ? left : right;
    return Equate(store_.Extend(context, lambda->binder(), lambda->domain()), BodyOf(store_, left),
                  BodyOf(store_, right));
  }
  if (left->form == Form::kMeta || right->form == Form::kMeta) {
    return EquateFlexible(context, left, right);
  }
  return EquateRigid(context, left, right);
}

bool Unifier::EquateRigid(const Binding* context, const Expr* left, const Expr* right) {
  if (left->is_function_type() && right->is_function_type()) {
    if (!Equate(context, left->domain(), right->domain())) return false;
    if (!left->binds() && !right->binds()) return Equate(context, left->body(), right->body());
    return Equate(store_.Extend(context, left->binder(), left->domain()), store_.Under(left),
                  store_.Under(right));
  }
  if (!HaveSameHead(left, right)) {
    return UnfoldTowardsEachOther(signature_, left, right) && Equate(context, left, right);
  }
  for (size_t i = 0; i < left->count; ++i) {
    if (!Equate(context, left->parts[i], right->parts[i])) return false;
  }
  return true;
}

bool Unifier::EquateFlexible(const Binding* context, const Expr* left, const Expr* right) {
  if (left->form != Form::kMeta) std::swap(left, right);
  const bool both_flexible = right->form == Form::kMeta;
  if (both_flexible && left->variable == right->variable) {
    return EquateInstances(context, left, right);
  }
  const Expr* pattern = AsPattern(left);
  const Expr* other = right;
  if (pattern == nullptr && both_flexible) {
    pattern = AsPattern(right);
    other = left;
  }
  if (pattern == nullptr) {
    Postpone(context, left, right);
    return true;
  }
  const Expr* value = Inverter::Solve(*this, context, pattern, other);
  if (value != nullptr) Assign(pattern->variable, value);
  return value != nullptr;
}

bool Unifier::EquateInstances(const Binding* context, const Expr* left, const Expr* right) {
  if (left->has(Expr::kShifted) && right->has(Expr::kShifted) && left->loose == right->loose)
    return true;
  const Expr* left_pattern = AsPattern(left);
  const Expr* right_pattern = AsPattern(right);
  if (left_pattern == nullptr || right_pattern == nullptr) {
    if (!AreConvertible(signature_, left, right)) Postpone(context, left, right);
    return true;
  }
  Inverter::Selection kept(left->count);
  bool keeps_all = true;
  for (size_t i = 0; i < left->count; ++i) {
    kept[i] = left_pattern->parts[i]->index() == right_pattern->parts[i]->index();
    keeps_all = keeps_all && kept[i];
  }
  return keeps_all || Inverter::Prune(*this, left->variable, kept, nullptr);
}

const Expr* Unifier::AsPattern(const Expr* meta) {
  if (meta->has(Expr::kShifted)) return meta;
  absl::InlinedVector<bool, 64> seen(meta->loose);
  const Expr** variables = store_.NewArray(meta->count);
  for (size_t i = 0; i < meta->count; ++i) {
    const uint32_t index = EtaContract(store_, meta->parts[i]);
    if (index == kNotVariable || seen[index]) return nullptr;
    seen[index] = true;
    variables[i] = store_.Bound(index);
  }
  return store_.Meta(meta->variable, {variables, meta->count});
}

void Unifier::Postpone(const Binding* context, const Expr* flexible, const Expr* other) {
  HOLT_ASSERT(flexible->form == Form::kMeta && flexible->variable->value == nullptr);
  ++postponed_;
  Variable& variable = *flexible->variable;
  trail_.push_back({&variable, variable.waiting});
  variable.waiting = store_.New(Constraint{context, flexible, other, variable.waiting});
}

void Unifier::Assign(Variable* variable, const Expr* value) {
  HOLT_ASSERT(variable->value == nullptr && value->loose <= DepthOf(variable->context));
  variable->value = value;
  trail_.push_back({variable, variable->waiting});
  for (const Constraint* constraint = std::exchange(variable->waiting, nullptr);
       constraint != nullptr; constraint = constraint->next) {
    awake_.push_back(constraint);
    --postponed_;
  }
}

}  // namespace holt::lf
