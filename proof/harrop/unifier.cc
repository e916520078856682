#include "proof/harrop/unifier.h"

#include <algorithm>
#include <array>

#include "support/check.h"
#include "support/stack.h"

namespace holt::harrop {
namespace {

// Whether no argument can make a redex. The value of the head then discards none of what it uses.
bool HasInertArguments(Term flexible) {
  return std::ranges::none_of(flexible->arguments, [](Term argument) {
    return argument->kind == Kind::kLambda || argument->kind == Kind::kVariable;
  });
}

bool IsForbidden(Term pattern, Term part) {
  const auto same = [&](Term name) { return name->number == part->number; };
  return part->kind == Kind::kParameter && std::ranges::none_of(pattern->arguments, same);
}

// The bound variables of `count` lambdas, outermost first.
TermList Indices(Store& store, size_t count) {
  TermList indices;
  while (count > 0) indices.push_back(store.Make(Kind::kBound, static_cast<int64_t>(--count)));
  return indices;
}

}  // namespace

uint32_t Unifier::AddVariables(uint32_t count) {
  values_.resize(values_.size() + count);
  return static_cast<uint32_t>(values_.size() - count);
}

Term Unifier::Copy(Term stored, uint32_t first, Terms names) {
  HOLT_ASSERT(first + stored->variables <= values_.size());
  return store_->Replace(stored, Kind::kVariable, [&](uint32_t number) {
    return store_->Make(Kind::kVariable, first + number, names);
  });
}

Term Unifier::Resolve(Term term) {
  return store_->Replace(term, Kind::kVariable, [&](uint32_t number) -> Term {
    if (values_[number] == nullptr) return nullptr;
    // The result is kept, or variables that share others would cost exponential time.
    const Term value = Resolve(values_[number]);
    if (value != values_[number])
      trail_.emplace_back(number, std::exchange(values_[number], value));
    return value;
  });
}

Term Unifier::ResolveHead(Term term) {
  while (term->kind == Kind::kVariable && values_[term->number] != nullptr) {
    term = store_->Apply(values_[term->number], term->arguments);
  }
  return term;
}

bool Unifier::HasBound(Moment since) const {
  // Resolve trails only variables that are bound already.
  return std::any_of(trail_.begin() + since.trailed, trail_.end(), [&](const auto& change) {
    return change.first < since.variables && change.second == nullptr;
  });
}

bool Unifier::Try(absl::FunctionRef<bool()> work) { return Attempt(work, /*keeps=*/false); }

bool Unifier::Attempt(absl::FunctionRef<bool()> work, bool keeps) {
  const auto [variables, trailed] = now();
  const uint32_t mentioned = mentioned_;
  std::vector<Equation> postponed = postponed_;
  const bool succeeded = work();
  if (succeeded && keeps) return true;
  for (; trail_.size() > trailed; trail_.pop_back()) {
    values_[trail_.back().first] = trail_.back().second;
  }
  values_.resize(variables);
  mentioned_ = mentioned;
  postponed_ = std::move(postponed);
  return succeeded;
}

bool Unifier::IsPattern(Term term) {
  if (!IsFree(term)) return false;
  const uint64_t seen = store_->NewMark();
  return std::ranges::all_of(term->arguments, [&](Term argument) {
    return argument->is_name() && std::exchange(argument->mark, seen) != seen;
  });
}

void Unifier::Bind(Term flexible, Term value) {
  HOLT_ASSERT(IsFree(flexible) && values_[flexible->number] == nullptr);
  HOLT_ASSERT(value->binders == 0 && value->parameters == 0);
  trail_.emplace_back(flexible->number, nullptr);
  values_[flexible->number] = value;
  ++bindings_;
  mentioned_ = std::max(mentioned_, value->variables);
  has_input_pattern_ |= value->has_input_pattern;
}

bool Unifier::Equate(Term left, Term right) {
  left = ResolveHead(left);
  right = ResolveHead(right);
  if (left == right || left->variables + right->variables == 0) return left == right;
  if (StackIsLow()) return OnFreshStack([&] { return Equate(left, right); });
  store_->limits().Poll();
  if (left->kind == Kind::kVariable || right->kind == Kind::kVariable) {
    if (IsFree(right) && (!IsFree(left) || right->number > left->number)) std::swap(left, right);
    // A variable that no value mentions cannot hide in one, so a large term need not be resolved.
    if (left->number >= mentioned_ && IsPattern(left) && Assign(left, right)) return true;
    left = Resolve(left);
    right = Resolve(right);
    if (left == right) return true;
    if ((IsPattern(left) && Assign(left, right)) || (IsPattern(right) && Assign(right, left))) {
      return true;
    }
  }
  if (left->kind == Kind::kLambda || right->kind == Kind::kLambda) {
    const std::array name = {
        store_->Make(Kind::kParameter, std::max(left->parameters, right->parameters))};
    return Equate(store_->Apply(left, name), store_->Apply(right, name));
  }
  if (left->kind == Kind::kVariable || right->kind == Kind::kVariable) {
    return EquateFlexible(left, right);
  }
  return EquateArguments(left, right);
}

bool Unifier::EquateArguments(Term left, Term right) {
  return left->HasHeadOf(right) &&
         std::ranges::equal(left->arguments, right->arguments,
                            [&](Term first, Term second) { return Equate(first, second); });
}

// Both are resolved, neither is a lambda, and neither can take the other as its value.
bool Unifier::EquateFlexible(Term left, Term right) {
  if (left->HasHeadOf(right) && IsPattern(left) && IsPattern(right)) {
    Prune(left, [&](size_t i) { return left->arguments[i] != right->arguments[i]; });
    return true;
  }
  const uint64_t before = bindings_;
  for (const auto& [pattern, value] : {Equation(left, right), Equation(right, left)}) {
    Visited visited;
    if (IsPattern(pattern) && !Narrow(pattern, value, Path::kLambdas, visited)) return false;
    if (bindings_ != before) return Equate(left, right);
  }
  postponed_.emplace_back(left, right);
  return true;
}

// Gives the variable the abstraction of `value` over its arguments, if that is closed and does not
// hold the variable. For a pattern, that is the most general solution.
bool Unifier::Assign(Term flexible, Term value) {
  bool occurs = false;
  const auto enters = [&](Term part, uint32_t) { return part->variables > flexible->number; };
  store_->Map(value, enters, [&](Term part, uint32_t) -> Term {
    occurs |= part->kind == Kind::kVariable && part->number == flexible->number;
    return nullptr;
  });
  if (occurs) return false;
  value = value->kind == Kind::kVariable && value->arguments == flexible->arguments
              ? store_->Make(Kind::kVariable, value->number)
              : store_->Abstract(value, flexible->arguments);
  if (value->parameters == 0) Bind(flexible, value);
  return value->parameters == 0;
}

// Returns false if no instance of `pattern` can hold `part` at this path. Otherwise prunes from the
// variables of `part` the arguments that they must not use.
bool Unifier::Narrow(Term pattern, Term part, Path path, Visited& visited) {
  if (part->variables + part->parameters == 0 || !visited.emplace(part, path).second) return true;
  if (StackIsLow()) return OnFreshStack([&] { return Narrow(pattern, part, path, visited); });
  store_->limits().Poll();
  if (part->kind == Kind::kVariable) {
    if (part->number == pattern->number) {
      return path == Path::kLambdas || (path == Path::kName && !HasInertArguments(part));
    }
    if (IsFree(part) && values_[part->number] == nullptr && HasInertArguments(part)) {
      Prune(part, [&](size_t i) { return Escapes(pattern, part->arguments[i]); });
    }
    return true;
  }
  if (IsForbidden(pattern, part)) return false;
  if (part->kind == Kind::kParameter || part->kind == Kind::kBound) path = Path::kName;
  if (part->kind != Kind::kLambda && path == Path::kLambdas) path = Path::kConstants;
  return std::ranges::all_of(
      part->arguments, [&](Term argument) { return Narrow(pattern, argument, path, visited); });
}

// Whether every instance of `part` has a parameter that `pattern` lacks.
bool Unifier::Escapes(Term pattern, Term part) {
  bool escapes = false;
  const auto enters = [](Term inner, uint32_t) {
    return inner->parameters > 0 && inner->kind != Kind::kVariable;
  };
  store_->Map(part, enters, [&](Term inner, uint32_t) -> Term {
    escapes |= IsForbidden(pattern, inner);
    return nullptr;
  });
  return escapes;
}

void Unifier::Prune(Term flexible, absl::FunctionRef<bool(size_t)> drops) {
  const TermList all = Indices(*store_, flexible->arguments.size());
  TermList kept;
  for (size_t i = 0; i < all.size(); ++i) {
    if (!drops(i)) kept.push_back(all[i]);
  }
  if (kept.size() < all.size()) Bind(flexible, store_->Abstract(NewVariable(kept), all));
}

bool Unifier::Wake() {
  while (!postponed_.empty()) {
    const uint64_t before = bindings_;
    for (const auto& [left, right] : std::exchange(postponed_, {})) {
      if (!Equate(left, right)) return false;
    }
    if (bindings_ == before) break;
  }
  return true;
}

// Each way of putting a variable on the left, with the parameters numbered from 0: two equations
// that differ only in those say the same.
std::vector<Unifier::Equation> Unifier::Readings(std::span<const Equation> equations) {
  std::vector<Equation> readings;
  for (const auto& [left, right] : equations) {
    for (const auto& sides : {std::array{left, right}, std::array{right, left}}) {
      const TermList& parts = store_->Renumber(store_->Tuple(sides), Kind::kParameter)->arguments;
      if (parts[0]->kind == Kind::kVariable) readings.emplace_back(parts[0], parts[1]);
    }
  }
  return readings;
}

bool Unifier::Match(Term left, Term right, uint32_t first_free) {
  HOLT_ASSERT(frozen_ == 0);
  std::vector<Equation> given = std::exchange(postponed_, {});
  frozen_ = first_free;
  bool equal = Unify(left, right);
  if (equal && !postponed_.empty()) {
    const std::vector<Equation> readings = Readings(given);
    int fuel = kMostGuesses;
    equal = false;
    for (int spare = 0; !equal && spare <= kDeepest; spare = 2 * spare + 1) {
      const int guesses = static_cast<int>(postponed_.size()) + spare;
      equal = Attempt([&] { return Discharge(readings, guesses, fuel); });
    }
  }
  frozen_ = 0;
  postponed_ = std::move(given);
  return equal;
}

// Solves the postponed equations by guessing values, and by rewriting with those that are given.
bool Unifier::Discharge(const std::vector<Equation>& given, int guesses, int& fuel) {
  std::erase_if(postponed_, [&](const Equation& equation) {
    return std::ranges::find(given, Readings({&equation, 1}).front()) != given.end();
  });
  if (postponed_.empty()) return true;
  if (guesses == 0 || --fuel < 0) return false;
  // One without free variables, if there is any: no later guess can help it.
  const auto next = std::ranges::min_element(postponed_, {}, [](const Equation& equation) {
    return std::max(equation.first->variables, equation.second->variables);
  });
  const std::vector<Equation> readings = Readings({&*next, 1});
  postponed_.erase(next);
  return std::ranges::any_of(readings, [&](Equation wanted) {
    const auto follows = [&](Equation known) {
      return Attempt([&] {
        return Align(wanted.first, known.first) && Unify(wanted.second, known.second) &&
               Discharge(given, guesses - 1, fuel);
      });
    };
    // That the variable ignores all but the parameters among its arguments.
    const auto is_constant = [&] {
      return Assign(wanted.first, wanted.second) && Unify(wanted.first, wanted.second) &&
             Discharge(given, guesses - 1, fuel);
    };
    const auto is_alike = [&] { return follows({wanted.second, wanted.second}); };
    const bool both_flexible = wanted.second->kind == Kind::kVariable;
    return (both_flexible && is_alike()) || (IsFree(wanted.first) && Attempt(is_constant)) ||
           std::ranges::any_of(given, follows);
  });
}

// Unifies as if the terms were first-order: a guess, which may lose solutions.
bool Unifier::Align(Term flexible, Term target) {
  if (!IsFree(flexible)) return EquateArguments(flexible, target);
  Term guess = target;
  if (target->kind == Kind::kVariable) {
    // From the right, a parameter pairs with itself, and any other argument with any other.
    TermList unused = flexible->arguments;
    TermList arguments = target->arguments;
    for (auto each = arguments.rbegin(); each != arguments.rend(); ++each) {
      const auto partner = std::find_if(unused.rbegin(), unused.rend(), [&](Term own) {
        return own == *each || (own != nullptr && !own->is_name() && !(*each)->is_name());
      });
      if (partner == unused.rend()) continue;
      *partner = nullptr;
      *each = store_->Make(Kind::kBound, partner - unused.rbegin());
    }
    guess = store_->Make(Kind::kVariable, target->number, arguments);
  }
  return Assign(flexible, guess) && Equate(flexible, target);
}

bool Unifier::InEveryCase(absl::FunctionRef<bool()> holds) {
  int fuel = kMostSplits;
  return Try([&] { return HoldsOrSplits(holds, kDeepest, fuel); });
}

bool Unifier::HoldsOrSplits(absl::FunctionRef<bool()> holds, int depth, int& fuel) {
  if (holds()) return true;
  if (depth == 0 || --fuel < 0) return false;
  const auto goes_on = [&] { return !Wake() || HoldsOrSplits(holds, depth - 1, fuel); };
  const std::vector<Equation> readings = Readings(postponed_);
  // From `F s = t` and `F s = u` follows `t = u`. That is worth having if it binds a variable.
  for (const auto& [flexible, first] : readings) {
    for (const auto& [other, second] : readings) {
      if (flexible != other || first == second) continue;
      const Equation joined(first, second);
      const uint64_t before = bindings_;
      if (Try([&] {
            return !Equate(joined.first, joined.second) || (bindings_ != before && goes_on());
          })) {
        return true;
      }
    }
  }
  return std::ranges::any_of(readings, [&](Equation each) {
    if (each.second->kind == Kind::kVariable) return false;
    return HasInertArguments(each.first) ? Split(each, goes_on) : SplitHeads(each, goes_on);
  });
}

// Whether `holds` after Huet's imitation, and after each projection. With inert arguments, those
// are all the cases whatever the types are.
bool Unifier::Split(Equation equation, absl::FunctionRef<bool()> holds) {
  const Term flexible = equation.first;
  const Term rigid = equation.second;
  const TermList indices = Indices(*store_, flexible->arguments.size());
  const auto holds_with = [&](Term head, size_t arity) {
    return Try([&] {
      TermList arguments(arity);
      for (Term& argument : arguments) argument = NewVariable(indices);
      Bind(flexible, store_->Abstract(store_->Apply(head, arguments), indices));
      return holds();
    });
  };
  const size_t arity = rigid->arguments.size();
  for (size_t i = 0; i < indices.size(); ++i) {
    const size_t has = flexible->arguments[i]->arguments.size();
    if (has <= arity && !holds_with(indices[i], arity - has)) return false;
  }
  return rigid->kind == Kind::kParameter ||
         holds_with(store_->Make(rigid->kind, rigid->number), arity);
}

// With other arguments, the variable's value may have more lambdas than the equation shows, and
// only types could tell how many. So it stays unbound. Each case replaces the flex-rigid equations
// that it heads by what they would imply for the arguments that their rigid sides do show.
bool Unifier::SplitHeads(Equation equation, absl::FunctionRef<bool()> holds) {
  const TermList indices = Indices(*store_, equation.first->arguments.size());
  const auto holds_if = [&](absl::FunctionRef<bool(Term flexible, Term rigid)> implied) {
    return Try([&] {
      for (auto [left, right] : std::exchange(postponed_, {})) {
        if (left->kind != Kind::kVariable) std::swap(left, right);
        if (!left->HasHeadOf(equation.first) || right->kind == Kind::kVariable) {
          postponed_.emplace_back(left, right);
        } else if (!implied(left, right)) {
          return true;
        }
      }
      return holds();
    });
  };
  for (size_t i = 0; i < indices.size(); ++i) {
    const auto projects = [&](Term flexible, Term rigid) {
      const std::vector<Term> names = store_->Names(flexible->parameters + rigid->parameters);
      Term body = flexible->arguments[i];
      while (body->kind == Kind::kLambda)
        body = store_->Apply(body, std::array{NewVariable(names)});
      if (body->kind == Kind::kVariable) return true;
      const size_t shown = std::min(body->arguments.size(), rigid->arguments.size());
      return Equate(store_->Make(body->kind, body->number, Terms(body->arguments).first(shown)),
                    store_->Make(rigid->kind, rigid->number, Terms(rigid->arguments).first(shown)));
    };
    if (!holds_if(projects)) return false;
  }
  return equation.second->kind == Kind::kParameter || Try([&] {
           TermList arguments(equation.second->arguments.size());
           for (Term& argument : arguments) argument = NewVariable(indices);
           const Term imitation = store_->Abstract(
               store_->Make(equation.second->kind, equation.second->number, arguments), indices);
           return holds_if([&](Term flexible, Term rigid) {
             return Equate(store_->Apply(imitation, flexible->arguments), rigid);
           });
         });
}

}  // namespace holt::harrop
