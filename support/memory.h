// The memory of this process and of its machine.
#pragma once

#include <cstddef>

namespace holt {

size_t ResidentBytes();
size_t PeakResidentBytes();
// A cheap upper bound. It may include the peak of the program that started this one.
size_t ResidentBytesAtMost();

inline constexpr size_t kSmallestDefaultMemoryCap = size_t{64} << 20;
// Half of the memory of the machine or its container, and 8 GiB at most.
size_t DefaultMemoryCap();

// What `ulimit -v` still allows; SIZE_MAX if there is no such limit.
size_t AddressSpaceLeft();

// Hands memory that was freed back to the system.
void ReleaseFreeMemory();

}  // namespace holt
