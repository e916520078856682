// Call abstraction, with strengthening: from the running branch's call to its key, and to the
// template by which the caller takes answers.
//
// The steps below are in order. Their running example has parameters c0, c1 and c2, a variable F
// that sees c0, a predicate `copy` that cannot reach `log`, and the call
//
//   log c1, copy a a, copy c2 Y  |-  copy (F c1) c2
#pragma once

#include <cstdint>
#include <vector>

#include "engine/call_graph.h"
#include "engine/machine/state.h"
#include "table/keys/answer_template.h"
#include "table/keys/call_key.h"
#include "table/keys/context_sets.h"
#include "term/freeze.h"

namespace holt {

class CallAbstractor {
 public:
  // `base_level` is the number of parameters that the query begins with.
  CallAbstractor(MachineState& state, CallGraph& graph, ContextSets& sets, Level base_level,
                 bool strengthen);

  // If `order_observed`, a cut may see the order of the call's answers, so the order of its
  // assumptions counts too. Binds nothing. The results are valid until the next call.
  void Abstract(const Predicate& predicate, Terms arguments, bool order_observed);
  const CallKey& key() const { return key_; }
  AnswerTemplate answer_template() const {
    return AnswerTemplate(Terms(template_).first(AnswerTemplate::SizeFor(key_)));
  }
  // Makes the template take the values of `slot` into `term`.
  void SetVariable(uint32_t slot, Term term) {
    template_[AnswerTemplate::kVariables + slot] = term;
  }

  // Of the assumptions that a callee `used`, those that the running branch has from its own call:
  // members of `outer`, that call's set, which it has not made again itself. It may keep a few
  // more.
  FormulaSet Discharge(FormulaSet used, SetId outer);

 private:
  // One that is not in the key's set.
  struct ListedAssumption {
    Term formula;
    uint32_t position;  // In the caller's context.
    Sensitivity sensitivity;
  };
  struct Lowered {
    Term variable;
    Term argument;  // That it stands for.
  };

  // With no parameter, assumption or equation, none of the steps below has anything to do if each
  // argument is a variable or a ground stored term. Returns false if one is not.
  bool AbstractFlat(Terms arguments);
  void AbstractInGeneral(const Predicate& predicate, Terms arguments, bool order_observed);

  // 1. `F x y`, where x and y are just the next parameters after those that F sees, is as general
  // as a variable that sees them too, provided that F occurs nowhere else. As such, its answers
  // need not each be rebuilt under lambdas, all the way down a recursion; the caller does that
  // once.
  //
  //   copy (F c1) c2   becomes   copy V c2,   where V sees c0 and c1 and the template has `F c1`
  Term Lower(Term argument);
  bool LoweredTooMuch() const;

  // 2. Variables become slots, in order of first occurrence. Assumptions that the call cannot reach
  // go. Ground ones join the set, and the rest are listed.
  //
  //   {copy a a}  [copy c2 _1]  |-  copy _0 c2
  void Freeze(const Predicate& predicate, Terms arguments, bool order_observed, bool lower);
  void FreezeContext(const Relevance& relevance);
  void DropRepeats();

  // 3. A call that can observe instantiation takes along the postponed equations that are connected
  // to its variables, since binding one of them may then fail or bind another.
  std::vector<Term> FreezeConnectedEquations();

  // 4. The parameters above fixed_level that the call mentions close up, in order.
  //
  //   {copy a a}  [copy c0 _1]  |-  copy _0 c0,   and the template renames c0 to c2
  void RenumberParameters();

  // 5. A variable sees the renumbered parameters that it saw before, less those at the end that
  // subordination keeps out of it.
  //
  //   _0 sees none;  _1 sees c0 if Y saw c2
  void FindScopes(bool exact);

  // 6. For a witness: the caller's parameters and assumptions that the key's stand for.
  Term WitnessArguments();

  MachineState& state_;
  Heap& heap_;
  Interner& terms_;
  CallGraph& graph_;
  ContextSets& sets_;
  const Level base_level_;
  const bool strengthen_;
  Freezer freezer_;

  CallKey key_;
  std::vector<Term> words_;
  std::vector<Term> template_;
  std::vector<ListedAssumption> listed_;
  std::vector<Lowered> lowered_;
  std::vector<Context> cells_;
  std::vector<Term> parameters_;  // Those that the key renumbers, by level.
  std::vector<Term> scratch_;
};

}  // namespace holt
