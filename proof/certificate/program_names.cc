#include "proof/certificate/program_names.h"

#include "absl/container/flat_hash_set.h"
#include "engine/formula.h"
#include "proof/certificate/format.h"

namespace holt::certificate {

std::span<const Symbol> ProgramNames::SymbolsNamed(std::string_view name) {
  const SymbolTable& table = program_.symbols();
  for (; symbols_seen_ < table.size(); ++symbols_seen_) {
    const auto symbol = static_cast<Symbol>(symbols_seen_);
    if (!table.is_string(symbol)) symbols_[table.name(symbol)].push_back(symbol);
  }
  const auto found = symbols_.find(name);
  return found == symbols_.end() ? std::span<const Symbol>() : found->second;
}

std::span<const ClauseId> ProgramNames::ClausesOf(Symbol predicate) {
  for (; clauses_seen_ < program_.clause_count(); ++clauses_seen_) {
    const auto clause = static_cast<ClauseId>(clauses_seen_);
    clauses_[PredicateOf(clause)].push_back(clause);
  }
  const auto found = clauses_.find(predicate);
  return found == clauses_.end() ? std::span<const ClauseId>() : found->second;
}

Symbol ProgramNames::PredicateOf(ClauseId clause) const {
  return HeadOf(program_.terms(), program_.formula(clause)).symbol();
}

uint64_t ProgramNames::Fingerprint(Term goal) {
  std::vector<Symbol> reached;
  absl::flat_hash_set<Symbol> seen;
  // The walk carries the digest of a subterm as an integer term.
  const auto digest_of = [&](Term term, Terms parts) {
    Digest digest;
    if (term.symbol() == Symbol::kNone) {
      digest.Add(term.is_slot() ? "variable" : term.is_bound() ? "bound" : "integer");
      digest.Add(term.is_slot()    ? term.slot()
                 : term.is_bound() ? term.index()
                                   : term.small_integer());
    } else {
      digest.Add(program_.symbols().is_string(term.symbol()) ? "string" : "constant");
      digest.Add(program_.symbols().name(term.symbol()));
      if (seen.insert(term.symbol()).second) reached.push_back(term.symbol());
    }
    for (const Term part : parts) digest.Add(part.small_integer());
    return Term::SmallInteger(static_cast<int64_t>(digest.value() >> 4));
  };
  Digest whole;
  const auto add = [&](Term formula) {
    const auto enter = [&](Term& term, uint32_t) {
      if (term.has_arguments()) return true;
      term = digest_of(term, {});
      return false;
    };
    whole.Add(program_.terms().rewriter().Run(formula, enter, digest_of).small_integer());
  };
  add(goal);
  for (size_t next = 0; next < reached.size(); ++next) {
    for (const ClauseId clause : ClausesOf(reached[next])) add(program_.formula(clause));
  }
  return whole.value();
}

}  // namespace holt::certificate
