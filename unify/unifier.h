// Higher-order pattern unification (Miller), with equations outside the fragment postponed.
//
// A pattern is a variable applied to distinct names that it cannot already see: bound variables, or
// parameters at or above its level.
#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "absl/functional/function_ref.h"
#include "term/heap.h"
#include "term/term.h"
#include "term/trail.h"

namespace holt {

class Unifier {
 public:
  static constexpr Level kAnyScope = std::numeric_limits<Level>::max();

  explicit Unifier(Heap& heap) : heap_(heap), trail_(heap.memory()) {}

  Heap& heap() const { return heap_; }
  Trail& trail() { return trail_; }

  // Makes two terms without loose indices equal up to beta and eta. What lies outside the pattern
  // fragment is postponed, and earlier postponed equations are retried if they were woken.
  // On failure some bindings may remain, for the trail to undo.
  [[nodiscard]] bool Unify(Term left, Term right) { return Equate(left, right) && Settle(); }
  // Like Unify, but binds only variables of `pattern`.
  [[nodiscard]] bool Match(Term pattern, Term subject) {
    return MatchPart(pattern, subject) && Settle();
  }
  // Whether the terms are equal already. Binds nothing.
  bool Equal(Term left, Term right) { return Solve(left, right, Mode::kCompare); }

  // Replaces the head of a head-normal, flexible term by a variable that sees no parameter, applied
  // to those that it saw. Returns the term so changed. That loses no solution and wakes nothing
  // yet.
  Term Raise(Term flexible);

  // The postponed equations, newest first: a kCons list of `kRecord left right`.
  Term postponed() const { return postponed_; }

  // Runs `attempt`, then undoes its bindings and postponed equations.
  bool Try(absl::FunctionRef<bool()> attempt);

  // The rest is for the machine, which unifies a head in pieces and then calls Settle once.

  // Match and Unify, short of waking.
  [[nodiscard]] bool MatchPart(Term pattern, Term subject) {
    return Solve(pattern, subject, Mode::kMatch);
  }
  [[nodiscard, gnu::always_inline]] bool Equate(Term left, Term right) {
    left = Dereference(left);
    right = Dereference(right);
    if (left == right) return true;
    if (right.is_variable() && IsPlain(left)) return Bind(right, left);
    if (left.is_variable() && IsPlain(right)) return Bind(left, right);
    return Solve(left, right, Mode::kUnify);
  }
  // Whether any variable may take this dereferenced term with no occurs or scope check.
  static bool IsPlain(Term term) { return (term.summary() & (kOpen | kHasParameter)) == 0; }
  // The occurs check and the scope check: whether `value` avoids `variable` and mentions only what
  // it can see. If not, they may still unify.
  bool Admits(Term variable, Term value);
  // Assigns an unbound variable, unchecked. Always true.
  [[gnu::always_inline]] bool Bind(Term variable, Term value) {
    HOLT_ASSERT(variable.cell().is_unbound() && value != variable);
    overwritten_ |= variable.cell().bits();
    trail_.Write(&variable.cell(), value);
    return true;
  }
  // Retries the postponed equations if a variable of theirs has been bound.
  [[nodiscard]] bool Settle() { return settled() || Wake(); }
  bool settled() const { return (overwritten_ & Term::kWatched) == 0; }
  // Binding a watched variable raises an alert, which outlasts Settle. It is for whoever else waits
  // for variables. A unifier that is quiet is settled, and has no alert.
  void Watch(Term variable) {
    trail_.Write(&variable.cell(), Term::FromBits(variable.cell().bits() | Term::kWatched));
  }
  bool quiet() const { return (overwritten_ & (Term::kWatched | kAlert)) == 0; }
  void Alert() { overwritten_ |= kAlert; }
  void DismissAlert() { overwritten_ &= ~kAlert; }
  // Forgets the postponed equations, and whatever an exception interrupted.
  void Reset();
  // Takes these to be settled under the present bindings, as after backtracking.
  void set_postponed(Term equations) {
    postponed_ = equations;
    overwritten_ = 0;
  }
  // A promise that the terms to be unified have no parameter at or above `level`, which spares a
  // variable of that level its scope check.
  void set_scope(Level level) { scope_ = level; }
  // Leaves every binding to the general algorithm: the slow twin of the shortcuts.
  void DisableShortcuts() { shortcuts_ = false; }

 private:
  static constexpr uint64_t kAlert = 1 << 6;
  static_assert((Term::Unbound(kAnyScope).bits() & kAlert) == 0);

  enum class Mode { kUnify, kMatch, kCompare };
  enum class Outcome { kSolved, kFailed, kStuck };
  // Pairs of arguments that are still to be unified, under `depth` lambdas.
  struct Pairs {
    Pairs(const Term* left, const Term* right, uint32_t count, uint32_t depth)
        : left(left), right(right), count(count), depth(depth) {}
    const Term* left;
    const Term* right;
    uint32_t count;
    uint32_t depth;
  };

  bool Solve(Term left, Term right, Mode mode);
  bool AssignThunk(Term left, Term right);
  bool Decompose(Term left, Term right, uint32_t depth, Mode mode);
  void GoUnderLambda(Term left, Term right, uint32_t depth);
  bool SolveFlexible(Term left, Term right, uint32_t depth, Mode mode);
  bool AssignLinear(Term flexible, Term value, uint32_t depth);
  bool AdmitsNested(Term variable, Term value);
  Outcome AssignPattern(Term flexible, Term value);
  Outcome Intersect(Term left, Term right);
  void Postpone(Term left, Term right, uint32_t depth);
  bool Wake();

  Heap& heap_;
  Trail trail_;
  uint64_t overwritten_ = 0;  // The union of the Unbound words bound since the last Wake.
  Term postponed_ = kEmptyList;
  Level scope_ = kAnyScope;
  bool shortcuts_ = true;
  std::vector<Pairs> agenda_;
  std::vector<Term*> visited_;
  std::vector<Term> abstractions_;
};

}  // namespace holt
