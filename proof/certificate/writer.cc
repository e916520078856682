#include "proof/certificate/writer.h"

#include <algorithm>
#include <initializer_list>

#include "support/check.h"

namespace holt::certificate {
namespace {

std::string NewRecord(Record kind, std::initializer_list<uint64_t> numbers = {}) {
  std::string record(1, static_cast<char>(kind));
  for (const uint64_t number : numbers) AppendNumber(record, number);
  return record;
}

void AppendCitations(std::string& record, const Citations& citations) {
  AppendNumber(record, citations.size());
  for (const uint32_t number : citations) AppendNumber(record, number);
}

template <typename Key>
uint32_t NumberNext(absl::flat_hash_map<Key, uint32_t>& numbers, Key key) {
  return numbers.emplace(key, static_cast<uint32_t>(numbers.size())).first->second;
}

}  // namespace

void Writer::BeginQuery(const QueryHeader& header) {
  symbols_.clear();
  clauses_.clear();
  terms_.clear();
  lemmas_.clear();
  body_ += NewRecord(Record::kQuery, {header.number, header.fingerprint});
  AppendText(body_, header.text);
  if (header.values.empty()) return;
  version_ = Version::kValues;
  AppendNumber(body_, Number(Record::kValues));
  AppendText(body_, header.values);
}

void Writer::AddAnswer(const Goal& goal, const Solution& solution, const Witness& witness) {
  HOLT_ASSERT(!body_.empty());
  std::vector<uint32_t> lemma_numbers;
  for (const Lemma& lemma : witness.lemmas) {
    std::string record = NewRecord(Record::kLemma, {lemma.fixed_level, lemma.level});
    AppendScopes(record, lemma.variables);
    AppendTerms(record, lemma.assumptions);
    AppendNumber(record, NumberOf(lemma.goal));
    AppendSteps(record, lemma.steps, witness, lemma_numbers);
    const auto [entry, is_new] = lemmas_.try_emplace(record, lemmas_.size());
    if (is_new) body_ += record;
    lemma_numbers.push_back(entry->second);
  }
  std::string record = NewRecord(Record::kAnswer, {NumberOf(goal.formula)});
  AppendScopes(record, solution.variables);
  AppendTerms(record, solution.values);
  AppendTerms(record, solution.constraints);
  AppendSteps(record, witness.steps, witness, lemma_numbers);
  body_ += record;
}

void Writer::AddTable(const ClosedTable& table) {
  HOLT_ASSERT(!body_.empty());
  std::string records;
  for (const ClosedEntry& entry : table.entries) {
    program_.limits().Poll();
    records += NewRecord(Record::kEntry, {entry.level, entry.variables, NumberOf(entry.goal)});
    AppendTerms(records, entry.set);
    AppendTerms(records, entry.listed);
    AppendTerms(records, entry.answers);
    AppendCitations(records, entry.citations);
  }
  records += NewRecord(Record::kExhaustive, {NumberOf(table.goal), table.predicates.size()});
  for (const Symbol predicate : table.predicates) {
    AppendNumber(records, NumberOf(predicate));
    AppendNumber(records, Number(Reading::kLeastFixedPoint));
  }
  AppendCitations(records, table.citations);
  body_ += records;
  version_ = std::max(version_, Version::kExhaustive);
}

uint32_t Writer::NumberOf(Symbol symbol) {
  if (const auto known = symbols_.find(symbol); known != symbols_.end()) return known->second;
  const std::string_view name = program_.symbols().name(symbol);
  uint64_t recency = 0;
  if (!program_.symbols().is_string(symbol)) {
    const std::span<const Symbol> namesakes = names_.SymbolsNamed(name);
    recency = namesakes.end() - std::ranges::lower_bound(namesakes, symbol);
  }
  body_ += NewRecord(Record::kSymbol, {recency});
  AppendText(body_, name);
  return NumberNext(symbols_, symbol);
}

uint32_t Writer::NumberOf(ClauseId clause) {
  if (const auto known = clauses_.find(clause); known != clauses_.end()) return known->second;
  const Symbol predicate = names_.PredicateOf(clause);
  const std::span<const ClauseId> siblings = names_.ClausesOf(predicate);
  const uint64_t position = std::ranges::lower_bound(siblings, clause) - siblings.begin();
  body_ += NewRecord(Record::kClause, {NumberOf(predicate), position});
  return NumberNext(clauses_, clause);
}

// The walk carries the number of a subterm as an integer term.
uint32_t Writer::NumberOf(Term root) {
  if (const auto known = terms_.find(root); known != terms_.end()) return known->second;
  const auto write = [&](Term term, Terms parts) {
    return Term::SmallInteger(WriteTerm(term, parts));
  };
  const auto enter = [&](Term& term, uint32_t) {
    const auto known = terms_.find(term);
    if (known == terms_.end() && term.has_arguments()) return true;
    term = known == terms_.end() ? write(term, {}) : Term::SmallInteger(known->second);
    return false;
  };
  return static_cast<uint32_t>(program_.terms().rewriter().Run(root, enter, write).small_integer());
}

uint32_t Writer::WriteTerm(Term term, Terms part_numbers) {
  std::string record;
  if (term.is_bound()) {
    record = NewRecord(Record::kBound, {term.index()});
  } else if (term.is_parameter()) {
    record = NewRecord(Record::kParameter, {term.level(), NumberOf(term.family())});
  } else if (term.is_slot()) {
    record = NewRecord(Record::kVariable, {term.slot()});
  } else if (term.is_small_integer()) {
    const auto doubled = static_cast<uint64_t>(term.small_integer()) << 1;
    record = NewRecord(Record::kInteger, {term.small_integer() < 0 ? ~doubled : doubled});
  } else if (term.is_lambda()) {
    record = NewRecord(Record::kLambda);
  } else if (term.symbol() == Symbol::kApply) {
    record = NewRecord(Record::kApply, {term.arity()});
  } else {
    record = NewRecord(Record::kConstant, {NumberOf(term.symbol()), term.arity()});
  }
  for (const Term number : part_numbers) AppendNumber(record, number.small_integer());
  body_ += record;
  return NumberNext(terms_, term);
}

void Writer::AppendTerms(std::string& record, Terms terms) {
  AppendNumber(record, terms.size());
  for (const Term term : terms) AppendNumber(record, NumberOf(term));
}

void Writer::AppendScopes(std::string& record, Terms scopes) {
  AppendNumber(record, scopes.size());
  for (const Term scope : scopes) {
    AppendNumber(record, scope.level());
    AppendNumber(record, NumberOf(scope.family()));
  }
}

void Writer::AppendSteps(std::string& record, const std::vector<Step>& steps,
                         const Witness& witness, const std::vector<uint32_t>& lemma_numbers) {
  AppendNumber(record, steps.size());
  for (Step step : steps) {
    program_.limits().Poll();
    if (step.kind == Step::Kind::kClause) {
      step.number = NumberOf(ClauseId{step.number});
    } else if (step.kind == Step::Kind::kLemma) {
      step.number = lemma_numbers.at(step.number);
    } else if (NamesFormula(step)) {
      step.number = NumberOf(witness.formulas.at(step.number));
    }
    AppendNumber(record, uint64_t{step.number} << kStepKindBits | static_cast<uint8_t>(step.kind));
  }
}

}  // namespace holt::certificate
