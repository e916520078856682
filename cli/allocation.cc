#include "cli/allocation.h"

#include <sys/mman.h>

#include <atomic>
#include <cstdlib>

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

void* AllocateLarge(size_t bytes) {
  const size_t chosen = cap;
  // A buffer that doubles fills only half of its new room at first.
  if (WouldPassCap(bytes / 2, chosen == 0 ? std::nullopt : std::optional(chosen))) {
    throw MemoryCapReached();
  }
  constexpr size_t kHugePage = size_t{2} << 20;
  // A last page that is nearly filled is taken whole.
  const size_t rounded = (bytes + kHugePage - 1) / kHugePage * kHugePage;
  if (rounded > bytes && rounded - bytes <= bytes / 8) bytes = rounded;
  if (bytes < kHugePage) return std::malloc(bytes);
  void* memory = nullptr;
  if (posix_memalign(&memory, kHugePage, bytes) != 0) return nullptr;
#ifdef MADV_HUGEPAGE
  madvise(memory, bytes, MADV_HUGEPAGE);
#endif
  return memory;
}

}  // namespace holt::cli
