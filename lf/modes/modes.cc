#include "lf/modes/modes.h"

#include <algorithm>
#include <utility>

#include "absl/container/inlined_vector.h"
#include "lf/terms/eta.h"
#include "support/stack.h"

namespace holt::lf {

std::optional<ModeFault> ModeChecker::Check(const Expr* clause) {
  HOLT_ASSERT(clause->has(Expr::kPermanent) && clause->loose == 0);
  locals_.clear();
  scope_.clear();
  grounded_.clear();
  binders_.clear();
  path_.clear();
  CheckClause(clause);
  return std::exchange(fault_, std::nullopt);
}

void ModeChecker::Enter(Status status, Name name) {
  scope_.push_back(locals_.next_id());
  locals_.push_back({status, name});
}

bool ModeChecker::CheckClause(const Expr* clause) {
  if (StackIsLow()) return OnFreshStack([&] { return CheckClause(clause); });
  const size_t first_binder = binders_.size();
  const size_t outer_scope = scope_.size();
  const LocalId first_local = locals_.next_id();
  for (; clause->is_function_type(); clause = clause->body()) {
    binders_.push_back(clause);
    if (clause->binds()) Enter(Status::kFree, clause->binder());
  }
  const LocalId end_local = locals_.next_id();
  const ModeDeclaration* declaration = Lookup(clause);
  if (declaration == nullptr) return false;
  AssumeGround(clause, *declaration, Mode::kInput);

  // Premises run from the head outwards.
  while (binders_.size() > first_binder) {
    const Expr* binder = binders_.back();
    binders_.pop_back();
    if (binder->binds()) {
      scope_.pop_back();
      continue;
    }
    path_.push_back(binders_.size() - first_binder);
    if (!CheckGoal(binder->domain())) return false;
    path_.pop_back();
  }

  for (LocalId local = first_local; local != end_local; local = After(local))
    scope_.push_back(local);
  const bool holds = RequireGround(clause, *declaration, Mode::kOutput);
  scope_.resize(outer_scope);
  return holds;
}

bool ModeChecker::CheckGoal(const Expr* goal) {
  const size_t outer_scope = scope_.size();
  for (uint32_t position = 0; goal->is_function_type(); goal = goal->body(), ++position) {
    if (goal->binds()) {
      Enter(Status::kParameter, goal->binder());
      continue;
    }
    const size_t grounded = grounded_.size();
    path_.push_back(position);
    if (!CheckClause(goal->domain())) return false;
    path_.pop_back();
    // The assumption may never be used.
    for (; grounded_.size() > grounded; grounded_.pop_back()) {
      locals_[grounded_.back()].status = Status::kFree;
    }
  }
  const ModeDeclaration* declaration = Lookup(goal);
  if (declaration == nullptr || !RequireGround(goal, *declaration, Mode::kInput)) return false;
  AssumeGround(goal, *declaration, Mode::kOutput);
  scope_.resize(outer_scope);
  return true;
}

const ModeDeclaration* ModeChecker::Lookup(const Expr* atom) {
  store_.limits().Poll();
  const auto found = table_.find(atom->constant());
  HOLT_ASSERT(found == table_.end() || found->second.modes.size() == atom->count);
  if (found != table_.end()) return &found->second;
  fault_ = ModeFault{ModeFault::kNoMode, path_, atom};
  return nullptr;
}

bool ModeChecker::RequireGround(const Expr* atom, const ModeDeclaration& declaration, Mode mode) {
  // From the last argument back, so that one which the user wrote is blamed if there is any.
  for (size_t i = atom->count; i-- > 0;) {
    if (declaration.modes[i] != mode) continue;
    if (const Local* free = FindFree(atom->parts[i])) {
      fault_ =
          ModeFault{mode == Mode::kInput ? ModeFault::kInputNotGround : ModeFault::kOutputNotGround,
                    path_, atom, i, free->name};
      return false;
    }
  }
  return true;
}

const ModeChecker::Local* ModeChecker::FindFree(const Expr* term) {
  if (term->loose == 0) return nullptr;
  if (StackIsLow()) return OnFreshStack([&] { return FindFree(term); });
  store_.limits().Poll();
  if (term->form == Form::kLambda) {
    Enter(Status::kParameter, term->binder());
    const Local* free = FindFree(term->body());
    scope_.pop_back();
    return free;
  }
  if (term->form == Form::kBound) {
    const Local& local = locals_[LocalAt(term->index())];
    if (local.status == Status::kFree) return &local;
  }
  for (size_t i = term->count; i-- > 0;) {
    if (const Local* free = FindFree(term->parts[i])) return free;
  }
  return nullptr;
}

void ModeChecker::AssumeGround(const Expr* atom, const ModeDeclaration& declaration, Mode mode) {
  for (size_t i = 0; i < atom->count; ++i) {
    if (declaration.modes[i] == mode) AssumeGround(atom->parts[i]);
  }
}

// A ground term grounds only the variables that unification is sure to solve.
void ModeChecker::AssumeGround(const Expr* term) {
  if (term->loose == 0) return;
  if (StackIsLow()) return OnFreshStack([&] { AssumeGround(term); });
  store_.limits().Poll();
  if (term->form == Form::kLambda) {
    Enter(Status::kParameter, term->binder());
    AssumeGround(term->body());
    scope_.pop_back();
    return;
  }
  if (term->form == Form::kBound) {
    const LocalId local = LocalAt(term->index());
    if (locals_[local].status == Status::kFree && IsPattern(term)) {
      locals_[local].status = Status::kGround;
      grounded_.push_back(local);
    }
    if (locals_[local].status != Status::kParameter) return;
  }
  for (const Expr* argument : term->arguments()) AssumeGround(argument);
}

bool ModeChecker::IsPattern(const Expr* application) {
  absl::InlinedVector<uint32_t, 8> indices;
  for (const Expr* argument : application->arguments()) {
    const uint32_t index = EtaContract(store_, argument);
    if (index >= application->index() || locals_[LocalAt(index)].status != Status::kParameter) {
      return false;
    }
    indices.push_back(index);
  }
  std::sort(indices.begin(), indices.end());
  return std::adjacent_find(indices.begin(), indices.end()) == indices.end();
}

}  // namespace holt::lf
