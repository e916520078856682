#include "table/entries/answer_set.h"

#include <algorithm>
#include <array>
#include <bit>

#include "support/diagnostic.h"

namespace holt {

void AnswerSet::Release(EngineMemory& memory) {
  if (capacity_ > kFewRows) memory.FreeBlock(rows_, BytesOfRows(capacity_));
  DropIndex(memory);
}

void AnswerSet::DropIndex(EngineMemory& memory) {
  if (buckets_ == nullptr) return;
  memory.FreeBlock(std::exchange(buckets_, nullptr), (size_t{mask_} + 1) * sizeof(uint32_t));
}

void AnswerSet::DropWithdrawn() {
  HOLT_ASSERT(buckets_ == nullptr);
  uint32_t kept = 0;
  for (uint32_t i = 0; i < size_; ++i) {
    if (standing(i).kind() == Standing::Kind::kWithdrawn) continue;
    if (kept < i) CopyWords(WordsAt(i), stride_, WordsAt(kept));
    ++kept;
  }
  size_ = kept;
}

// Rows that must be copied grow fast. A large block grows in place, so it grows by little.
void AnswerSet::Grow(Arena& arena, Limits& limits) {
  if (capacity_ >= 1U << 29) throw Error(ErrorCode::kLimit, "a call has over 500 million answers");
  const uint32_t capacity = capacity_ < kFewRows ? std::max(1U, 2 * capacity_)
                            : BytesOfRows(capacity_) < Region::kHugePage
                                ? 4 * capacity_
                                : capacity_ + capacity_ / 8;
  if (capacity_ > kFewRows) {
    rows_ = static_cast<Term*>(
        limits.memory().ResizeBlock(rows_, BytesOfRows(capacity_), BytesOfRows(capacity)));
  } else {
    auto* rows =
        capacity > kFewRows
            ? static_cast<Term*>(limits.memory().ResizeBlock(nullptr, 0, BytesOfRows(capacity)))
            : arena.Allocate(size_t{capacity} * stride_);
    std::copy_n(rows_, size_t{size_} * stride_, rows);
    rows_ = rows;
  }
  capacity_ = capacity;
}

void AnswerSet::Rehash(Limits& limits) {
  // Rehashing is most of the cost of inserting, so the table grows fast while that is affordable.
  constexpr size_t kLargeCount = size_t{1} << 22;
  const size_t old_count = std::max<size_t>({size_t{mask_} + 1, std::bit_floor(size_), 16});
  const size_t count = old_count * (old_count < kLargeCount ? 4 : 2);
  const size_t bytes = count * sizeof(uint32_t);
  DropIndex(limits.memory());
  if (bytes >= Region::kHugePage) limits.CheckGrowth(bytes);
  buckets_ = static_cast<uint32_t*>(limits.memory().ResizeBlock(nullptr, 0, bytes));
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
      hash = HashWords(0, WordsAt(ahead), width_);
      __builtin_prefetch(buckets_ + (hash & mask_), 1);
    }
  }
}

}  // namespace holt
