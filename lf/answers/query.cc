#include "lf/answers/query.h"

#include <string>
#include <utility>

#include "lf/reconstruct/constants.h"
#include "lf/syntax/untyped_printer.h"
#include "lf/terms/eta.h"
#include "lf/workspace.h"
#include "support/check.h"

namespace holt::lf {
namespace {

// The unsolved variable that `object` is an eta-expansion of, or null.
const Variable* AsVariable(Store& store, const Expr* object) {
  uint32_t lambdas = 0;
  for (; (object = store.Force(object))->form == Form::kLambda; object = object->body()) ++lambdas;
  if (!object->is_variable() || object->count != lambdas) return nullptr;
  for (const Expr* argument : object->arguments()) {
    if (EtaContract(store, argument) != --lambdas) return nullptr;
  }
  return object->variable;
}

std::string Answers(uint64_t count) {
  return std::to_string(count) + (count == 1 ? " answer" : " answers");
}

}  // namespace

LfQuery::LfQuery(Workspace& workspace, QueryDescription description)
    : workspace_(workspace),
      description_(std::move(description)),
      typer_(workspace.program, workspace.signature, description_,
             workspace.translator.has_unfolded()) {}

const Signature& LfQuery::signature() const { return workspace_.signature; }

PrintedAnswer LfQuery::Print(const Solution& solution, const Witness* witness, bool with_proof) {
  HOLT_ASSERT(with_proof || plan().kind != QueryKind::kSolve);
  workspace_.store.ClearScratch();
  const TypedAnswer answer = typer_.Type(solution, witness, with_proof);
  Printer printer(signature(), workspace_.options);
  PrintedAnswer printed;
  PrintBindings(answer, printer, printed);
  if (with_proof) PrintProof(answer, printer, printed);
  PrintConstraints(answer, printer, printed);
  if (plan().kind == QueryKind::kSolve) PrepareDefinitions(answer, printer, printed);
  return printed;
}

void LfQuery::PrintBindings(const TypedAnswer& answer, Printer& printer,
                            PrintedAnswer& printed) const {
  Store& store = workspace_.store;
  const NameTable& names = signature().names();
  if (description_.proof_name != Name::kNone) printer.Reserve(names.text(description_.proof_name));
  std::vector<const Expr*> objects;
  for (const QueryDescription::Named& named : description_.named) {
    objects.push_back(store.Substitute(named.object, answer.values));
    printer.Reserve(names.text(named.name));
    if (const Variable* variable = AsVariable(store, objects.back())) {
      printer.Call(variable, names.text(named.name));
    }
  }
  for (size_t i = 0; i < objects.size(); ++i) {
    const QueryDescription::Named& named = description_.named[i];
    printed.bindings.push_back(
        {std::string(names.text(named.name)), printer.Print(objects[i]),
         InstantiateVariables(workspace_.program, named.term, answer.untyped_values)});
  }
}

void LfQuery::PrintProof(const TypedAnswer& answer, Printer& printer,
                         PrintedAnswer& printed) const {
  uint32_t number = 0;
  for (const TypedAnswer::Lemma& lemma : answer.lemmas) {
    std::string name;
    do {
      name = "lemma" + std::to_string(++number);
    } while (signature().Find(name) != Symbol::kNone);
    printer.Call(lemma.variable, name);
    std::string& text = printed.definitions.emplace_back(lemma.is_strict ? "" : "%abbrev ");
    text += name + " : " + printer.Print(lemma.variable->type);
    text += " = " + printer.Print(lemma.proof) + ".";
  }
  const Name name = description_.proof_name;
  printed.proof = {name == Name::kNone ? "_" : std::string(signature().names().text(name)),
                   printer.Print(answer.proof), Term()};
}

void LfQuery::PrintConstraints(const TypedAnswer& answer, Printer& printer,
                               PrintedAnswer& printed) const {
  if (answer.constraints.empty()) return;
  UntypedPrinter untyped(signature(), workspace_.program.symbols(), printer);
  for (uint32_t slot = 0; slot < answer.variables.size(); ++slot) {
    untyped.Identify(slot, answer.variables[slot]);
  }
  for (const Term equation : answer.constraints) {
    printed.constraints.push_back(untyped.Show(equation));
  }
}

void LfQuery::PrepareDefinitions(const TypedAnswer& answer, const Printer& printer,
                                 const PrintedAnswer& printed) {
  if (!answer.constraints.empty() || answer.is_ambiguous) {
    Error error(ErrorCode::kType, "the answer to this %solve is ambiguous, so it defines nothing",
                plan().place);
    for (const std::string& constraint : printed.constraints) {
      error.diagnostic().notes.push_back({{}, "unsolved: " + constraint});
    }
    throw std::move(error);
  }
  Store& store = workspace_.store;
  const auto prepare = [&](Name name, Origin origin, const Expr* object, const Expr* type) {
    if (name == Name::kNone) return;
    const Typed typed = {object, store.Substitute(type, answer.values)};
    solved_.push_back(MakeConstant(signature(), name, origin, typed, [&] { return printer; }));
  };
  solved_.clear();
  for (const auto& [name, origin, typed] : description_.definitions) {
    prepare(name, origin, store.Substitute(typed.expr, answer.values), typed.type);
  }
  prepare(description_.proof_name, description_.origin, answer.proof, description_.goal);
}

std::optional<CheckedAnswer> LfQuery::Check(const Witness& witness, const Solution& claim) {
  CheckedProof proof = workspace_.answer_checker.Check(description_, witness, &claim);
  std::string statement = workspace_.answer_checker.Statement(description_, proof);
  return CheckedAnswer{std::move(proof.solution), std::move(statement)};
}

std::optional<std::string> LfQuery::Statement() {
  Solution unbound;
  for (const Symbol family : plan().goal.variable_families) {
    unbound.values.push_back(Term::Slot(static_cast<uint32_t>(unbound.values.size())));
    unbound.variables.push_back(Term::Unbound(0, family));
  }
  workspace_.store.ClearScratch();
  const TypedAnswer answer = typer_.Type(unbound, nullptr, /*with_proof=*/false);
  Printer printer(signature());
  PrintedAnswer names;
  PrintBindings(answer, printer, names);
  return printer.Print(workspace_.store.Substitute(description_.goal, answer.values));
}

void LfQuery::Finish(uint64_t answers) {
  try {
    Conclude(answers);
  } catch (const Error&) {
    workspace_.query_failed = true;
    throw;
  }
}

void LfQuery::Conclude(uint64_t answers) {
  if (plan().kind == QueryKind::kSolve) {
    if (answers == 0) throw Error(ErrorCode::kCount, "this %solve has no answer", plan().place);
    for (const Constant& constant : std::exchange(solved_, {}))
      Declare(workspace_, constant, false);
    return;
  }
  if (!description_.expected || *description_.expected == answers) return;
  Diagnostic miscount{
      ErrorCode::kCount, plan().place,
      "expected " + Answers(*description_.expected) + ", found " + std::to_string(answers)};
  if (plan().kind == QueryKind::kQuery) throw Error(std::move(miscount));
  workspace_.reporter.Warn(miscount);
}

}  // namespace holt::lf
