#include "lf/metatheory/totality.h"

#include <algorithm>
#include <vector>

#include "absl/strings/str_cat.h"
#include "lf/metatheory/clause.h"
#include "lf/metatheory/coverage.h"
#include "lf/metatheory/measures.h"
#include "lf/metatheory/output_coverage.h"
#include "lf/metatheory/termination.h"

namespace holt::lf {
namespace {

const ModeDeclaration& RequireMode(Theory& theory, const CallPattern& call) {
  const auto found = theory.modes().find(call.family);
  if (found != theory.modes().end()) return found->second;
  throw Error(ErrorCode::kTermination, absl::StrCat(theory.Quoted(call.family), " has no %mode"),
              call.origin.place());
}

void RequireTotalLemmas(Theory& theory, const Clause& clause, const TerminationOrder& order) {
  for (const Goal& goal : clause.premises) {
    if (order.IndexOf(goal.family())) continue;
    const Facts& facts = theory.FactsOf(goal.family());
    if (theory.Use(facts.is_total) && theory.Use(facts.has_world)) continue;
    throw FaultIn(theory, clause.source, goal.path, ErrorCode::kCoverage,
                  absl::StrCat(theory.Quoted(goal.family()), " is used, but has no %total"));
  }
}

// The blocks of the world of `family` may have clauses for the lemmas whose reductions it uses.
void CheckBlocksReduce(Theory& theory, Symbol family) {
  std::vector<Clause> clauses;
  for (const Block* block : theory.FactsOf(family).world) {
    for (const BlockParameter& parameter : block->parameters) {
      const Symbol lemma = parameter.predicate;
      if (theory.FactsOf(lemma).reductions.empty() || !theory.IsBelow(lemma, family)) continue;
      AddBlockClauses(theory, {block}, lemma, clauses);
    }
  }
  CheckAssumptionsReduce(theory, clauses);
}

}  // namespace

void RequireWorld(Theory& theory, Symbol family, Origin origin) {
  if (theory.Use(theory.FactsOf(family).has_world)) return;
  throw Error(ErrorCode::kWorlds, absl::StrCat(theory.Quoted(family), " has no %worlds"),
              origin.place());
}

TerminationOrder CheckTerminates(Theory& theory, const Assertion& assertion, uint32_t rank) {
  for (const CallPattern& call : assertion.calls) RequireMode(theory, call);
  TerminationOrder order = ResolveTermination(theory, assertion);
  order.rank = rank;
  std::vector<Clause> clauses;
  for (const Symbol family : order.families) AddStaticClauses(theory, family, clauses);
  CheckTermination(theory, clauses, order);
  return order;
}

TerminationOrder CheckTotal(Theory& theory, const Assertion& assertion, uint32_t rank) {
  for (const CallPattern& call : assertion.calls) {
    if (std::ranges::count(RequireMode(theory, call).modes, Mode::kUnrestricted) > 0) {
      throw Error(ErrorCode::kCoverage,
                  absl::StrCat(theory.Quoted(call.family),
                               " has an argument of mode '*', but each must be '+' or '-'"),
                  call.origin.place());
    }
    RequireWorld(theory, call.family, call.origin);
  }
  TerminationOrder order = ResolveTermination(theory, assertion);
  order.rank = rank;
  std::vector<Clause> clauses;
  for (const Symbol family : order.families) {
    AddStaticClauses(theory, family, clauses);
    AddBlockClauses(theory, theory.FactsOf(family).world, family, clauses);
    CheckBlockModes(theory, theory.modes(), family, ErrorCode::kCoverage);
  }
  for (const Clause& clause : clauses) RequireTotalLemmas(theory, clause, order);
  CheckTermination(theory, clauses, order);
  for (const CallPattern& call : assertion.calls) {
    if (order.uses_reductions) CheckBlocksReduce(theory, call.family);
    CheckInputCoverage(theory, theory.modes().at(call.family), call.origin);
  }
  for (const Clause& clause : clauses) CheckOutputCoverage(theory, clause);
  return order;
}

}  // namespace holt::lf
