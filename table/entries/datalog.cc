#include "table/entries/datalog.h"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "engine/formula.h"
#include "support/stack.h"

namespace holt {
namespace {

// A bit for each variable of a clause.
using Variables = uint64_t;
constexpr uint32_t kMostVariables = 64;

class DatalogCheck {
 public:
  explicit DatalogCheck(Program& program) : program_(program), terms_(program.terms()) {}

  bool Holds(Predicate& root) {
    for (Reach(root); !pending_.empty();) {
      const Predicate& predicate = *pending_.back();
      pending_.pop_back();
      const PredicateTraits& traits = predicate.traits;
      if (traits.inputs != 0 || traits.deterministic || traits.is_provisional()) return false;
      for (const Rule& rule : predicate.rules) {
        terms_.limits().Poll();
        if (!(rule.formula == rule.head ? rule.head.is_interned_ground() : IsRule(rule.formula)))
          return false;
      }
    }
    return true;
  }

 private:
  void Reach(Predicate& predicate) {
    if (reached_.insert(predicate.id).second) pending_.push_back(&predicate);
  }

  // Nothing if it has a term with a binder in it, or too many variables.
  std::optional<Variables> VariablesOf(Term root) {
    std::optional<Variables> found = 0;
    terms_.rewriter().Visit(root, [&](Term term) {
      if (!found || term.is_interned_ground()) return false;
      if (term.is_lambda() || (term.is_slot() && term.slot() >= kMostVariables)) {
        found.reset();
      } else if (term.is_slot()) {
        *found |= Variables{1} << term.slot();
      }
      return found && term.has_arguments();
    });
    return found;
  }

  std::optional<Variables> VariablesOfFlat(Term atom) {
    const auto is_flat = [](Term term) { return term.is_slot() || term.is_interned_ground(); };
    if (!IsNamedAtom(atom) || !std::ranges::all_of(atom.arguments(), is_flat)) return std::nullopt;
    return VariablesOf(atom);
  }

  bool IsRule(Term clause) {
    std::vector<Term> premises;
    bool has_binder = false;
    const Term head = PeelClause(terms_, clause, [&](ClauseLayer layer) {
      has_binder = has_binder || layer.is_binder();
      if (!has_binder) premises.push_back(layer.premise());
    });
    std::optional<Variables> bound = 0;
    for (auto premise = premises.rbegin(); premise != premises.rend() && bound; ++premise) {
      bound = After(*premise, *bound);
    }
    const std::optional<Variables> needed = VariablesOfFlat(head);
    return !has_binder && bound && needed && (*needed & ~*bound) == 0;
  }

  // The variables that are ground once `goal` has succeeded, or nothing if it is not allowed.
  std::optional<Variables> After(Term goal, Variables bound) {
    if (StackIsLow()) return OnFreshStack([&] { return After(goal, bound); });
    const Form form = FormOf(goal);
    if (form == Form::kTrue || form == Form::kFail) return bound;
    if (form == Form::kAnd || form == Form::kOr) {
      const std::optional<Variables> first = After(goal.argument(0), bound);
      if (!first) return std::nullopt;
      const std::optional<Variables> second =
          After(goal.argument(1), form == Form::kAnd ? *first : bound);
      return second && form == Form::kOr ? *first & *second : second;
    }
    if (form == Form::kNot) {
      return IsGround(goal, bound) && After(goal.argument(0), bound) ? std::optional(bound)
                                                                     : std::nullopt;
    }
    if (!IsNamedAtom(goal)) return std::nullopt;
    Predicate& callee = program_.predicates().Of(goal);
    if (callee.traits.is_builtin()) {
      const BuiltinDefinition& builtin = callee.traits.builtin;
      const bool only_tests =
          builtin.effect == Effect::kNone &&
          (builtin.ObservedAt(callee.arity) | Observes::kInstantiation) == Observes::kInstantiation;
      return only_tests && IsGround(goal, bound) ? std::optional(bound) : std::nullopt;
    }
    Reach(callee);
    const std::optional<Variables> more = VariablesOfFlat(goal);
    return more ? std::optional(bound | *more) : std::nullopt;
  }

  bool IsGround(Term goal, Variables bound) {
    const std::optional<Variables> needed = VariablesOf(goal);
    return needed && (*needed & ~bound) == 0;
  }

  Program& program_;
  Interner& terms_;
  absl::flat_hash_set<PredicateId> reached_;
  std::vector<const Predicate*> pending_;
};

}  // namespace

bool IsDatalog(Program& program, Predicate& predicate) {
  return DatalogCheck(program).Holds(predicate);
}

}  // namespace holt
