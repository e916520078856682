// Between the table and a branch: a key into a generator's call, its result into an answer, and an
// answer into a caller's bindings.
//
// With D for variables and G for parameters and assumptions, a key is  D; G |- P.  An answer is a
// substitution  D' |- s : D  with equations R, and claims that  D'; G[s] |- P[s]  wherever R holds.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "engine/machine/state.h"
#include "table/keys/answer_row.h"
#include "table/keys/answer_template.h"
#include "table/keys/call_key.h"
#include "term/freeze.h"

namespace holt {

class AnswerAbstractor {
 public:
  AnswerAbstractor(MachineState& state, const ContextSets& sets);

  // Starts a branch for `evaluation` and loads a copy of the call, with new variables for D.
  // Returns false if the key's equations fail.
  [[nodiscard]] bool LoadCall(Predicate& predicate, const CallKey& key, EvaluationId evaluation,
                              uint32_t depth);
  // The part of that which assumes what is not in the key's set.
  void AssumeListed(const CallKey& key, Terms variables);

  // The row for the `values` that those variables now have, with all the branch's postponed
  // equations. It is valid until the next use of this object.
  [[gnu::always_inline]] AnswerRow Abstract(const CallKey& key, const Term* values) {
    const uint32_t count = key.variable_count;
    if (count == 0 || count > quick_row_.size() || state_.unifier().postponed().is_node()) {
      return Freeze(key, values);
    }
    for (uint32_t i = 0; i < count; ++i) {
      quick_row_[i] = Dereference(values[i]);
      if (!quick_row_[i].is_interned_ground()) return Freeze(key, values);
    }
    return AnswerRow(quick_row_.data());
  }

  // Unifies the template's variables with a fresh copy of an answer, and adds its equations, in the
  // caller's branch. Wakes nothing yet, and on failure leaves bindings for the trail.
  [[nodiscard]] bool Apply(const CallKey& key, AnswerRow row, AnswerTemplate into) {
    if (row.is_open() || !IsPlain(into)) {
      return ApplyInGeneral(key, row, into);
    }
    // The generator has made the scope check.
    const Terms variables = into.variables();
    for (size_t i = 0; i < variables.size(); ++i) {
      if (!variables[i].is_variable()) return ApplyInGeneral(key, row, into);
      state_.unifier().Bind(variables[i], row.words()[i]);
    }
    return true;
  }
  // Whether a ground row goes into it as it is, with each word for a different variable.
  bool IsPlain(AnswerTemplate into) const { return templates_are_plain_ && !into.renames(); }
  // For a ground call: whether the answer's equations have a solution. Throws as HasSolution does.
  bool CanHold(const CallKey& key, AnswerRow row);
  // From now on, a template may repeat a variable, or hold one that is bound.
  void ExpectGeneralTemplates() { templates_are_plain_ = false; }

  // A term of the key's, in the caller's names and with `variables` for its slots.
  Term ForCaller(const CallKey& key, AnswerTemplate names, Term stored, Terms variables);

 private:
  AnswerRow Freeze(const CallKey& key, const Term* values);
  [[gnu::noinline]] bool ApplyInGeneral(const CallKey& key, AnswerRow row, AnswerTemplate into);
  bool Impose(Term equation);

  MachineState& state_;
  Heap& heap_;
  Interner& terms_;
  const ContextSets& sets_;
  bool templates_are_plain_ = true;
  Freezer freezer_;
  std::vector<Term> words_;
  std::vector<Term> scopes_;
  std::array<Term, 8> quick_row_;
};

}  // namespace holt
