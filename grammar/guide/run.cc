#include "grammar/guide/run.h"

#include "grammar/guide/derive.h"
#include "term/freeze.h"

namespace holt::grammar {

bool GuidedRun::Derive(const BuiltinCall& call) {
  const Term derivation = grammar::Derive(setting_.grammar, skeleton_, automaton_, setting_.input,
                                          derivation_, setting_.program.limits());
  return !derivation.is_null() && call.unifier.Unify(call.arguments[0], derivation);
}

bool GuidedRun::BeginGoal(const BuiltinCall& call) {
  return call.unifier.Unify(call.arguments[0], Term::SmallInteger(goals_ended_));
}

bool GuidedRun::EndGoal(const BuiltinCall& call) {
  if (Dereference(call.arguments[0]).small_integer() != goals_ended_++) throw SecondSolution();
  return true;
}

bool GuidedRun::Intern(const BuiltinCall& call) {
  const Term stored =
      Freezer(call.unifier.heap(), setting_.program.terms()).Freeze(call.arguments[0]);
  return call.unifier.Unify(call.arguments[1],
                            stored.is_interned_ground() ? stored : call.arguments[0]);
}

}  // namespace holt::grammar
