// Gathers answers into a certificate. Terms and lemmas are written once for each query, however
// many of its answers hold them.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/program.h"
#include "proof/certificate/closed_table.h"
#include "proof/certificate/format.h"
#include "proof/certificate/program_names.h"
#include "table/search.h"
#include "table/witness.h"

namespace holt::certificate {

// If a limit interrupts a method, what was added before it is still whole.
class Writer {
 public:
  explicit Writer(Program& program) : program_(program), names_(program) {}

  void BeginQuery(const QueryHeader& header);
  // Requires an earlier BeginQuery. The terms of one query's answers must stay interned until the
  // next BeginQuery.
  void AddAnswer(const Goal& goal, const Solution& solution, const Witness& witness);
  // The same. It ends the query.
  void AddTable(const ClosedTable& table);

  ProgramNames& names() { return names_; }
  std::string Bytes() const { return Wrap(body_, version_); }

 private:
  // Each of these writes a record unless there is one already, and returns its number.
  uint32_t NumberOf(Symbol symbol);
  uint32_t NumberOf(ClauseId clause);
  uint32_t NumberOf(Term term);
  uint32_t WriteTerm(Term term, Terms part_numbers);

  void AppendTerms(std::string& record, Terms terms);
  void AppendScopes(std::string& record, Terms scopes);
  void AppendSteps(std::string& record, const std::vector<Step>& steps, const Witness& witness,
                   const std::vector<uint32_t>& lemma_numbers);

  Program& program_;
  ProgramNames names_;
  std::string body_;
  Version version_ = Version::kAnswers;
  // Of the query in hand.
  absl::flat_hash_map<Symbol, uint32_t> symbols_;
  absl::flat_hash_map<ClauseId, uint32_t> clauses_;
  absl::flat_hash_map<Term, uint32_t> terms_;
  absl::flat_hash_map<std::string, uint32_t> lemmas_;  // By their records.
};

}  // namespace holt::certificate
