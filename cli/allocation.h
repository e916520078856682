// The engine checks its memory every few milliseconds, but one buffer that doubles can pass the
// limit by far in between. So the executable also checks each large allocation before it is made.
// It asks for huge pages too, which a library should not do to its host's heap.
#pragma once

#include <cstddef>
#include <optional>

namespace holt::cli {

inline constexpr size_t kLargeAllocation = size_t{1} << 20;

// None means the default cap.
void CapLargeAllocations(std::optional<size_t> memory_mib);
// As malloc, but on huge pages where they fit, since page faults are most of the cost of filling a
// large buffer. Throws MemoryCapReached.
void* AllocateLarge(size_t bytes);
// As malloc. Once small blocks fill a few megabytes, the heap that holds them grows on huge pages
// too.
void* AllocateSmall(size_t bytes);

}  // namespace holt::cli
