// The general case of pattern unification: inversion, pruning and raising.
#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "support/stack.h"
#include "unify/unifier.h"

namespace holt {
namespace {

using TermList = absl::InlinedVector<Term, 8>;

// The bound variable or parameter that `term` is, up to eta; or null.
Term AsName(Heap& heap, Term term) {
  term = heap.HeadNormal(term);
  if (term.is_bound() || term.is_parameter()) return term;
  if (StackIsLow()) return OnFreshStack([&] { return AsName(heap, term); });
  uint32_t binders = 0;
  for (; term.is_lambda(); term = heap.HeadNormal(term.body())) ++binders;
  if (binders == 0 || !term.Is(Symbol::kApply, binders + 1)) return {};
  for (uint32_t i = 0; i < binders; ++i) {
    if (AsName(heap, term.spine()[i]) != Term::Bound(binders - 1 - i)) return {};
  }
  const Term head = term.head();
  if (head.is_bound() && head.index() >= binders) return Term::Bound(head.index() - binders);
  return head.is_parameter() ? head : Term();
}

// Fills `names` with the spine of `flexible`, if that consists of names.
bool SpineOfNames(Heap& heap, Term flexible, TermList& names) {
  for (const Term argument : flexible.spine()) {
    heap.limits().Poll();
    names.push_back(AsName(heap, argument));
    if (names.back().is_null()) return false;
  }
  return true;
}

// The spine of a pattern. Under thousands of binders it is as long, so it is searched in order.
class PatternSpine {
 public:
  // Returns whether `flexible` is a pattern.
  bool Read(Heap& heap, Term flexible) {
    if (!SpineOfNames(heap, flexible, names_)) return false;
    const Level level = flexible.head().cell().level();
    for (const Term name : names_) {
      if (name.is_parameter() && name.level() < level) return false;
      sorted_.emplace_back(name.bits(), static_cast<uint32_t>(names_.size() - 1 - sorted_.size()));
    }
    if (sorted_.size() > 1) std::sort(sorted_.begin(), sorted_.end());
    const auto same_name = [](Place left, Place right) { return left.first == right.first; };
    return std::adjacent_find(sorted_.begin(), sorted_.end(), same_name) == sorted_.end();
  }

  Terms names() const { return names_; }
  // The de Bruijn index of `name` once the spine is abstracted, if it is there.
  std::optional<uint32_t> IndexOf(Term name) const {
    const auto found = std::lower_bound(sorted_.begin(), sorted_.end(), Place(name.bits(), 0));
    if (found == sorted_.end() || found->first != name.bits()) return std::nullopt;
    return found->second;
  }

 private:
  using Place = std::pair<uint64_t, uint32_t>;
  TermList names_;
  absl::InlinedVector<Place, 8> sorted_;
};

// For `variable names = t`, rewrites t into the body of the variable's value.
class Inverter {
 public:
  Inverter(Unifier& unifier, Term variable, const PatternSpine& spine)
      : unifier_(unifier),
        heap_(unifier.heap()),
        variable_(variable),
        level_(variable.cell().level()),
        spine_(spine) {}

  // Null if there is no solution, or if `stuck()`.
  Term Invert(Term root) { return Walk(root, 0, /*rigid=*/true); }
  bool stuck() const { return stuck_; }

 private:
  // `root` lies under `base` lambdas of t. It is rigid unless it is an argument of a variable,
  // which might yet discard it.
  Term Walk(Term root, uint32_t base, bool rigid) {
    const auto enter = [&](Term& term, uint32_t inner) {
      const uint32_t depth = base + inner;
      term = heap_.HeadNormal(term);
      if (term.is_bound() || term.is_parameter()) {
        term = Rename(term, depth);
        return false;
      }
      if (!term.is_flexible()) {
        passed_applied_name_ |= term.symbol() == Symbol::kApply;
        return MayChange(term, depth);
      }
      if (rigid) {
        term = InvertFlexible(term, depth);
        return false;
      }
      if (term.head() == variable_ || !SeesAllOf(term.head())) {
        term = Term();
        return false;
      }
      Restrict(term.head(), {});
      term = heap_.HeadNormal(term);
      return term.is_flex();
    };
    const auto leave = [&](Term node, Terms arguments) {
      return std::ranges::equal(node.arguments(), arguments) ? node
                                                             : heap_.Rebuild(node, arguments);
    };
    return heap_.rewriter().Run(root, enter, leave);
  }

  bool MayChange(Term term, uint32_t depth) const {
    if (MayHaveLooseFrom(term, depth)) return true;
    if (term.is_interned()) return term.level_needed() > level_;
    return term.has_arguments() && !Unifier::IsPlain(term);
  }

  // What stands for `name` in the value, or null if it cannot appear there.
  Term Rename(Term name, uint32_t depth) const {
    if (name.is_bound() ? name.index() < depth : name.level() < level_) return name;
    if (name.is_bound()) name = Term::Bound(name.index() - depth);
    const std::optional<uint32_t> index = spine_.IndexOf(name);
    return index ? Term::Bound(depth + *index) : Term();
  }

