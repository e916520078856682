// Finds the place of a run-time error in the user's text.
#pragma once

#include "engine/program.h"
#include "lprolog/lower/clause_list.h"
#include "lprolog/syntax/node.h"
#include "support/ids.h"

namespace holt::lprolog {

// The lowered syntax of what the machine runs.
struct InstalledSyntax {
  // Null for a clause that another hand added to the Program.
  const CompiledRule* Find(ClauseId clause) const {
    return clauses.contains(clause) ? clauses[clause] : nullptr;
  }

  IdVector<ClauseId, const CompiledRule*> clauses;
  Node* query = nullptr;  // The latest.
};

// The place is exact for a goal that is written as one in a user's clause or the query. For one
// that reached the machine as data, it is that of the written term that fits it best. For one
// inside the library, it is that of the user's call. Nothing is prepared for this, so it may read
// every clause.
Location Locate(const Backtrace& backtrace, const InstalledSyntax& syntax,
                const SymbolTable& symbols);

}  // namespace holt::lprolog
