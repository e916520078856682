// Closes a theorem over its free variables, in an order in which each type is well formed.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "proof/kernel/expressions.h"
#include "proof/typing/missing_types.h"

namespace holt {

struct ClosedTheorem {
  kernel::Expression type;
  kernel::Expression proof;
  std::vector<uint32_t> variables;  // Outermost first; the assumptions come last.
};

// The variables from `first_unstated` on are not in the statement, so those of one type can be made
// one; else their number could double with each lemma. Returns nothing if types form a cycle.
std::optional<ClosedTheorem> CloseTheorem(kernel::Expressions& store, const OpenTheorem& theorem,
                                          size_t first_unstated);

}  // namespace holt
