#include "lf/answers/query.h"

#include <algorithm>
#include <utility>

#include "lf/answers/answer_checker.h"
#include "lf/answers/retrace.h"
#include "lf/reconstruct/constants.h"
#include "lf/syntax/sketch.h"
#include "lf/terms/eta.h"
#include "lf/terms/telescope.h"
#include "lf/workspace.h"
#include "proof/replay/replay.h"

namespace holt::lf {
namespace {

// Folding changes only how an answer reads, so it gets a bounded share of the time. The unit is a
// node visited by the unifier.
constexpr uint64_t kFoldingBudget = 20'000'000;
constexpr uint64_t kFoldingBudgetPerAnswer = 500;
constexpr uint64_t kFoldingCostPerStep = 100;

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

LfQuery::LfQuery(Workspace& workspace, Description description)
    : workspace_(workspace),
      description_(std::move(description)),
      folding_budget_(kFoldingBudget) {}

const Signature& LfQuery::signature() const { return workspace_.signature; }

PrintedAnswer LfQuery::Print(const Solution& solution, const Witness* witness, bool with_proof) {
  workspace_.store.ClearScratch();
  const bool folds = witness != nullptr && AffordsFolding(solution, *witness);
  AnswerChecker checker(workspace_.program, signature());
  std::optional<CheckedProof> shared;
  std::optional<ReplayedAnswer> replayed;
  if (with_proof && plan().kind != QueryKind::kSolve && NeedsDefinitions(*witness)) {
    shared = checker.Check(*this, *witness, nullptr);
    replayed = {shared->solution, Term()};
  } else if (with_proof || folds) {
    replayed = ReplayAsTree(workspace_.program, plan().goal, *witness);
  }
  const Solution& shown = replayed ? replayed->solution : solution;

  Readback readback(signature());
  Answer answer = Read(readback, shown, replayed ? replayed->proof : Term());
  if (folds && !shared && shown.constraints.empty()) Fold(answer);
  if (!with_proof) answer.proof = nullptr;

  Printer printer(signature());
  PrintedAnswer printed = Show(answer, shown, printer);
  if (shared) checker.AddProof(*this, *shared, readback, printer, printed);
  if (!shown.constraints.empty()) {
    Sketcher sketcher(signature(), workspace_.program.symbols(), printer);
    for (uint32_t slot = 0; slot < shown.variables.size(); ++slot) {
      sketcher.Identify(slot, readback.variable(slot));
    }
    for (const Term equation : shown.constraints) {
      printed.constraints.push_back(sketcher.Show(equation));
    }
  }
  if (plan().kind != QueryKind::kSolve) return printed;

  if (!printed.constraints.empty() || readback.is_ambiguous()) {
    Error error(ErrorCode::kType, "the answer to this %solve is ambiguous, so it defines nothing",
                plan().place);
    for (const std::string& constraint : printed.constraints) {
      error.diagnostic().notes.push_back({{}, "unsolved: " + constraint});
    }
    throw std::move(error);
  }
  PrepareDefinitions(answer, printer);
  return printed;
}

LfQuery::Answer LfQuery::Read(Readback& readback, const Solution& solution, Term proof) const {
  const size_t count = variable_count();
  while (proof.symbol() == Symbol::kAnd) proof = proof.arguments().back();
  const Expr* binder = statement();
  for (size_t i = 0; i < count; ++i, binder = binder->body()) {
    readback.Survey(solution.values[i], binder->domain());
  }
  if (!proof.is_null()) readback.Survey(proof, binder);

  const Expr** values = workspace_.store.NewArray(count);
  Telescope telescope(signature(), statement(), count);
  for (size_t i = 0; i < count; ++i) {
    values[i] = readback.Read(solution.values[i], telescope.Domain());
    telescope.Supply(values[i]);
  }
  return {{values, count}, proof.is_null() ? nullptr : readback.Read(proof, telescope.Rest())};
}

bool LfQuery::AffordsFolding(const Solution& solution, const Witness& witness) {
  if (!workspace_.translator.has_unfolded()) return false;
  if (!solution.constraints.empty() || !description_.equations.empty()) return false;
  folding_budget_ += kFoldingBudgetPerAnswer;
  const double cost = MeasureWitness(witness).tree_steps * kFoldingCostPerStep;
  if (cost > static_cast<double>(folding_budget_)) return false;
  folding_budget_ -= static_cast<uint64_t>(cost);
  return true;
}

void LfQuery::Fold(Answer& answer) {
  const size_t count = variable_count();
  const Expr** values = workspace_.store.NewArray(count);
  Telescope telescope(signature(), statement(), count);
  Shapes shapes(signature());
  for (size_t i = 0; i < count; ++i) {
    values[i] = shapes.NewObject(telescope.Domain(), nullptr);
    telescope.Supply(values[i]);
  }
  Retracer retracer(signature(), folding_budget_);
  const Expr* proof = retracer.Retrace(telescope.Rest(), answer.proof);
  folding_budget_ -= std::min(folding_budget_, retracer.work());
  if (proof != nullptr) answer = {{values, count}, proof};
}

PrintedAnswer LfQuery::Show(const Answer& answer, const Solution& solution,
                            Printer& printer) const {
  Store& store = workspace_.store;
  const NameTable& names = signature().names();
  if (description_.proof_name != Name::kNone) printer.Reserve(names.text(description_.proof_name));
  std::vector<const Expr*> objects;
  for (const Description::Named& named : description_.named) {
    objects.push_back(store.Substitute(named.object, answer.values));
    printer.Reserve(names.text(named.name));
    if (const Variable* variable = AsVariable(store, objects.back())) {
      printer.Call(variable, names.text(named.name));
    }
  }
  PrintedAnswer printed;
  for (size_t i = 0; i < objects.size(); ++i) {
    const Description::Named& named = description_.named[i];
    printed.bindings.push_back(
        {std::string(names.text(named.name)), printer.Print(objects[i]),
         InstantiateVariables(workspace_.program, named.term, solution.values)});
  }
  if (answer.proof != nullptr) {
    const Name name = description_.proof_name;
    printed.proof = {name == Name::kNone ? "_" : std::string(names.text(name)),
                     printer.Print(answer.proof), Term()};
  }
  return printed;
}

void LfQuery::PrepareDefinitions(const Answer& answer, const Printer& printer) {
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
  CheckedProof proof = workspace_.answer_checker.Check(*this, witness, &claim);
  std::string statement = workspace_.answer_checker.Statement(*this, proof);
  return CheckedAnswer{std::move(proof.solution), std::move(statement)};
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
