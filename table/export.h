// The entries of a table that were evaluated to their end, for a certificate that there are no
// other answers. Those that a sibling completed are left out.
#pragma once

#include <cstddef>
#include <vector>

#include "term/interner.h"
#include "term/term.h"

namespace holt {

class ContextSets;
class Entries;
struct Entry;
struct Solution;

// Stored terms, as table/keys/call_key.h describes them.
struct ExportedCall {
  Level level = 0;
  std::vector<Level> scopes;  // The level of each slot.
  std::vector<Term> set;      // Oldest first, as are the listed assumptions.
  Terms listed;
};

// A view, valid while its Search lives and does not go on.
class TableExport {
 public:
  TableExport(const Entries& entries, const ContextSets& sets, Interner& terms);

  size_t size() const { return entries_.size(); }
  Term Goal(size_t position) const;
  size_t AnswerCount(size_t position) const;
  // Whether it has no variable, and an answer that rests on no equation.
  bool IsProved(size_t position) const;
  ExportedCall Call(size_t position) const;
  Solution Answer(size_t position, size_t answer) const;

 private:
  const ContextSets& sets_;
  Interner& terms_;
  std::vector<const Entry*> entries_;
};

}  // namespace holt
