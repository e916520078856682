// Reads a certificate against a program. The bytes are untrusted: every method throws
// Error(kCertificate) if they are malformed, or name what the program lacks.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "engine/program.h"
#include "proof/certificate/closed_table.h"
#include "proof/certificate/format.h"
#include "proof/certificate/program_names.h"
#include "table/search.h"
#include "table/witness.h"

namespace holt::certificate {

struct ClaimedAnswer {
  Term goal;
  Solution solution;
  Witness witness;  // With only the lemmas that this answer needs.
};

class Reader {
 public:
  // `bytes` outlive the reader.
  Reader(Program& program, std::string_view bytes) : Reader(program, bytes.size(), Unwrap(bytes)) {}

  Version version() const { return version_; }
  ProgramNames& names() { return names_; }

  // Requires that NextAnswer has returned nothing since the last call.
  std::optional<QueryHeader> NextQuery();
  // Requires that the program is as it was for the query. The terms are interned in it, and must
  // stay so until the next query.
  std::optional<ClaimedAnswer> NextAnswer();
  // Once NextAnswer has returned nothing: the query's claim to have no others, if it makes one.
  const std::optional<ClosedTable>& table() const { return table_; }

 private:
  Reader(Program& program, size_t size, Unwrapped unwrapped)
      : program_(program),
        names_(program),
        size_(size),
        version_(unwrapped.version),
        cursor_(unwrapped.body) {}

  Record ReadTag();
  Symbol DefineSymbol();
  ClauseId DefineClause();
  Term DefineTerm(Record kind);
  Lemma DefineLemma();
  ClaimedAnswer ReadAnswer();
  ClosedEntry DefineEntry();
  ClosedTable ReadTable();

  Symbol ReadSymbol() { return symbols_[cursor_.Below(symbols_.size())]; }
  Term ReadTerm() { return terms_[cursor_.Below(terms_.size())]; }
  Level ReadLevel();
  std::vector<Term> ReadTerms();
  std::vector<Term> ReadScopes();
  std::vector<Step> ReadSteps();
  Citations ReadCitations();
  // `steps` with the lemmas and formulas that they need, numbered afresh.
  Witness WitnessOf(std::vector<Step> steps) const;

  Program& program_;
  ProgramNames names_;
  size_t size_;
  Version version_;
  Cursor cursor_;
  bool is_in_query_ = false;  // Its header is read, but not the end of its answers.
  // Of the query in hand. The steps of lemmas_ number lemmas_ and terms_.
  std::vector<Symbol> symbols_;
  std::vector<ClauseId> clauses_;
  std::vector<Term> terms_;
  std::vector<Lemma> lemmas_;
  std::vector<ClosedEntry> entries_;
  std::optional<ClosedTable> table_;
};

}  // namespace holt::certificate
