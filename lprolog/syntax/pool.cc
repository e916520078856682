#include "lprolog/syntax/pool.h"

#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <new>

namespace holt::lprolog {

Pool::~Pool() {
  for (void* block : blocks_) std::free(block);
}

// Page faults are most of the cost of loading a large program, so large blocks are huge pages.
void Pool::Grow(size_t bytes) {
  constexpr size_t kHugePage = size_t{2} << 20;
  constexpr size_t kLargestBlock = 8 * kHugePage;
  bytes = std::max(bytes, next_block_bytes_);
  next_block_bytes_ = std::min(4 * next_block_bytes_, kLargestBlock);
  const size_t alignment = bytes >= kHugePage ? kHugePage : kAlignment;
  bytes = (bytes + alignment - 1) / alignment * alignment;
  void*& block = blocks_.emplace_back();
  block = std::aligned_alloc(alignment, bytes);
  if (block == nullptr) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  if (alignment == kHugePage) madvise(block, bytes, MADV_HUGEPAGE);
#endif
  free_ = {static_cast<std::byte*>(block), bytes};
}

}  // namespace holt::lprolog
