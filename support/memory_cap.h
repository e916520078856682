// Holds the memory of the process against a cap.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <new>
#include <optional>

#include "support/memory.h"

namespace holt {

// Saturates.
constexpr size_t FromMebibytes(size_t count) { return std::min(count, SIZE_MAX >> 21) << 20; }

// Whether `bytes` more would take the resident memory past `cap`, or past the default if there is
// none. Allocates nothing.
inline bool WouldPassCap(size_t bytes, std::optional<size_t> cap) {
  // Most runs stay far below any cap, which this shows without reading a file.
  if (ResidentBytesAtMost() + bytes <= cap.value_or(kSmallestDefaultMemoryCap)) return false;
  return ResidentBytes() + bytes > (cap ? *cap : DefaultMemoryCap());
}

// For an allocator that refuses because of a cap.
struct MemoryCapReached : std::bad_alloc {
  const char* what() const noexcept override { return "the memory limit was reached"; }
};

}  // namespace holt
