#include "cli/allocation.h"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <atomic>
#include <cstdint>
#include <cstdlib>

#include "support/memory_cap.h"

namespace holt::cli {
namespace {

// Global because operator new is. Zero stands for the default.
std::atomic<size_t> cap = 0;

constexpr size_t kHugePage = size_t{2} << 20;

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
std::atomic<char*> first_heap_end = nullptr;
std::atomic<char*> known_heap_end = nullptr;

// Only whole huge pages that nothing has touched can be had, so malloc must take them well ahead.
[[gnu::noinline]] void NoteHeapEnd(char* end) {
  char* const known = known_heap_end.exchange(end);
  if (known == nullptr) first_heap_end = end;
  const ptrdiff_t size = end - first_heap_end.load();
  if (known == nullptr || end <= known || size < ptrdiff_t{kHugePage / 2}) return;
  // Under a limit on the address space, what is taken ahead would be missed elsewhere.
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY) return;
  mallopt(M_TOP_PAD, 16 * kHugePage);
  mallopt(M_MMAP_THRESHOLD, kLargeAllocation);
  char* const start =
      known - reinterpret_cast<uintptr_t>(known) % static_cast<uintptr_t>(getpagesize());
  madvise(start, static_cast<size_t>(end - start), MADV_HUGEPAGE);
}
#endif

}  // namespace

void CapLargeAllocations(std::optional<size_t> memory_mib) {
  // A little above the limit, so that steady growth meets the engine's own check first.
  const size_t bytes = FromMebibytes(memory_mib.value_or(0));
  cap = bytes + bytes / 16;
}

void* AllocateSmall(size_t bytes) {
  void* const memory = std::malloc(bytes);
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
  char* const end = static_cast<char*>(sbrk(0));
  if (end != known_heap_end.load(std::memory_order_relaxed)) NoteHeapEnd(end);
#endif
  return memory;
}

void* AllocateLarge(size_t bytes) {
  const size_t chosen = cap;
  // A buffer that doubles fills only half of its new room at first.
  if (WouldPassCap(bytes / 2, chosen == 0 ? std::nullopt : std::optional(chosen))) {
    throw MemoryCapReached();
  }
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
