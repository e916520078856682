// The executable's allocation functions: see cli/allocation.h. They are kept out of line, or GCC
// takes `new` and `free` for a mismatch.
#include <cstdlib>
#include <new>

#include "cli/allocation.h"

[[gnu::noinline]] void* operator new(size_t bytes) {
  void* memory = bytes < holt::cli::kLargeAllocation ? holt::cli::AllocateSmall(bytes)
                                                     : holt::cli::AllocateLarge(bytes);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

// Replaced too, since what it returns is freed below.
void* operator new(size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
  return std::malloc(bytes);
}

[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, size_t /*bytes*/) noexcept {
  std::free(memory);
}
