#include "lprolog/loader.h"

#include <algorithm>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "lprolog/analysis/indexer.h"
#include "lprolog/determinacy/bodies.h"
#include "lprolog/lower/lowering.h"
#include "lprolog/syntax/teyjus.h"
#include "lprolog/types/type_checker.h"

namespace holt::lprolog {

Loader::Loader(Workspace& workspace, Program& program)
    : workspace_(workspace),
      program_(program),
      runtime_(program, workspace),
      signature_(workspace, program, runtime_) {
  if (workspace.dialect.teyjus) implicit_.emplace(signature_, runtime_.notation(), workspace.pool);
}

std::vector<TablingDeclaration> Loader::Declare(ResolvedProgram& program) {
  signature_.type_table().Declare(program.types);
  std::stable_partition(program.constants.begin(), program.constants.end(),
                        [](const Declaration& constant) { return !constant.attributes.tentative; });
  std::vector<TablingDeclaration> tabled;
  for (const Declaration& declaration : program.constants) {
    const size_t known = signature_.user_constants().size();
    const Constant* constant = signature_.Declare(declaration);
    if (constant != nullptr && constant->functional) {
      has_functions_ = true;
      // It may have clauses that were checked as those of something else.
      if (signature_.user_constants().size() == known) overlap_.reset();
    }
    if (declaration.attributes.tabled && constant != nullptr) {
      tabled.push_back({&declaration, constant});
    }
  }
  signature_.YieldNewNames();
  return tabled;
}

// Undeclared predicates have their types only once every clause is checked, so each phase ends
// before the next begins.
std::vector<Loader::CompiledClause> Loader::Compile(const std::vector<ResolvedClause>& clauses,
                                                    Author author) {
  TypeChecker checker(workspace_, signature_, author);
  for (const auto& [declaration, formula] : clauses) {
    checker.CheckClause(formula, declaration->attributes.untyped);
  }
  checker.Finish();

  std::vector<Node*> first_goals;
  if (implicit_ && author == Author::kUser) {
    std::vector<Node*> formulas;
    formulas.reserve(clauses.size());
    for (const ResolvedClause& clause : clauses) formulas.push_back(clause.formula);
    first_goals = implicit_->AddToClauses(formulas);
  }
  Lowering lowering(workspace_, signature_);
  BodyChecker bodies(workspace_, signature_.types(), author == Author::kUser && has_functions_);
  std::vector<CompiledClause> compiled;
  std::vector<CompiledRule> rules;
  for (const auto& [declaration, formula] : clauses) {
    rules.clear();
    for (Rule rule : lowering.Rules(formula)) {
      if (!first_goals.empty()) rule = implicit_->Starting(first_goals[compiled.size()], rule);
      if (!implicit_ && !declaration->attributes.untyped) bodies.Check(rule);
      rules.push_back({rule, Translate(rule.formula, program_, workspace_), author});
    }
    compiled.push_back({declaration, workspace_.pool.Copy<CompiledRule>(rules)});
  }
  return compiled;
}

// The clauses of one constant may mention others, which queue theirs.
void Loader::CompileLibrary() {
  std::vector<Declaration>& queue = signature_.library_clauses();
  while (!queue.empty()) {
    const std::span<const Declaration> batch = workspace_.pool.Copy<Declaration>(queue);
    Resolver resolver(workspace_.pool, signature_, {});
    std::vector<ResolvedClause> clauses;
    for (const Declaration& clause : batch) {
      clauses.push_back({&clause, resolver.ResolveFormula(*clause.term)});
    }
    for (const auto& [declaration, rules] : Compile(clauses, Author::kLibrary)) {
      clauses_.Add(*declaration, rules);
    }
    // Only now, so that a limit loses none of them.
    queue.erase(queue.begin(), queue.begin() + batch.size());
  }
}

void Loader::CheckOverlap() {
  std::unique_ptr<OverlapCheck> check = std::move(overlap_);
  if (check == nullptr || !clauses_.HasOnlyGrown(checked_until_)) {
    check = std::make_unique<OverlapCheck>(workspace_.limits);
    checked_until_ = {};
  }
  std::vector<const Rule*> rules;
  for (const CompiledRule* rule : clauses_.InOrder(checked_until_)) rules.push_back(&rule->rule);
  check->Add(rules);
  overlap_ = std::move(check);
  checked_until_ = clauses_.mark();
}

void Loader::Add(std::span<const Declaration> declarations) {
  Types& types = signature_.types();
  const size_t known = signature_.user_constants().size();
  absl::Cleanup roll_back = [&] {
    types.Undo();
    signature_.DropUndeclared(known);
  };
  const auto is_predicate = [&](std::string_view name) {
    return std::ranges::any_of(signature_.Lookup(name).own, [](const Constant* constant) {
      return constant->predicate || constant->origin == Constant::Origin::kUndeclared;
    });
  };
  const std::optional<std::vector<Declaration>> chosen =
      ChooseReadings(declarations, is_predicate, workspace_.reporter);
  if (chosen) declarations = *chosen;
  Resolver resolver(workspace_.pool, signature_, macros_);
  std::vector<Occurrence> occurrences;
  if (workspace_.index != nullptr) resolver.set_log(&occurrences);
  ResolvedProgram program = resolver.ResolveProgram(declarations);
  const std::vector<TablingDeclaration> tabled = Declare(program);
  const std::vector<ConstraintLoader::Block> blocks = constraints_.Prepare(program.clauses);
  const std::vector<CompiledClause> compiled = Compile(program.clauses, Author::kUser);
  for (const TablingDeclaration& each : tabled) {
    SetTabling(each, signature_, program_, workspace_.pool);
  }
  std::vector<Clique> cliques = constraints_.CliquesWith(blocks);
  CompileLibrary();

  absl::Cleanup remove = [this, mark = clauses_.mark()] { clauses_.Undo(mark); };
  for (const auto& [declaration, rules] : compiled) clauses_.Add(*declaration, rules);
  if (!implicit_) CheckOverlap();

  std::move(remove).Cancel();
  std::move(roll_back).Cancel();
  types.Commit();
  constraints_.Commit(std::move(cliques));
  macros_ = resolver.macros();
  if (workspace_.index != nullptr) IndexNames(program, occurrences, signature_, *workspace_.index);
}

Translation Loader::CompileQuery(const Expression& goal) {
  Translation translation;
  {
    // A query teaches the program nothing.
    const absl::Cleanup forget = [&, known = signature_.user_constants().size()] {
      signature_.types().Undo();
      signature_.DropUndeclared(known);
    };
    Node* node = Resolver(workspace_.pool, signature_, macros_).ResolveFormula(goal);
    constraints_.PrepareQuery(node);
    TypeChecker checker(workspace_, signature_, Author::kUser);
    checker.CheckGoal(node);
    checker.Finish();
    if (implicit_) node = implicit_->AddToQuery(node);
    node = Lowering(workspace_, signature_).Goal(node);
    translation = Translate(node, program_, workspace_);
    installed_.query = node;
  }
  Install();
  // No later query can name them.
  runtime_.streams().opened.clear();
  return translation;
}

Runtime::TypedTerm Loader::CompileTerm(const Expression& term, Workspace& scratch) {
  const absl::Cleanup forget = [&] { signature_.types().Undo(); };
  Node* node = Resolver(scratch.pool, signature_, {}).ResolveFormula(term);
  TypeChecker(scratch, signature_, Author::kUser).CheckTerm(node);
  const Translation pair = Translate(implicit_->WithType(node), program_, scratch);
  return {pair.term.argument(0), pair.term.argument(1), pair.slot_names.size()};
}

void Loader::Install() {
  // A running program may read any name, and by then no built-in can be defined.
  if (implicit_ && implicit_->reads_terms()) signature_.LoadLibrary();
  constraints_.Install(program_);
  CompileLibrary();
  signature_.types().Commit();
  for (CompiledRule* rule : clauses_.InOrder(installed_until_)) {
    if (rule->installed) continue;
    installed_.clauses.Reach(program_.AddClause(rule->translation.term)) = rule;
    rule->installed = true;
  }
  installed_until_ = clauses_.mark();
}

}  // namespace holt::lprolog
