// Dependently typed pattern unification (Dowek, Hardin, Kirchner and Pfenning, 1996), for
// reconstruction and for the metatheory. Other equations wait on their metavariable. Definitions
// unfold on demand.
//
// The search has a unifier of its own, in unify/, and neither can do the work of the other. This
// one must keep what that one drops to be fast: a metavariable here has a context and a type, which
// pruning narrows and which becomes the type of an implicit argument; types are unified too; and
// defined constants stay folded. That one works on erased terms.
// On erased patterns they agree, which tests/lf/terms/unifier_test.cc checks.
#pragma once

#include <cstdint>
#include <vector>

#include "lf/terms/expression.h"
#include "lf/terms/signature.h"

namespace holt::lf {

class Unifier {
 public:
  // Why the last Unify failed.
  enum class Failure { kClash, kOccurs, kScope };

  explicit Unifier(const Signature& signature) : signature_(signature), store_(signature.store()) {}

  // Both sides live in `context` and have the same simple type. Where either metavariable could be
  // solved, the left one is. Failure changes nothing. No earlier Mark is of use afterwards.
  bool Unify(const Binding* context, const Expr* left, const Expr* right) {
    trail_.clear();
    return Extend(context, left, right);
  }
  Failure failure() const { return failure_; }

  // For a search, which takes solutions back.
  struct Mark {
    size_t changes;
    size_t postponed;
  };
  Mark mark() const { return {trail_.size(), postponed_}; }
  void Undo(Mark mark);
  // Unify, but the marks stay good.
  bool Extend(const Binding* context, const Expr* left, const Expr* right);
  // Gives `variable` a value in its context, which has its type and does not mention it. No
  // equation may be waiting.
  void Instantiate(Variable* variable, const Expr* value) {
    HOLT_ASSERT(variable->waiting == nullptr);
    Assign(variable, value);
  }
  // Tries again the equations that have come to wait since `mark`, for as long as that solves some.
  // Returns false if one fails; the caller then undoes the rest.
  bool Retry(Mark mark);
  // Whether the last failure may have missed a solution: `F g = g (F ([x] x))` has one.
  bool failure_is_doubtful() const { return failure_is_doubtful_; }

  // The number of nodes visited so far.
  uint64_t work() const { return work_; }
  // The number of equations that still wait.
  size_t postponed() const { return postponed_; }

 private:
  friend class Inverter;

  // An unsolved variable as it was.
  struct Change {
    Variable* variable;
    Constraint* waiting;
  };

  // context |- left = right, short of waking. The next three take forced sides that are no lambdas:
  // with no metavariable at a head, with one at least, and with the same one at both.
  bool Equate(const Binding* context, const Expr* left, const Expr* right);
  bool EquateRigid(const Binding* context, const Expr* left, const Expr* right);
  bool EquateFlexible(const Binding* context, const Expr* left, const Expr* right);
  bool EquateInstances(const Binding* context, const Expr* left, const Expr* right);
  // `meta` with bare variables for arguments; null unless they are distinct variables.
  const Expr* AsPattern(const Expr* meta);
  void Postpone(const Binding* context, const Expr* flexible, const Expr* other);
  void Assign(Variable* variable, const Expr* value);

  const Signature& signature_;
  Store& store_;
  std::vector<Change> trail_;
  std::vector<const Constraint*> awake_;
  Failure failure_ = Failure::kClash;
  bool failure_is_doubtful_ = false;
  uint64_t work_ = 0;
  size_t postponed_ = 0;
};

}  // namespace holt::lf
