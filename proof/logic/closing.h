// Makes the table of a certificate that a query has no other answers. It runs the checker itself,
// so it keeps only the entries that are cited, and what it returns is known to verify.
#pragma once

#include <cstdint>
#include <optional>

#include "proof/certificate/closed_table.h"
#include "proof/harrop/closure.h"
#include "proof/logic/bridge.h"
#include "table/export.h"

namespace holt {

// What a complete search has left.
struct FinishedSearch {
  const TableExport* table = nullptr;  // Null if it used none.
  bool subsumption = false;
  uint64_t steps = 0;
};

// Throws harrop::Beyond if logic cannot vouch for the search, with what it has reached, and
// Error(kUnverified) if the checker does not come to the same answers.
certificate::ClosedTable CloseTable(Bridge& bridge, const harrop::Entry& query,
                                    const FinishedSearch& search);

}  // namespace holt
