#include "cli/allocation.h"

#include <atomic>

#include "support/memory_cap.h"

namespace holt::cli {
namespace {

// Global because operator new is. Zero stands for the default.
std::atomic<size_t> cap = 0;

}  // namespace

void CapLargeAllocations(std::optional<size_t> memory_mib) {
  // A little above the limit, so that steady growth meets the engine's own check first.
  const size_t bytes = FromMebibytes(memory_mib.value_or(0));
  cap = bytes + bytes / 16;
}

void CheckLargeAllocation(size_t bytes) {
  const size_t chosen = cap;
  // A buffer that doubles fills only half of its new room at first.
  if (WouldPassCap(bytes / 2, chosen == 0 ? std::nullopt : std::optional(chosen))) {
    throw MemoryCapReached();
  }
}

}  // namespace holt::cli
