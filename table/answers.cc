#include "table/answers.h"

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <new>

#include "support/diagnostic.h"

namespace holt {
namespace {

constexpr size_t kHugePage = size_t{2} << 20;

// A large block is probed at random, and small pages would cost a TLB miss each time.
template <typename T>
T* AllocateBlock(size_t count) {
  const size_t bytes = count * sizeof(T);
  const bool large = bytes >= kHugePage;
  const size_t rounded = (bytes + kHugePage - 1) / kHugePage * kHugePage;
  void* memory = large ? std::aligned_alloc(kHugePage, rounded) : std::malloc(bytes);
  if (memory == nullptr) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  if (large) madvise(memory, rounded, MADV_HUGEPAGE);
#endif
  return static_cast<T*>(memory);
}

}  // namespace

AnswerSet::~AnswerSet() {
  if (capacity_ > kFewRows) std::free(rows_);
  Seal();
}

void AnswerSet::Seal() {
  std::free(buckets_);
  buckets_ = nullptr;
}

// The old rows stay until they are copied, so the limit must allow for them twice.
void AnswerSet::Grow(Arena& arena, const Limits& limits) {
  if (capacity_ >= 1U << 29) throw Error(ErrorCode::kLimit, "a call has over 500 million answers");
  const uint32_t capacity = capacity_ == 0 ? 1 : capacity_ * (capacity_ < kFewRows ? 2 : 4);
  const size_t used = size_t{size_} * stride_;
  if (used * sizeof(Term) >= kHugePage) limits.CheckGrowth(used * sizeof(Term));
  const size_t words = size_t{capacity} * stride_;
  Term* rows = capacity > kFewRows ? AllocateBlock<Term>(words) : arena.Allocate(words);
  std::copy_n(rows_, used, rows);
  if (capacity_ > kFewRows) std::free(rows_);
  rows_ = rows;
  capacity_ = capacity;
}

void AnswerSet::Rehash(const Limits& limits) {
  // Rehashing is most of the cost of inserting, so the table grows fast while that is affordable.
  constexpr size_t kLargeCount = size_t{1} << 22;
  const size_t old_count = std::max<size_t>(size_t{mask_} + 1, 16);
  const size_t count = old_count * (old_count < kLargeCount ? 4 : 2);
  Seal();
  if (count * sizeof(uint32_t) >= kHugePage) limits.CheckGrowth(count * sizeof(uint32_t));
  buckets_ = AllocateBlock<uint32_t>(count);
  std::fill_n(buckets_, count, 0);
  mask_ = static_cast<uint32_t>(count - 1);
  // Each bucket is fetched a few rows before it is written.
  std::array<uint32_t, 16> hashes{};
  for (uint32_t ahead = 0; ahead < size_ + hashes.size(); ++ahead) {
    uint32_t& hash = hashes[ahead % hashes.size()];
    if (ahead >= hashes.size()) {
      uint32_t at = hash & mask_;
      while (buckets_[at] != 0) at = (at + 1) & mask_;
      buckets_[at] = (hash & ~mask_) | static_cast<uint32_t>(ahead - hashes.size() + 1);
    }
    if (ahead < size_) {
      hash = HashWords(0, (*this)[ahead], width_);
      __builtin_prefetch(buckets_ + (hash & mask_), 1);
    }
  }
}

}  // namespace holt
