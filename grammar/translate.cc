#include "grammar/translate.h"

#include "grammar/clauses.h"
#include "grammar/guide/clauses.h"

namespace holt::grammar {

using lprolog::Declaration;

std::vector<Declaration> Translate(const Grammar& grammar, const Flow& flow,
                                   const Skeleton& skeleton,
                                   std::span<const Declaration> declarations, lprolog::Pool& pool) {
  std::vector<Declaration> result;
  const auto add = [&](const Expression* clause, lprolog::Attributes attributes = {}) {
    if (clause != nullptr)
      result.push_back({.at = clause->at, .term = clause, .attributes = attributes});
  };
  const auto clause_for = [&](RuleId id, Target target) {
    return ClauseBuilder(grammar, flow, id, target, pool).Clause();
  };
  // A rule stays where it was, within reach of the macros of its file.
  absl::flat_hash_set<RuleId> written;
  for (const Declaration& declaration : declarations) {
    if (declaration.kind == Declaration::Kind::kDirective) continue;
    if (declaration.kind != Declaration::Kind::kClause || !IsRule(*declaration.term)) {
      result.push_back(declaration);
      continue;
    }
    const RuleId id = grammar.rule_ids.at(declaration.term);
    written.insert(id);
    add(clause_for(id, Target::kRules), declaration.attributes);
    add(GuidedClause(grammar, flow, skeleton, id, pool),
        {.untyped = declaration.attributes.untyped});
  }
  for (RuleId id{}; grammar.rules.contains(id); id = After(id)) {
    if (!grammar.rules[id].assumed && !written.contains(id)) add(clause_for(id, Target::kRules));
    add(clause_for(id, Target::kShape));
  }
  for (const Nonterminal& nonterminal : grammar.nonterminals) {
    for (const Target target : {Target::kRules, Target::kShape})
      add(TableClause(nonterminal, target, pool));
  }
  return result;
}

}  // namespace holt::grammar
