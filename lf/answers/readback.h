// Gives the untyped terms of the core their types back.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "lf/reconstruct/simple_types.h"
#include "lf/terms/expression.h"
#include "lf/terms/signature.h"
#include "lf/terms/unifier.h"
#include "term/term.h"

namespace holt::lf {

// Reads stored terms without parameters, which share one numbering of slots. Results are scratch,
// eta-long, and as shared as the terms. A slot becomes a kFree variable whose type is inferred.
// Throws Error(kRuntime) if a term does not have the simple type of the type that it is read at.
class Readback {
 public:
  explicit Readback(const Signature& signature);

  // Infers what it can about the slots of `term` from the simple type of `type`. A slot that occurs
  // under another one may get its type from a later term, so do this for all terms before reading
  // any.
  void InferSlots(Term term, const Expr* type);
  // `term` is closed, and so is `type`. Calls InferSlots too.
  const Expr* Read(Term term, const Expr* type);

  // The variable that a slot became; null if no term read so far has it.
  Variable* variable(uint32_t slot) const {
    return slot < slots_.size() ? slots_[slot].variable : nullptr;
  }
  // Whether the type of some slot could not be told. It then has `type` in the place of a family,
  // which is good for printing only.
  bool is_ambiguous() const { return is_ambiguous_; }

 private:
  struct Slot {
    const SimpleType* erased = nullptr;
    Variable* variable = nullptr;
  };

  Slot& SlotOf(Term term);
  // Unifies the simple types of the slots of `term` so that, under bound_types_, it has `erased`.
  void InferSlotsAt(Term term, const SimpleType* erased);
  // Makes `type` of each unknown in `erased`, and the answer ambiguous if there is any.
  void DefaultUnknowns(const SimpleType* erased);
  // G |- term x1 ... xn <= type, where G is context() and the x are its innermost `extra` bindings,
  // which eta-expansion has added. Returns that application in canonical form. The second requires
  // that `type` is atomic.
  const Expr* ReadAt(Term term, const Expr* type, uint32_t extra);
  const Expr* ReadAtomic(Term term, const Expr* type, uint32_t extra);
  const Binding* context() const { return bindings_.empty() ? nullptr : bindings_.back(); }

  const Signature& signature_;
  Store& store_;
  SimpleTypes simple_types_;
  Unifier unifier_;
  std::vector<Slot> slots_;
  bool is_ambiguous_ = false;
  std::vector<const SimpleType*> bound_types_;
  std::vector<const Binding*> bindings_;
  std::vector<uint32_t> levels_;  // In bindings_, of the lambdas of the term.
  absl::flat_hash_set<Term> inferred_;
  absl::flat_hash_map<std::pair<Term, const Binding*>, const Expr*> read_;
};

}  // namespace holt::lf
