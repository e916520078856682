#include "proof/certificate/reader.h"

#include <algorithm>
#include <string>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "proof/refusal.h"
#include "support/check.h"
#include "support/escape.h"
#include "support/ids.h"
#include "term/integers.h"

namespace holt::certificate {
namespace {

constexpr uint64_t kLevelBound = uint64_t{1} << 24;

[[noreturn]] void RefuseUnknown(const std::string& what, std::string_view name) {
  constexpr size_t kShownLength = 80;
  Refuse("the certificate is for another program: this one lacks " + what + " `" +
         Abbreviate(name, kShownLength) + "`");
}

}  // namespace

std::optional<QueryHeader> Reader::NextQuery() {
  HOLT_ASSERT(!is_in_query_);
  if (cursor_.at_end()) return std::nullopt;
  if (ReadTag() != Record::kQuery) RefuseMalformed();
  symbols_.clear();
  clauses_.clear();
  terms_.clear();
  lemmas_.clear();
  entries_.clear();
  table_.reset();
  QueryHeader header;
  header.number = cursor_.Number();
  header.fingerprint = cursor_.Number();
  header.text = cursor_.Text();
  if (const Cursor before = cursor_; !cursor_.at_end()) {
    if (ReadTag() == Record::kValues) {
      header.values = cursor_.Text();
    } else {
      cursor_ = before;
    }
  }
  is_in_query_ = true;
  return header;
}

std::optional<ClaimedAnswer> Reader::NextAnswer() {
  while (!cursor_.at_end()) {
    program_.limits().Poll();
    const Cursor before = cursor_;
    switch (const Record kind = ReadTag()) {
      case Record::kQuery:
        cursor_ = before;
        is_in_query_ = false;
        return std::nullopt;
      case Record::kValues:
        RefuseMalformed();
      case Record::kAnswer:
        return ReadAnswer();
      case Record::kExhaustive:
        // It is the last record of its query.
        table_ = ReadTable();
        is_in_query_ = false;
        return std::nullopt;
      case Record::kEntry:
        entries_.push_back(DefineEntry());
        break;
      case Record::kSymbol:
        symbols_.push_back(DefineSymbol());
        break;
      case Record::kClause:
        clauses_.push_back(DefineClause());
        break;
      case Record::kLemma:
        lemmas_.push_back(DefineLemma());
        break;
      default:
        terms_.push_back(DefineTerm(kind));
    }
  }
  is_in_query_ = false;
  return std::nullopt;
}

Record Reader::ReadTag() {
  const uint64_t tag = cursor_.Number();
  if (version_ == Version::kAnswers && tag > Number(Record::kInteger)) RefuseMalformed();
  const Record last = version_ < Version::kValues ? Record::kExhaustive : Record::kValues;
  if (tag > Number(last)) RefuseLater("a record", tag);
  return static_cast<Record>(tag);
}

Symbol Reader::DefineSymbol() {
  const uint64_t recency = cursor_.Number();
  const std::string_view name = cursor_.Text();
  if (recency == 0) return program_.symbols().String(name);
  const std::span<const Symbol> namesakes = names_.SymbolsNamed(name);
  if (recency > namesakes.size()) RefuseUnknown("the constant", name);
  return namesakes[namesakes.size() - recency];
}

ClauseId Reader::DefineClause() {
  const Symbol predicate = ReadSymbol();
  const uint64_t position = cursor_.Number();
  const std::span<const ClauseId> clauses = names_.ClausesOf(predicate);
  if (position >= clauses.size()) {
    RefuseUnknown("clause " + std::to_string(position + 1) + " of",
                  program_.symbols().name(predicate));
  }
  return clauses[position];
}

// No record can spell a redex, so reading never reduces, and always ends.
Term Reader::DefineTerm(Record kind) {
  Interner& terms = program_.terms();
  switch (kind) {
    case Record::kConstant: {
      const Symbol symbol = ReadSymbol();
      const std::vector<Term> arguments = ReadTerms();
      if (symbol <= Symbol::kApply || arguments.size() > kMaxArity) break;
      const Term term = terms.Node(symbol, arguments);
      const bool is_number = symbol == Symbol::kFloat || symbol == Symbol::kWideInteger;
      if (is_number && !IsWellFormedNumber(term)) break;
      return term;
    }
    case Record::kLambda:
      return terms.Lambda(ReadTerm());
    case Record::kApply: {
      const std::vector<Term> parts = ReadTerms();
      if (parts.empty() || parts[0].has_arguments() || parts.size() > kMaxArity) break;
      return terms.Node(Symbol::kApply, parts);
    }
    case Record::kBound:
      return Term::Bound(ReadLevel());
    case Record::kParameter: {
      const Level level = ReadLevel();
      return Term::Parameter(level, ReadSymbol());
    }
    case Record::kVariable:
      return Term::Slot(cursor_.Below(size_));
    case Record::kInteger: {
      const uint64_t folded = cursor_.Number();
      if (folded / 2 >= Term::kSmallIntegerLimit) break;
      return Term::SmallInteger(static_cast<int64_t>(folded % 2 == 0 ? folded / 2 : ~(folded / 2)));
    }
    default:
      break;
  }
  RefuseMalformed();
}

Lemma Reader::DefineLemma() {
  return {.fixed_level = ReadLevel(),
          .level = ReadLevel(),
          .variables = ReadScopes(),
          .assumptions = ReadTerms(),
          .goal = ReadTerm(),
          .steps = ReadSteps()};
}

ClaimedAnswer Reader::ReadAnswer() {
  ClaimedAnswer answer{ReadTerm()};
  answer.solution.variables = ReadScopes();
  answer.solution.values = ReadTerms();
  answer.solution.constraints = ReadTerms();
  answer.witness = WitnessOf(ReadSteps());
  return answer;
}

// Each citation of an entry has a number for each of its parameters, and each of its variables is
// a term, so neither count can pass the size of the certificate.
ClosedEntry Reader::DefineEntry() {
  return {.level = cursor_.Below(std::min<uint64_t>(size_, kLevelBound)),
          .variables = cursor_.Below(size_),
          .goal = ReadTerm(),
          .set = ReadTerms(),
          .listed = ReadTerms(),
          .answers = ReadTerms(),
          .citations = ReadCitations()};
}

ClosedTable Reader::ReadTable() {
  ClosedTable table{.goal = ReadTerm(), .entries = std::exchange(entries_, {})};
  table.predicates.resize(cursor_.Count());
  for (Symbol& predicate : table.predicates) {
    predicate = ReadSymbol();
    const uint64_t reading = cursor_.Number();
    if (reading != Number(Reading::kLeastFixedPoint)) RefuseLater("a table", reading);
  }
  table.citations = ReadCitations();
  return table;
}

Citations Reader::ReadCitations() {
  Citations citations(cursor_.Count());
  for (uint32_t& number : citations) number = cursor_.Below(UINT32_MAX);
  return citations;
}

Level Reader::ReadLevel() { return cursor_.Below(kLevelBound); }

std::vector<Term> Reader::ReadTerms() {
  std::vector<Term> terms(cursor_.Count());
  for (Term& term : terms) term = ReadTerm();
  return terms;
}

std::vector<Term> Reader::ReadScopes() {
  std::vector<Term> scopes(cursor_.Count());
  for (Term& scope : scopes) {
    const Level level = ReadLevel();
    scope = Term::Unbound(level, ReadSymbol());
  }
  return scopes;
}

std::vector<Step> Reader::ReadSteps() {
  std::vector<Step> steps(cursor_.Count());
  for (Step& step : steps) {
    program_.limits().Poll();
    const uint32_t packed = cursor_.Below(UINT32_MAX);
    step = {static_cast<Step::Kind>(packed % (1 << kStepKindBits)), packed >> kStepKindBits};
    if (step.kind > Step::Kind::kCollected && version_ > Version::kAnswers) {
      RefuseLater("an extended step", step.number);
    } else if (step.kind == Step::Kind::kClause) {
      if (step.number >= clauses_.size()) RefuseMalformed();
      step.number = static_cast<uint32_t>(clauses_[step.number]);
    } else if (step.kind > Step::Kind::kCollected ||
               (step.kind == Step::Kind::kLemma && step.number >= lemmas_.size()) ||
               (NamesFormula(step) && step.number >= terms_.size())) {
      RefuseMalformed();
    }
  }
  return steps;
}

// An answer costs the lemmas that it needs, not all those of its query.
Witness Reader::WitnessOf(std::vector<Step> steps) const {
  std::vector<uint32_t> needed;
  absl::flat_hash_set<uint32_t> seen;
  const auto collect = [&](const std::vector<Step>& citing) {
    program_.limits().Poll();
    for (const Step step : citing) {
      if (step.kind == Step::Kind::kLemma && seen.insert(step.number).second) {
        needed.push_back(step.number);
      }
    }
  };
  collect(steps);
  for (size_t next = 0; next < needed.size(); ++next) collect(lemmas_[needed[next]].steps);
  std::ranges::sort(needed);

  Witness witness{.steps = std::move(steps)};
  const auto renumber = [&](std::vector<Step>& citing) {
    for (Step& step : citing) {
      if (step.kind == Step::Kind::kLemma) {
        step.number = std::ranges::lower_bound(needed, step.number) - needed.begin();
      } else if (NamesFormula(step)) {
        witness.formulas.push_back(terms_[step.number]);
        step.number = witness.formulas.size() - 1;
      }
    }
  };
  renumber(witness.steps);
  for (const uint32_t number : needed) renumber(witness.lemmas.emplace_back(lemmas_[number]).steps);
  return witness;
}

}  // namespace holt::certificate
