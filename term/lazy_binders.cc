#include "term/lazy_binders.h"

#include <algorithm>
#include <utility>

#include "absl/container/inlined_vector.h"
#include "support/stack.h"

namespace holt {

void LazyBinders::Start(Policy policy) {
  HOLT_ASSERT(heap_.top() == heap_.base() && freezers_ == 0);
  policy_ = std::move(policy);
  lowered_from_.reset();
  floor_ = nullptr;
  has_lowered_ = false;
}

bool LazyBinders::IsWorthSuspending(Term lambda) const {
  return policy_.closures == Policy::Closures::kIfDistant
             ? (lambda.summary() & kDistant) != 0
             : policy_.closures == Policy::Closures::kAlways;
}

Term LazyBinders::Apply(Term head, Terms spine) {
  for (head = Dereference(head); !spine.empty(); head = Dereference(head)) {
    Environment environment;
    if (head.is_thunk()) {
      const Thunk thunk(head);
      if (thunk.is_abstraction()) {
        const bool is_own = Dereference(spine.front()) == thunk.parameter();
        head = is_own ? thunk.body() : Force(thunk);
        spine = spine.subspan(is_own ? 1 : 0);
        continue;
      }
      head = thunk.lambda();
      environment = thunk.environment();
    } else if (head.is_variable()) {
      const Term lowered = Lower(head, spine);
      return lowered.is_null() ? heap_.Apply(head, spine) : lowered;
    } else if (!head.is_lambda() || !IsWorthSuspending(head)) {
      head = head.is_lambda() ? Contract(heap_, head, spine) : heap_.Apply(head, spine);
      break;
    }
    for (; !spine.empty() && head.is_lambda(); spine = spine.subspan(1), head = head.body()) {
      environment = environment.Push(heap_, spine.front());
    }
    head = Substitute(head, environment, /*suspends=*/true);
  }
  if (head.is_thunk()) return head;
  head = heap_.HeadNormal(head);
  if (!head.is_flex()) return head;
  const Term lowered = Lower(head.head(), head.spine());
  return lowered.is_null() ? head : lowered;
}

Term LazyBinders::Substitute(Term root, Environment environment, bool suspends) {
  return heap_.rewriter().Run(
      root,
      [&](Term& term, uint32_t depth) {
        if (!MayHaveLooseFrom(term, depth)) return false;
        if (term.is_bound()) {
          term = environment[term.index() - depth];
          return false;
        }
        if (!suspends || depth > 0 || !term.is_lambda() || !IsWorthSuspending(term)) return true;
        term = Thunk::Closure(heap_, term, environment);
        return false;
      },
      [&](Term node, Terms arguments) { return heap_.Rebuild(node, arguments); });
}

// Null if it does not apply. Binding a watched variable would wake its equations for nothing.
Term LazyBinders::Lower(Term variable, Terms spine) {
  const Term scope = variable.cell();
  const Level level = scope.level() + static_cast<Level>(spine.size());
  if (level <= lowered_from_.value_or(0) || (scope.bits() & Term::kWatched) != 0) return {};
  if (floor_ != nullptr && variable.pointer() < *floor_) return {};
  for (size_t i = 0; i < spine.size(); ++i) {
    const Term name = Dereference(spine[i]);
    if (!name.is_parameter() || name.level() != scope.level() + i) return {};
  }
  if (!lowered_from_) {
    if (policy_.patience-- > 0) return {};
    lowered_from_ = policy_.lowered_from();
    if (level <= *lowered_from_) return {};
  }
  const Term lowered = heap_.NewVariable(Term::Unbound(level, scope.family()));
  Term function = lowered;
  for (size_t i = spine.size(); i-- > 0;) {
    function = Thunk::Abstraction(heap_, Dereference(spine[i]), function);
  }
  trail_.Write(&variable.cell(), function);
  has_lowered_ = true;
  return lowered;
}

Term LazyBinders::Force(Thunk thunk) {
  if (thunk.is_forced()) return thunk.value();
  if (StackIsLow()) return OnFreshStack([&] { return Force(thunk); });
  const Term value = thunk.is_abstraction()
                         ? Abstract(thunk)
                         : Substitute(thunk.lambda(), thunk.environment(), /*suspends=*/false);
  if (freezers_ > 0) values_with_slots_.push_back(&thunk.value());
  trail_.Write(&thunk.value(), value);
  return value;
}

// One pass turns this abstraction into a lambda, and with it those inside that bind the next
// levels and lie under no other lambda. Any other is forced by itself, and then walked.
Term LazyBinders::Abstract(Thunk abstraction) {
  const Level base = abstraction.parameter().level();
  // Those that are bound on the path to the term in hand, and perhaps more.
  absl::InlinedVector<Term, 8> parameters;
  const auto open = [&](Thunk inner) {
    parameters.resize(inner.parameter().level() - base);
    parameters.push_back(inner.parameter());
    return Dereference(inner.body());
  };
  const auto continues = [&](Term term, size_t depth) {
    return IsAbstraction(term) && Thunk(term).parameter().level() == base + depth;
  };

  // A variable that was lowered and never bound is again a variable, not its eta-expansion.
  Term core = open(abstraction);
  while (continues(core, parameters.size())) core = open(Thunk(core));
  if (core.is_variable() && core.cell().level() == base + parameters.size()) {
    Raise(core, parameters);
    return core.cell().head();
  }

  const auto enter = [&](Term& term, uint32_t depth) {
    term = Dereference(term);
    if (continues(term, depth)) {
      term = heap_.Lambda(open(Thunk(term)));
      return true;
    }
    term = heap_.HeadNormal(term);
    if (term.is_flexible() && term.head().cell().level() > base) {
      Raise(term.head(), Terms(parameters).first(term.head().cell().level() - base));
      term = heap_.HeadNormal(term);
    }
    if (term.is_parameter() && term.level() >= base) {
      HOLT_ASSERT(term.level() - base < depth);
      term = Term::Bound(depth - 1 - (term.level() - base));
    }
    if (term.is_interned()) return term.level_needed() > base;
    return term.has_arguments() && (term.summary() & (kOpen | kHasParameter)) != 0;
  };
  const auto leave = [&](Term node, Terms arguments) {
    return std::ranges::equal(node.arguments(), arguments) ? node : heap_.Rebuild(node, arguments);
  };
  return heap_.rewriter().Run(heap_.Lambda(Dereference(abstraction.body())), enter, leave);
}

// Binds the variable to a new one that takes the last parameters that it sees as arguments. No
// equation becomes solvable by that, so none is woken, and the new variable is watched in its
// place.
void LazyBinders::Raise(Term variable, Terms parameters) {
  const Term scope = variable.cell();
  const Term unbound = Term::Unbound(parameters.front().level(), scope.family());
  HOLT_ASSERT(scope.level() == unbound.level() + parameters.size());
  const Term raised =
      heap_.NewVariable(Term::FromBits(unbound.bits() | (scope.bits() & Term::kWatched)));
  trail_.Write(&variable.cell(), heap_.Apply(raised, parameters));
}

void LazyBinders::DischargeWithin(Term root) {
  heap_.rewriter().Visit(root, [&](Term& term) {
    // A value that is a variable may have been lowered again since.
    for (term = Dereference(term); IsAbstraction(term) && (term.summary() & kOpen) != 0;) {
      term = Dereference(Force(Thunk(term)));
    }
    return term.has_arguments() && !term.is_interned() && (term.summary() & kOpen) != 0;
  });
}

void LazyBinders::EndFreezing() {
  HOLT_ASSERT(freezers_ > 0);
  --freezers_;
  for (Term* value : values_with_slots_) *value = Thunk::kUnforced;
  values_with_slots_.clear();
}

}  // namespace holt
