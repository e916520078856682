#include "lf/modes/modes.h"

#include <algorithm>
#include <utility>

#include "absl/container/inlined_vector.h"
#include "lf/terms/eta.h"
#include "lf/terms/occurrences.h"
#include "support/stack.h"

namespace holt::lf {

std::optional<ModeFault> ModeChecker::Check(const Expr* clause, Outside outside) {
  HOLT_ASSERT(clause->has(Expr::kPermanent) &&
              clause->loose <= outside.ground + outside.parameters);
  locals_.clear();
  scope_.clear();
  grounded_.clear();
  binders_.clear();
  path_.clear();
  for (uint32_t i = 0; i < outside.ground; ++i) Enter(Status::kUnique, Name::kNone);
  for (uint32_t i = 0; i < outside.parameters; ++i) Enter(Status::kParameter, Name::kNone);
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
  AssumeGround(clause, *declaration, Mode::kInput, Status::kUnique);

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
  const bool holds = RequireGround(clause, *declaration, Mode::kOutput) &&
                     RequireGround(clause, *declaration, Mode::kUniqueOutput);
  scope_.resize(outer_scope);
  return holds;
}

bool ModeChecker::CheckGoal(const Expr* goal) {
  const size_t outer_scope = scope_.size();
  const ModeDeclaration* declaration = Find(Signature::TargetOf(goal));
  // Whether the goal has unique outputs, and the clause determines its context and its inputs.
  bool is_determined =
      declaration != nullptr && std::ranges::count(declaration->modes, Mode::kUniqueOutput) > 0;
  for (uint32_t position = 0; goal->is_function_type(); goal = goal->body(), ++position) {
    is_determined = is_determined && FindAmbiguous(goal->domain()) == nullptr;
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
      locals_[grounded_.back().first].status = grounded_.back().second;
    }
  }
  if (declaration == nullptr) return Lookup(goal) != nullptr;
  if (!RequireGround(goal, *declaration, Mode::kInput)) return false;
  for (size_t i = 0; is_determined && i < goal->count; ++i) {
    is_determined =
        declaration->modes[i] != Mode::kInput || FindAmbiguous(goal->parts[i]) == nullptr;
  }
  AssumeGround(goal, *declaration, Mode::kUniqueOutput,
               is_determined ? Status::kUnique : Status::kAmbiguous);
  AssumeGround(goal, *declaration, Mode::kOutput, Status::kAmbiguous);
  scope_.resize(outer_scope);
  return true;
}

const ModeDeclaration* ModeChecker::Find(Symbol family) const {
  store_.limits().Poll();
  const auto found = table_.find(family);
  return found == table_.end() ? nullptr : &found->second;
}

const ModeDeclaration* ModeChecker::Lookup(const Expr* atom) {
  const ModeDeclaration* declaration = Find(atom->constant());
  HOLT_ASSERT(declaration == nullptr || declaration->modes.size() == atom->count);
  if (declaration != nullptr) return declaration;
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
    if (mode != Mode::kUniqueOutput) continue;
    if (const Local* ambiguous = FindAmbiguous(atom->parts[i])) {
      fault_ = ModeFault{ModeFault::kOutputNotUnique, path_, atom, i, ambiguous->name};
      return false;
    }
  }
  return true;
}

const ModeChecker::Local* ModeChecker::FindAmbiguous(const Expr* expr) {
  const Local* found = nullptr;
  ForEachLoose(store_, expr, 0, [&](uint32_t index) {
    const Local& local = locals_[LocalAt(index)];
    if (local.status == Status::kFree || local.status == Status::kAmbiguous) found = &local;
  });
  return found;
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

void ModeChecker::AssumeGround(const Expr* atom, const ModeDeclaration& declaration, Mode mode,
                               Status status) {
  for (size_t i = 0; i < atom->count; ++i) {
    if (declaration.modes[i] == mode) AssumeGround(atom->parts[i], status);
  }
}

// A ground term grounds only the variables that unification is sure to solve.
void ModeChecker::AssumeGround(const Expr* term, Status status) {
  if (term->loose == 0) return;
  if (StackIsLow()) return OnFreshStack([&] { AssumeGround(term, status); });
  store_.limits().Poll();
  if (term->form == Form::kLambda) {
    Enter(Status::kParameter, term->binder());
    AssumeGround(term->body(), status);
    scope_.pop_back();
    return;
  }
  if (term->form == Form::kBound) {
    const LocalId local = LocalAt(term->index());
    Status& known = locals_[local].status;
    if (known != Status::kParameter) {
      if (known < status && IsPattern(term)) {
        grounded_.emplace_back(local, std::exchange(known, status));
      }
      return;
    }
  }
  for (const Expr* argument : term->arguments()) AssumeGround(argument, status);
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
