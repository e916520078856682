// What a certificate offers to show that a query has no other answers. proof/harrop/closure.h says
// what it claims, and its terms are in the form described there.
#pragma once

#include <cstdint>
#include <vector>

#include "term/term.h"

namespace holt::certificate {

// For each tabled call that a check makes, in order: 0 if it is supposed to hold, or else the
// number of an entry, from 1, with the levels and then the positions of its harrop::Citation.
using Citations = std::vector<uint32_t>;

struct ClosedEntry {
  Level level = 0;
  uint32_t variables = 0;
  Term goal;
  std::vector<Term> set;
  std::vector<Term> listed;
  std::vector<Term> answers;
  Citations citations;
};

struct ClosedTable {
  Term goal;
  std::vector<Symbol> predicates;  // Those whose calls are looked up.
  Citations citations;             // Of the goal.
  std::vector<ClosedEntry> entries;
};

}  // namespace holt::certificate
