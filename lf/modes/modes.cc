#include "lf/modes/modes.h"

#include <algorithm>
#include <utility>

#include "absl/container/inlined_vector.h"
#include "lf/terms/eta.h"
#include "support/stack.h"

namespace holt::lf {

std::optional<ModeFault> ModeChecker::Check(const Expr* clause) {
  entries_.clear();
  scope_.clear();
  grounded_.clear();
  binders_.clear();
  path_.clear();
  CheckClause(clause);
  return std::exchange(fault_, std::nullopt);
}

void ModeChecker::Enter(Status status, Name name) {
  scope_.push_back(entries_.size());
  entries_.push_back({status, name});
}

bool ModeChecker::CheckClause(const Expr* clause) {
  if (StackIsLow()) return OnFreshStack([&] { return CheckClause(clause); });
  const size_t first_binder = binders_.size();
  const size_t outer_scope = scope_.size();
  const auto first_entry = static_cast<uint32_t>(entries_.size());
  for (; clause->is_function_type(); clause = clause->body()) {
    binders_.push_back(clause);
    if (clause->binds()) Enter(Status::kFree, clause->binder());
  }
  const size_t variable_count = scope_.size() - outer_scope;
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

  for (uint32_t i = 0; i < variable_count; ++i) scope_.push_back(first_entry + i);
  const bool holds = RequireGround(clause, *declaration, Mode::kOutput);
  scope_.resize(outer_scope);
  return holds;
}

bool ModeChecker::CheckGoal(const Expr* goal) {
  const size_t outer_scope = scope_.size();
  for (uint32_t position = 0; goal->is_function_type(); goal = goal->body(), ++position) {
    if (goal->binds()) {
      Enter(Status::kUniversal, goal->binder());
      continue;
    }
    const size_t grounded = grounded_.size();
    path_.push_back(position);
    if (!CheckClause(goal->domain())) return false;
    path_.pop_back();
    // The assumption may never be used.
    for (; grounded_.size() > grounded; grounded_.pop_back()) {
      entries_[grounded_.back()].status = Status::kFree;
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
  if (found != table_.end()) return &found->second;
  fault_ = ModeFault{ModeFault::kNoMode, path_, atom};
  return nullptr;
}

bool ModeChecker::RequireGround(const Expr* atom, const ModeDeclaration& declaration, Mode mode) {
  // From the last argument back, so that one which the user wrote is blamed if there is any.
  for (size_t i = atom->count; i-- > 0;) {
    if (declaration.modes[i] != mode) continue;
    if (const Entry* free = FindFree(atom->parts[i])) {
      fault_ =
          ModeFault{mode == Mode::kInput ? ModeFault::kInputNotGround : ModeFault::kOutputNotGround,
                    path_, atom, i, free->name};
      return false;
    }
  }
  return true;
}

const ModeChecker::Entry* ModeChecker::FindFree(const Expr* term) {
  if (term->loose == 0) return nullptr;
  if (StackIsLow()) return OnFreshStack([&] { return FindFree(term); });
  store_.limits().Poll();
  if (term->form == Form::kLambda) {
    Enter(Status::kUniversal, term->binder());
    const Entry* free = FindFree(term->body());
    scope_.pop_back();
    return free;
  }
  if (term->form == Form::kBound) {
    const Entry& entry = entries_[EntryOf(term->index())];
    if (entry.status == Status::kFree) return &entry;
  }
  for (size_t i = term->count; i-- > 0;) {
    if (const Entry* free = FindFree(term->parts[i])) return free;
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
    Enter(Status::kUniversal, term->binder());
    AssumeGround(term->body());
    scope_.pop_back();
    return;
  }
  if (term->form == Form::kBound) {
    const uint32_t entry = EntryOf(term->index());
    if (entries_[entry].status == Status::kFree && IsPattern(term)) {
      entries_[entry].status = Status::kGround;
      grounded_.push_back(entry);
    }
    if (entries_[entry].status != Status::kUniversal) return;
  }
  for (const Expr* argument : term->arguments()) AssumeGround(argument);
}

bool ModeChecker::IsPattern(const Expr* application) {
  absl::InlinedVector<uint32_t, 8> indices;
  for (const Expr* argument : application->arguments()) {
    const uint32_t index = EtaContract(store_, argument);
    if (index >= application->index() || entries_[EntryOf(index)].status != Status::kUniversal) {
      return false;
    }
    indices.push_back(index);
  }
  std::sort(indices.begin(), indices.end());
  return std::adjacent_find(indices.begin(), indices.end()) == indices.end();
}

}  // namespace holt::lf
