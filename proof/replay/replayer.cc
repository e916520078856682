// Starts and finishes a derivation. replayer_rules.cc takes its steps.
#include "proof/replay/replayer.h"

#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "proof/refusal.h"
#include "support/escape.h"
#include "term/freeze.h"

namespace holt {

Replayer::Replayer(Program& program, const Witness& witness, Detail detail, bool keeps_decisions)
    : program_(program),
      terms_(program.terms()),
      witness_(witness),
      detail_(detail),
      keeps_decisions_(keeps_decisions),
      shared_(witness.lemmas.size()),
      heap_(program.limits()),
      unifier_(heap_),
      backchainer_(program, unifier_),
      assumptions_(heap_, terms_) {}

void Replayer::Begin(std::span<const Step> steps, Level level, bool is_lemma) {
  assumptions_.PopTo(0);
  outer_.clear();
  tasks_.clear();
  frames_.assign({{steps, Renaming(level)}});
  heap_.ResetTo(heap_.base());
  unifier_.Reset();
  derivation_ = {};
  derivation_.level = level_ = level;
  is_lemma_ = is_lemma;
  saw_bindings_ = tested_variable_ = saw_scope_ = false;
  NewInference();
}

// The statement is read back after the replay, so it is what the steps prove even if the witness
// claims more.
std::optional<Derivation> Replayer::ProveLemma(uint32_t number) {
  const Lemma& lemma = witness_.lemmas[number];
  Begin(lemma.steps, lemma.level, true);
  const std::vector<Term> variables = NewVariables(lemma.variables);
  for (const Term assumption : lemma.assumptions) {
    const Term formula = ThawUntrusted(assumption, variables, level_);
    const InferenceId given = NewInference(Inference::Rule::kGiven, formula);
    derivation_.inferences[given].number = assumptions_.size();
    assumptions_.Push({formula, given});
  }
  const Term goal = ThawUntrusted(lemma.goal, variables, level_);
  try {
    Run(goal);
  } catch (const Error& error) {
    // The search ran these steps on the call, which is less instantiated than the statement.
    if (saw_bindings_ && error.diagnostic().code == ErrorCode::kCertificate) return std::nullopt;
    throw;
  }
  if (unifier_.postponed().is_node()) return std::nullopt;
  // On the statement, a built-in may have bound what it would not have on the call.
  if (saw_bindings_ && !AreStillFree(variables, lemma.variables)) return std::nullopt;
  FinalFreezer freezer(heap_, terms_);
  Derivation derivation = Finish(freezer, goal);
  // A use may be at any instance, and in any scope.
  if (saw_scope_ || (tested_variable_ && !derivation.statement.variables.empty()))
    return std::nullopt;
  if (!UseDetermines(derivation.statement)) return std::nullopt;
  return derivation;
}

bool Replayer::AreStillFree(Terms variables, Terms scopes) {
  absl::flat_hash_set<Term> seen;
  return std::ranges::equal(variables, scopes, [&](Term variable, Term scope) {
    variable = heap_.HeadNormal(variable);
    return variable.is_variable() && variable.cell().level() >= std::min(scope.level(), level_) &&
           seen.insert(variable).second;
  });
}

// A use finds the lemma's variables by unification, which cannot recover F from `F a`.
bool Replayer::UseDetermines(const Statement& statement) {
  if (statement.variables.empty()) return true;
  const std::vector<Term> stated = NewVariables(statement.variables);
  const std::vector<Term> used = NewVariables(statement.variables);
  const auto unifies = [&](Term formula) {
    return unifier_.Unify(heap_.Thaw(formula, stated), heap_.Thaw(formula, used));
  };
  return unifies(statement.conclusion) &&
         std::ranges::all_of(statement.assumptions, unifies, &Statement::Assumption::formula) &&
         !unifier_.postponed().is_node();
}

ReplayedProof Replayer::ProveGoal(const Goal& goal, const Solution* claim) {
  Begin(witness_.steps, 0, false);
  std::vector<Term> values;
  values.reserve(goal.variable_families.size());
  for (const Symbol family : goal.variable_families) {
    values.push_back(heap_.NewVariable(Term::Unbound(0, family)));
  }
  const Term formula = heap_.Thaw(goal.formula, values);
  Run(formula);
  if (claim != nullptr) Specialise(values, *claim);

  ReplayedProof proof;
  FinalFreezer freezer(heap_, terms_);
  for (const Term value : values) proof.solution.values.push_back(freezer.Freeze(value));
  if (claim != nullptr && proof.solution.values != claim->values) {
    Refuse("the witness does not prove the answer that is claimed");
  }
  for (Term rest = unifier_.postponed(); rest.is_node(); rest = rest.argument(1)) {
    proof.solution.constraints.push_back(freezer.Freeze(rest.argument(0)));
  }
  proof.derivation = Finish(freezer, formula);
  proof.solution.variables = proof.derivation.variables;
  return proof;
}

// Makes `values` those of the claim, which may be less than the witness proves: strengthening drops
// dependencies of variables. And with postponed equations one answer has many forms, such as
// `X = a if F a = a` and `X = F a if F a = a`; a table and a replay need not reach the same one.
void Replayer::Specialise(std::vector<Term>& values, const Solution& claim) {
  if (claim.values.size() != values.size()) Refuse("the answer does not fit the goal's variables");
  const auto are_claimed = [&] {
    Freezer freezer(heap_, terms_);
    const auto freeze = [&](Term value) { return freezer.Freeze(value); };
    return std::ranges::equal(values, claim.values, {}, freeze);
  };
  if (are_claimed()) return;
  // An instance of what a test for variables has passed is at best taken on trust.
  if (tested_variable_) NewInference(Inference::Rule::kUnchecked);
  const auto claimed = [&] {
    const std::vector<Term> variables = NewVariables(claim.variables);
    std::vector<Term> terms;
    for (const Term value : claim.values) terms.push_back(ThawUntrusted(value, variables, 0));
    return terms;
  };
  const std::vector<Term> wanted = claimed();
  for (size_t i = 0; i < values.size(); ++i) {
    if (!unifier_.Unify(values[i], wanted[i])) {
      Refuse("the witness proves another answer than the one that is claimed");
    }
  }
  if (claim.constraints.empty() && !unifier_.postponed().is_node()) return;
  values = wanted;
  if (are_claimed()) return;
  // Unifying has solved what the search left as equations. They become conditions again.
  values = claimed();
  for (size_t i = 0; i < values.size(); ++i) {
    if (unifier_.Equal(values[i], wanted[i])) continue;
    const Term equation = heap_.Node(Symbol::kRecord, {values[i], wanted[i]});
    unifier_.set_postponed(heap_.Node(Symbol::kCons, {equation, unifier_.postponed()}));
  }
}

Derivation Replayer::Finish(FinalFreezer& freezer, Term conclusion) {
  Statement& statement = derivation_.statement;
  std::vector<Term> stated = {statement.conclusion = freezer.Freeze(conclusion)};
  for (Statement::Assumption& assumption : statement.assumptions) {
    stated.push_back(assumption.formula = freezer.Freeze(assumption.formula));
  }
  statement.variables = freezer.variables();
  statement.parameters = ParametersOf(terms_, stated);

  const auto keep = [&](Term& term, Detail needed) {
    term = detail_ < needed || term.is_null() ? Term() : freezer.Freeze(term);
  };
  for (Argument& argument : derivation_.arguments) keep(argument.term, Detail::kArguments);
  for (Inference& inference : derivation_.inferences) keep(inference.subject, Detail::kGoals);
  for (Decision& decision : derivation_.decisions) keep(decision.term, Detail::kStatement);
  derivation_.variables = freezer.variables();
  return std::move(derivation_);
}

std::vector<Term> Replayer::NewVariables(Terms scopes) {
  std::vector<Term> variables;
  variables.reserve(scopes.size());
  for (const Term scope : scopes) {
    const Level level = std::min(scope.level(), level_);
    variables.push_back(heap_.NewVariable(Term::Unbound(level, scope.family())));
  }
  return variables;
}

Term Replayer::ThawUntrusted(Term stored, Terms variables, Level level) {
  if (stored.is_null() || stored.binders_needed() > 0 || stored.level_needed() > level ||
      SlotsNeeded(terms_, stored) > variables.size()) {
    Refuse("the witness holds a term with a variable that is not in scope");
  }
  return heap_.Thaw(stored, variables);
}

void Replayer::RefuseAt(Term goal, const char* cause) {
  constexpr size_t kShownLength = 200;
  const std::string shown = program_.Show(Freezer(heap_, terms_).Freeze(goal));
  Refuse(absl::StrCat("the witness fails at `", Abbreviate(shown, kShownLength), "`: ", cause));
}

InferenceId Replayer::NewInference(Inference::Rule rule, Term subject) {
  derivation_.inferences.push_back({.rule = rule, .subject = subject});
  return Before(derivation_.inferences.next_id());
}

// The arguments must be added before any other inference is concluded.
void Replayer::Conclude(InferenceId id, Inference::Rule rule, uint32_t number, Term subject) {
  derivation_.inferences[id] = {rule, number, static_cast<uint32_t>(derivation_.arguments.size()),
                                0, subject};
}

void Replayer::AddArgument(InferenceId id, Argument argument) {
  derivation_.arguments.push_back(argument);
  ++derivation_.inferences[id].argument_count;
}

void Replayer::Decide(Decision decision) {
  if (keeps_decisions_) derivation_.decisions.push_back(decision);
}

// The subgoal added last is proved first.
void Replayer::AddSubgoal(InferenceId id, Term goal) {
  const InferenceId proof = NewInference();
  AddArgument(id, {Argument::Kind::kProof, proof});
  tasks_.push_back({Task::Kind::kProve, proof, goal});
}

}  // namespace holt
