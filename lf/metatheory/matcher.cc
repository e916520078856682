#include "lf/metatheory/matcher.h"

#include <algorithm>
#include <utility>

#include "absl/container/inlined_vector.h"
#include "lf/terms/conversion.h"
#include "lf/terms/eta.h"
#include "support/stack.h"

namespace holt::lf {
namespace {

bool IsFlexible(const Expr* pattern, uint32_t depth) {
  return pattern->form == Form::kBound && pattern->index() >= depth;
}

}  // namespace

Matcher::Outcome Matcher::Match(const Expr* pattern, Exprs goal, uint32_t depth,
                                std::vector<Variable*>& candidates) {
  HOLT_ASSERT(pattern->count == goal.size());
  const size_t earlier = candidates.size();
  // The arguments that were written come last, and are the likeliest to clash.
  for (size_t i = goal.size(); i-- > 0;) {
    if (goal[i] == nullptr || Compare(pattern->parts[i], goal[i], depth, candidates)) continue;
    candidates.resize(earlier);
    return Outcome::kClash;
  }
  return candidates.size() == earlier && SolveAll(pattern, goal, depth) ? Outcome::kMatch
                                                                        : Outcome::kOpen;
}

bool Matcher::Compare(const Expr* pattern, const Expr* term, uint32_t depth,
                      std::vector<Variable*>& candidates) {
  const Expr* body = pattern;
  uint32_t inner = depth;
  for (; body->form == Form::kLambda; body = body->body()) ++inner;
  // The value of a metavariable grows with each split, so it must not ask for one.
  if (IsFlexible(body, inner) || body->form == Form::kMeta) return true;
  if (StackIsLow()) return OnFreshStack([&] { return Compare(pattern, term, depth, candidates); });
  store_.limits().Poll();
  term = store_.Force(term);
  if (pattern->form == Form::kLambda || term->form == Form::kLambda) {
    return Compare(BodyOf(store_, pattern), BodyOf(store_, term), depth + 1, candidates);
  }
  if (term->form == Form::kMeta) {
    candidates.push_back(term->variable);
    return true;
  }
  if (!HaveSameHead(pattern, term)) {
    return UnfoldTowardsEachOther(signature_, pattern, term) &&
           Compare(pattern, term, depth, candidates);
  }
  for (size_t i = pattern->count; i-- > 0;) {
    if (!Compare(pattern->parts[i], term->parts[i], depth, candidates)) return false;
  }
  return true;
}

bool Matcher::SolveAll(const Expr* pattern, Exprs goal, uint32_t depth) {
  const Store::Scope scope(store_);
  values_.assign(std::max(pattern->loose, depth) - depth, nullptr);
  waiting_.clear();
  for (size_t i = 0; i < goal.size(); ++i) {
    if (goal[i] != nullptr && !Solve(pattern->parts[i], goal[i], depth)) return false;
  }
  while (!waiting_.empty()) {
    const auto ready = std::ranges::find_if(waiting_, [&](const Equation& equation) {
      return values_[equation.pattern->index() - equation.depth] != nullptr;
    });
    if (ready == waiting_.end()) return false;
    const Equation equation = std::exchange(*ready, waiting_.back());
    waiting_.pop_back();
    if (!Solve(equation.pattern, equation.term, equation.depth)) return false;
  }
  return true;
}

bool Matcher::Solve(const Expr* pattern, const Expr* term, uint32_t depth) {
  if (pattern->loose <= depth) return AreConvertible(signature_, pattern, term);
  if (StackIsLow()) return OnFreshStack([&] { return Solve(pattern, term, depth); });
  store_.limits().Poll();
  pattern = store_.Force(pattern);
  if (term->loose == 0) {
    if (const uint32_t index = EtaContract(store_, pattern);
        index != kNotVariable && index >= depth) {
      const Expr*& value = values_[index - depth];
      if (value == nullptr) value = term;
      return value == term || AreConvertible(signature_, value, term);
    }
  }
  term = store_.Force(term);
  if (pattern->form == Form::kLambda || term->form == Form::kLambda) {
    return Solve(BodyOf(store_, pattern), BodyOf(store_, term), depth + 1);
  }
  if (IsFlexible(pattern, depth)) return SolveFlexible(pattern, term, depth);
  if (!HaveSameHead(pattern, term)) {
    return UnfoldTowardsEachOther(signature_, pattern, term) && Solve(pattern, term, depth);
  }
  for (size_t i = 0; i < pattern->count; ++i) {
    if (!Solve(pattern->parts[i], term->parts[i], depth)) return false;
  }
  return true;
}

bool Matcher::SolveFlexible(const Expr* pattern, const Expr* term, uint32_t depth) {
  const Expr*& value = values_[pattern->index() - depth];
  if (value != nullptr) return Solve(store_.Apply(value, pattern->arguments()), term, depth);
  const uint32_t count = pattern->count;
  absl::InlinedVector<uint32_t, 16> renaming(depth, kNotVariable);
  bool is_identity = term->loose <= count;
  for (uint32_t i = 0; i < count; ++i) {
    const uint32_t index = EtaContract(store_, pattern->parts[i]);
    if (index >= depth || renaming[index] != kNotVariable) {
      waiting_.push_back({pattern, term, depth});
      return true;
    }
    renaming[index] = count - 1 - i;
    is_identity = is_identity && renaming[index] == index;
  }
  const Expr* body = is_identity ? term : Rename(term, renaming, 0);
  if (body == nullptr) return false;
  // Values are only compared, so their lambdas need no domains.
  for (uint32_t i = 0; i < count; ++i) {
    body = store_.Binder(Form::kLambda, Name::kNone, store_.Type(), body);
  }
  value = body;
  return true;
}

const Expr* Matcher::Rename(const Expr* term, std::span<const uint32_t> renaming, uint32_t inner) {
  if (term->loose <= inner) return term;
  if (StackIsLow()) return OnFreshStack([&] { return Rename(term, renaming, inner); });
  store_.limits().Poll();
  term = store_.Force(term);
  if (term->form == Form::kLambda) {
    const Expr* body = Rename(term->body(), renaming, inner + 1);
    return body == nullptr ? body : store_.Binder(Form::kLambda, Name::kNone, store_.Type(), body);
  }
  const Expr** parts = store_.NewArray(term->count);
  for (size_t i = 0; i < term->count; ++i) {
    parts[i] = Rename(term->parts[i], renaming, inner);
    if (parts[i] == nullptr) return nullptr;
  }
  if (term->form != Form::kBound || term->index() < inner) {
    return store_.Rebuild(term, {parts, term->count});
  }
  const uint32_t index = renaming[term->index() - inner];
  if (index == kNotVariable) return nullptr;
  return store_.Node(Form::kBound, index + inner, {parts, term->count});
}

}  // namespace holt::lf
