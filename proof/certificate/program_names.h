// Names for the symbols and clauses of a program that hold from one run to another. Their numbers
// do not: those depend on which queries were read, and on the strings that searches made.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/program.h"

namespace holt::certificate {

// Follows the program as it grows.
class ProgramNames {
 public:
  explicit ProgramNames(Program& program) : program_(program) {}

  // The symbols with this name, other than strings, oldest first.
  std::span<const Symbol> SymbolsNamed(std::string_view name);
  // In the order they were added.
  std::span<const ClauseId> ClausesOf(Symbol predicate);
  Symbol PredicateOf(ClauseId clause) const;

  // A digest of the clauses that `goal` can reach.
  uint64_t Fingerprint(Term goal);

 private:
  Program& program_;
  size_t symbols_seen_ = 0;
  size_t clauses_seen_ = 0;
  absl::flat_hash_map<std::string_view, std::vector<Symbol>> symbols_;
  absl::flat_hash_map<Symbol, std::vector<ClauseId>> clauses_;
};

}  // namespace holt::certificate
