// The engine checks its memory every few milliseconds, but one buffer that doubles can pass the
// limit by far in between. So the executable also checks each large allocation before it is made.
#pragma once

#include <cstddef>
#include <optional>

namespace holt::cli {

inline constexpr size_t kLargeAllocation = size_t{1} << 20;

// None means the default cap.
void CapLargeAllocations(std::optional<size_t> memory_mib);
// Throws MemoryCapReached.
void CheckLargeAllocation(size_t bytes);

}  // namespace holt::cli
