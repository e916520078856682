// Bounds on the work of an engine. Passing one gives a Problem whose code is "limit".
#pragma once

#include <cstddef>
#include <optional>

namespace holt::api {

struct Limits {
  // Wall time for each call of the library.
  std::optional<double> seconds;
  // Makes `seconds` one allowance for all calls, counted from when the limits are set.
  bool cumulative = false;
  // Resident memory of the whole process. The default is half of the machine's, and 8 GiB at most.
  std::optional<size_t> memory_mib;
  // The terms, stacks and tables of this engine alone. Both limits hold.
  std::optional<size_t> engine_memory_mib = std::nullopt;
};

}  // namespace holt::api