  Term InvertFlexible(Term flexible, uint32_t depth) {
    TermList names;
    const bool only_names = SpineOfNames(heap_, flexible, names);
    if (flexible.head() == variable_) {
      // `F x = x (F (\y. a))` has a solution, since the inner argument discards the occurrence.
      stuck_ = !only_names && passed_applied_name_;
      return {};
    }
    if (!only_names && !SeesAllOf(flexible.head()) && MayDiscard(flexible.spine())) {
      stuck_ = true;
      return {};
    }
    absl::InlinedVector<bool, 8> pruned;
    if (only_names) {
      for (const Term name : names) pruned.push_back(Rename(name, depth).is_null());
    }
    Restrict(flexible.head(), pruned);
    const Term inverted = Walk(flexible, depth, /*rigid=*/false);
    stuck_ = inverted.is_null();
    return inverted;
  }

  // Whether one of a variable's arguments may be a function that drops what it is given. Then the
  // variable can use a parameter that the value must not mention, as `F = k\ k y` does in
  // `X = F (z\ a)`, and so it may not be lowered.
  bool MayDiscard(Terms arguments) {
    return std::ranges::any_of(arguments, [&](Term argument) {
      argument = heap_.HeadNormal(argument);
      return argument.is_flexible() || (argument.is_lambda() && !UsesAllRigidly(argument));
    });
  }

  // Whether each of the function's variables occurs, unapplied, outside the arguments of variables.
  bool UsesAllRigidly(Term function) {
    uint32_t binders = 0;
    for (; function.is_lambda(); function = heap_.HeadNormal(function.body())) ++binders;
    // Terms are eta-short, so `z\ z` may be `z\ w\ z w`, which drops what z does.
    if (function.is_bound()) return false;
    std::vector<bool> used(binders);
    const auto enter = [&](Term& term, uint32_t depth) {
      term = heap_.HeadNormal(term);
      if (term.is_flexible()) return false;
      const Term head = term.head();
      if (!head.is_bound() || head.index() < depth || head.index() - depth >= binders) {
        return term.has_arguments();
      }
      // What is passed for an applied variable could in turn drop something.
      if (!term.has_arguments()) used[head.index() - depth] = true;
      return false;
    };
    heap_.rewriter().Run(function, enter, [](Term node, Terms) { return node; });
    return std::ranges::count(used, false) == 0;
  }

  // Whether every parameter that `other` sees may appear in the value.
  bool SeesAllOf(Term other) const {
    const Level level = other.cell().level();
    return level <= level_ || ParametersBelow(level).size() == level - level_;
  }

  TermList ParametersBelow(Level level) const {
    TermList parameters;
    for (const Term name : spine_.names()) {
      if (name.is_parameter() && name.level() < level) parameters.push_back(name);
    }
    return parameters;
  }

  // Makes `other` ignore the pruned arguments, and lowers it to the variable's level. It keeps the
  // parameters that both may use, as new arguments.
  void Restrict(Term other, std::span<const bool> pruned) {
    const Term scope = other.cell();
    if (scope.level() <= level_ && std::ranges::count(pruned, true) == 0) return;
    TermList spine = ParametersBelow(scope.level());
    for (size_t i = 0; i < pruned.size(); ++i) {
      if (!pruned[i]) spine.push_back(Term::Bound(static_cast<uint32_t>(pruned.size() - 1 - i)));
    }
    const Term fresh =
        heap_.NewVariable(Term::Unbound(std::min(level_, scope.level()), scope.family()));
    unifier_.Bind(other, heap_.Lambdas(pruned.size(), heap_.Apply(fresh, spine)));
  }

  Unifier& unifier_;
  Heap& heap_;
  const Term variable_;
  const Level level_;
  const PatternSpine& spine_;
  bool stuck_ = false;
  bool passed_applied_name_ = false;
};

}  // namespace

// `value` is not a lambda, and its head is not that of `flexible`.
Unifier::Outcome Unifier::AssignPattern(Term flexible, Term value) {
  PatternSpine spine;
  if (!spine.Read(heap_, flexible)) return Outcome::kStuck;
  Inverter inverter(*this, flexible.head(), spine);
  const Term body = inverter.Invert(value);
  if (body.is_null()) return inverter.stuck() ? Outcome::kStuck : Outcome::kFailed;
  Bind(flexible.head(), heap_.Lambdas(spine.names().size(), body));
  return Outcome::kSolved;
}

// Both sides have the same variable as head. It may depend only on the arguments where they agree.
Unifier::Outcome Unifier::Intersect(Term left, Term right) {
  if (Equal(left, right)) return Outcome::kSolved;
  PatternSpine left_spine;
  PatternSpine right_spine;
  if (!left_spine.Read(heap_, left) || !right_spine.Read(heap_, right)) return Outcome::kStuck;
  const Terms left_names = left_spine.names();
  const Terms right_names = right_spine.names();
  const size_t count = left_names.size();
  if (count != right_names.size()) return Outcome::kFailed;
  TermList kept;
  for (size_t i = 0; i < count; ++i) {
    if (left_names[i] != right_names[i]) continue;
    kept.push_back(Term::Bound(static_cast<uint32_t>(count - 1 - i)));
  }
  const Term scope = left.head().cell();
  const Term fresh = heap_.NewVariable(Term::Unbound(scope.level(), scope.family()));
  Bind(left.head(), heap_.Lambdas(count, heap_.Apply(fresh, kept)));
  return Outcome::kSolved;
}

}  // namespace holt
