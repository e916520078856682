#include "lf/answers/answer_checker.h"

#include <vector>

#include "lf/answers/proof_printer.h"
#include "lf/answers/query.h"
#include "lf/translator.h"

namespace holt::lf {

CheckedProof AnswerChecker::Check(const LfQuery& query, const Witness& witness,
                                  const Solution* claim, Sharing sharing) {
  // The checker frees nothing, so a long run of answers gets a new one now and then.
  constexpr size_t kMostExpressions = size_t{1} << 21;
  if (!checked_ || checked_->checker().store().size() > kMostExpressions) {
    checked_.emplace(signature_);
    statement_ = nullptr;
  }
  if (const Expr* statement = query.description().statement; statement != statement_) {
    imported_statement_ = checked_->Import(statement);
    statement_ = statement;
  }
  const LfQuestion question{query.plan().goal, imported_statement_,
                            [this](Symbol symbol) { return checked_->ConstantOf(symbol); }};
  return CheckProof(program_, checked_->checker(), question, witness, claim, sharing);
}

std::string AnswerChecker::Statement(const LfQuery& query, const CheckedProof& proof) {
  signature_.store().ClearScratch();
  Printer printer(signature_);
  ProofPrinter proof_printer(*checked_, printer);
  const std::vector<Variable*> variables = proof_printer.Open(proof.theorem, nullptr);
  for (const LfQuery::Description::Named& named : query.description().named) {
    const std::string_view name = signature_.names().text(named.name);
    const Term value = InstantiateVariables(program_, named.term, proof.solution.values);
    printer.Reserve(name);
    for (size_t i = 0; value.is_slot() && i < variables.size(); ++i) {
      if (proof.theorem.binders[i] == value.slot()) printer.Call(variables[i], name);
    }
  }
  return proof_printer.Statement();
}

void AnswerChecker::AddProof(const LfQuery& query, const CheckedProof& proof,
                             const Readback& readback, Printer& printer, PrintedAnswer& answer) {
  ProofPrinter proof_printer(*checked_, printer);
  for (const CheckedLemma& lemma : proof.lemmas) {
    answer.definitions.push_back(proof_printer.Definition(lemma));
  }
  proof_printer.Open(proof.theorem, &readback);
  const Name name = query.description().proof_name;
  answer.proof = {name == Name::kNone ? "_" : std::string(signature_.names().text(name)),
                  proof_printer.Proof()};
}

bool NeedsDefinitions(const Witness& witness) {
  constexpr double kLargeTree = 1000;
  constexpr double kMuchLarger = 10;
  if (witness.lemmas.empty()) return false;
  const WitnessSize size = MeasureWitness(witness);
  return size.tree_steps > kLargeTree &&
         size.tree_steps > kMuchLarger * static_cast<double>(size.steps);
}

}  // namespace holt::lf
