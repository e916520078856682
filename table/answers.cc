#include "table/answers.h"

#include <algorithm>
#include <cstdlib>
#include <new>

#include "support/diagnostic.h"

namespace holt {
namespace {

template <typename T>
T* Checked(void* memory) {
  if (memory == nullptr) throw std::bad_alloc();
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

Term* AnswerSet::Append(const Term* row, Arena& arena, const Limits& limits) {
  if (size_ == capacity_) Grow(arena);
  Term* added = rows_ + size_t{size_++} * stride_;
  std::copy_n(row, width_, added);
  if (size_ > kFewRows && size_ > mask_ / 8 * 5) Rehash(limits);
  return added;
}

// realloc moves a large block by remapping it, so the old and new rows are never both resident.
void AnswerSet::Grow(Arena& arena) {
  if (capacity_ >= 1U << 30) throw Error(ErrorCode::kLimit, "a call has over a billion answers");
  const uint32_t capacity = capacity_ == 0 ? 1 : capacity_ * (capacity_ < kFewRows ? 2 : 4);
  const size_t words = size_t{capacity} * stride_;
  if (capacity_ > kFewRows) {
    rows_ = Checked<Term>(std::realloc(rows_, words * sizeof(Term)));
  } else {
    Term* rows = capacity > kFewRows ? Checked<Term>(std::malloc(words * sizeof(Term)))
                                     : arena.Allocate(words);
    std::copy_n(rows_, size_t{size_} * stride_, rows);
    rows_ = rows;
  }
  capacity_ = capacity;
}

void AnswerSet::Rehash(const Limits& limits) {
  const size_t count = std::max<size_t>(64, (size_t{mask_} + 1) * 2);
  constexpr size_t kWorthChecking = 1 << 20;
  if (count >= kWorthChecking) limits.CheckGrowth(count * sizeof(uint32_t) / 2);
  Seal();
  buckets_ = Checked<uint32_t>(std::calloc(count, sizeof(uint32_t)));
  mask_ = static_cast<uint32_t>(count - 1);
  for (uint32_t i = 0; i < size_; ++i) {
    const uint32_t hash = HashWords(0, (*this)[i], width_);
    uint32_t at = hash & mask_;
    while (buckets_[at] != 0) at = (at + 1) & mask_;
    buckets_[at] = (hash & ~mask_) | (i + 1);
  }
}

}  // namespace holt
