#include "lf/answers/answer_checker.h"

#include <vector>

#include "lf/answers/kernel_reader.h"
#include "lf/clause_translator.h"
#include "lf/syntax/printer.h"

namespace holt::lf {

CheckedProof AnswerChecker::Check(const QueryDescription& query, const Witness& witness,
                                  const Solution* claim, Sharing sharing) {
  // The checker frees nothing, so a long run of answers gets a new one now and then.
  constexpr size_t kMostExpressions = size_t{1} << 21;
  if (!checked_ || checked_->checker().store().size() > kMostExpressions) {
    checked_.emplace(signature_);
    statement_ = nullptr;
  }
  if (const Expr* statement = query.statement; statement != statement_) {
    imported_statement_ = checked_->Import(statement);
    statement_ = statement;
  }
  const TypedGoal goal{query.plan.goal, imported_statement_,
                       [this](Symbol symbol) { return checked_->ConstantOf(symbol); }};
  return CheckProof(program_, checked_->checker(), goal, witness, claim, sharing);
}

std::string AnswerChecker::Statement(const QueryDescription& query, const CheckedProof& proof) {
  signature_.store().ClearScratch();
  KernelReader reader(signature());
  const std::vector<Variable*> variables = reader.Open(proof.theorem, {});
  Printer printer(signature_);
  for (const QueryDescription::Named& named : query.named) {
    const std::string_view name = signature_.names().text(named.name);
    const Term value = InstantiateVariables(program_, named.term, proof.solution.values);
    printer.Reserve(name);
    for (size_t i = 0; value.is_slot() && i < variables.size(); ++i) {
      if (proof.theorem.binders[i] == value.slot()) printer.Call(variables[i], name);
    }
  }
  std::string text;
  for (Variable* variable : variables) {
    text += "{" + printer.Print(signature_.store().Free(variable, {})) + ":";
    text += printer.Print(variable->type) + "} ";
  }
  return text + printer.Print(reader.ReadGoal());
}

}  // namespace holt::lf
