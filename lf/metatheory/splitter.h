// Splitting (Schürmann and Pfenning, 2003): a variable that stands for any ground term is replaced,
// in turn, by each head that such a term can have, applied to new variables.
//
// The variables are metavariables. A case instantiates them in place and is then undone, so a goal
// is never copied. Their contexts hold only the parameters that the goal itself binds. A parameter
// of the world is a BlockParameter applied to an instance of its block, so that unifying two of
// them unifies their instances, and no block can occur in its own variables.
#pragma once

#include <cstddef>
#include <vector>

#include "absl/functional/function_ref.h"
#include "lf/metatheory/theory.h"
#include "lf/terms/unifier.h"

namespace holt::lf {

// Of a term whose head is a kFree.
inline const BlockParameter& ParameterOf(const Expr* term) {
  HOLT_ASSERT(term->form == Form::kFree);
  return *static_cast<const BlockParameter*>(term->variable);
}
inline Exprs InstanceOf(const Expr* term) {
  return term->arguments().first(1 + ParameterOf(term).block->some_count);
}

// False only if no instances of the two are equal. It builds nothing, and takes every variable for
// a wildcard, bound ones too, so the two may live in any contexts.
bool MayUnify(const Signature& signature, const Expr* left, const Expr* right);

class Splitter {
 public:
  enum class Outcome {
    kSolved,  // By a most general unifier.
    kClash,   // There is none.
    kStuck,   // Equations outside the pattern fragment are left.
  };

  Splitter(Theory& theory, const World& world)
      : theory_(theory),
        signature_(theory.signature()),
        store_(theory.store()),
        world_(world),
        unifier_(signature_) {}

  Theory& theory() const { return theory_; }
  const World& world() const { return world_; }

  // An eta-long term of `type` whose body is a new variable. That sees only the parameters which
  // are subordinate to its family. A binding whose type is `type` is a gap, which it never sees.
  const Expr* NewVariable(const Expr* type, const Binding* context, Name name = Name::kNone);
  Exprs NewInstance(const Block& block);
  // Closed, like the instance.
  const Expr* TypeOf(const BlockParameter& parameter, Exprs instance);

  // Unifies each pair where `left` is not null. Only kSolved changes anything.
  Outcome Unify(const Binding* context, Exprs left, Exprs right);

  // While it lives, changes to variables and new scratch are provisional.
  class Attempt {
   public:
    explicit Attempt(Splitter& splitter)
        : unifier_(splitter.unifier_), mark_(unifier_.mark()), scope_(splitter.store_) {}
    Attempt(const Attempt&) = delete;
    Attempt& operator=(const Attempt&) = delete;
    ~Attempt() { unifier_.Undo(mark_); }

   private:
    Unifier& unifier_;
    Unifier::Mark mark_;
    Store::Scope scope_;
  };

  // Calls `visit` in each case of the unsolved `variable`. Every ground term of its type, in any
  // context of the world, is an instance of one. Returns false, and stops, if `visit` does or if a
  // case is stuck.
  bool ForEachCase(Variable* variable, absl::FunctionRef<bool()> visit);

 private:
  // One case, if `head` of this type can make a term for `variable`. `constructor` describes
  // `type`.
  bool TryHead(Variable* variable, const Expr* head, const Expr* type,
               const Constructor& constructor, absl::FunctionRef<bool()> visit);
  // Notes in `values`, by index, the subterms of `term` that stand where `pattern` has a variable.
  // Those need no new variable, and no type.
  void ReadOff(const Expr* pattern, const Expr* term, std::span<const Expr*> values);
  // With the defined families at its end unfolded.
  const Expr* Unfolded(const Expr* type);

  Theory& theory_;
  const Signature& signature_;
  Store& store_;
  const World& world_;
  Unifier unifier_;
};

}  // namespace holt::lf
