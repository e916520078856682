#include "engine/formula.h"

namespace holt {

Connective ConnectiveOf(Symbol reserved) {
  switch (reserved) {
    case Symbol::kTrue:
    case Symbol::kNil:
      return {Form::kTrue, 0};
    case Symbol::kFail:
      return {Form::kFail, 0};
    case Symbol::kCut:
      return {Form::kCut, 0};
    case Symbol::kAnd:
    case Symbol::kCons:
      return {Form::kAnd, 2};
    case Symbol::kOr:
      return {Form::kOr, 2};
    case Symbol::kNot:
      return {Form::kNot, 1};
    case Symbol::kIf:
      return {Form::kIf, 3};
    case Symbol::kImplies:
      return {Form::kImplies, 2};
    case Symbol::kNeck:
      return {Form::kNeck, 2};
    case Symbol::kPi:
      return {Form::kPi, 1};
    case Symbol::kTypedPi:
      return {Form::kPi, 2};
    case Symbol::kSigma:
      return {Form::kSigma, 1};
    case Symbol::kFindAll:
      return {Form::kFindAll, 3};
    case Symbol::kTabledNot:
      return {Form::kTabledNot, 1};
    case Symbol::kNone:
    case Symbol::kApply:
    case Symbol::kLambda:
    case Symbol::kFlexible:
    case Symbol::kAs:
    case Symbol::kFloat:
    case Symbol::kWideInteger:
    case Symbol::kRecord:
    case Symbol::kClosure:
    case Symbol::kAbstraction:
      return {Form::kIllFormed, 0};
    case Symbol::kFirstUser:
      break;
  }
  HOLT_UNREACHABLE();
}

Form FormOfReserved(Term formula) {
  const Term head = formula.head();
  if (head.is_parameter()) return Form::kAtom;
  if (head.is_variable() || head.is_slot() || head.is_bound()) return Form::kVariable;
  const Connective connective = ConnectiveOf(formula.symbol());
  return formula.arity() == connective.arity ? connective.form : Form::kIllFormed;
}

Construct ConstructOf(Form form) {
  using Subgoal = Construct::Subgoal;
  constexpr Observes kFailure = Observes::kAssumptions | Observes::kInstantiation;
  constexpr Observes kAllProofs = kObservedByCut | Observes::kRepeats;

  static constexpr std::array kBoth = {Subgoal{0}, Subgoal{1}};
  static constexpr std::array kBody = {Subgoal{}};
  static constexpr std::array kConclusion = {Subgoal{1}};
  static constexpr std::array kNegated = {Subgoal{0, kFailure}};
  static constexpr std::array kDenied = {Subgoal{0, kFailure | Observes::kTruth}};
  static constexpr std::array kConditional = {Subgoal{0, kObservedByCut}, Subgoal{1}, Subgoal{2}};
  static constexpr std::array kCollected = {Subgoal{1, kAllProofs}};
  switch (form) {
    case Form::kCut:
      return {.of_earlier_goals = kObservedByCut};
    case Form::kAnd:
      return {kBoth};
    case Form::kOr:
      return {.subgoals = kBoth, .confines_cut = true};
    case Form::kNot:
      return {.subgoals = kNegated, .confines_cut = true};
    case Form::kIf:
      return {.subgoals = kConditional, .confines_cut = true};
    case Form::kImplies:
      return {kConclusion};
    case Form::kPi:
    case Form::kSigma:
      return {kBody};
    case Form::kFindAll:
      return {.subgoals = kCollected, .confines_cut = true, .interpreted = true};
    case Form::kTabledNot:
      return {.subgoals = kDenied, .confines_cut = true, .interpreted = true};
    case Form::kAtom:
    case Form::kTrue:
    case Form::kFail:
    case Form::kNeck:
    case Form::kVariable:
    case Form::kIllFormed:
      return {};
  }
  HOLT_UNREACHABLE();
}

}  // namespace holt
