// Gives the untyped terms of the core their types back.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "lf/expression.h"
#include "lf/shape.h"
#include "lf/signature.h"
#include "lf/unifier.h"
#include "term/term.h"

namespace holt::lf {

// Reads stored terms without parameters, which share one numbering of slots. Results are scratch,
// eta-long, and as shared as the terms. A slot becomes a kFree variable whose type is inferred.
// Throws Error(kRuntime) if a term does not have the type that it is read at.
class Readback {
 public:
  explicit Readback(const Signature& signature);

  // Infers what it can about the slots of `term`. A slot that occurs under another one may get its
  // type from a later term, so survey all terms before reading any. Read surveys its own.
  void Survey(Term term, const Expr* type);
  // For a postponed equation, `kRecord left right`.
  void SurveyEquation(Term equation);

  // `term` is closed, and so is `type`.
  const Expr* Read(Term term, const Expr* type);
  // Requires SurveyEquation. None if the type of the two sides cannot be told.
  std::optional<Constraint> ReadEquation(Term equation);

  // The variable that a slot became; null if no term read so far has it.
  Variable* variable(uint32_t slot) const {
    return slot < slots_.size() ? slots_[slot].variable : nullptr;
  }

 private:
  struct Slot {
    const Shape* shape = nullptr;
    Variable* variable = nullptr;
  };

  Slot& SlotOf(Term term);
  void SurveyAt(Term term, const Shape* shape);
  const Expr* ReadAt(Term term, const Expr* type);
  const Expr* ReadFunction(Term term, const Expr* type);
  const Expr* ReadAtomic(Term term, const Expr* type);
  const Expr* HeadType(Term head);

  const Signature& signature_;
  Store& store_;
  Shapes shapes_;
  Unifier unifier_;
  std::vector<Slot> slots_;
  std::vector<const Shape*> bound_shapes_;
  std::vector<const Binding*> bindings_;
  absl::flat_hash_set<Term> surveyed_;
  absl::flat_hash_map<Term, const Shape*> equation_shapes_;
  absl::flat_hash_map<std::pair<Term, const Binding*>, const Expr*> read_;
};

}  // namespace holt::lf
