// The answers to one tabled call, in the order they were found.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "support/limits.h"
#include "term/arena.h"
#include "term/term.h"
#include "term/words.h"

namespace holt {

// An answer is a row of stored terms, one for each variable of the call (substitution factoring).
// Stored terms are canonical, so variants are equal rows. Rows are only appended, and a consumer
// needs just a position to resume.
class AnswerSet {
 public:
  // A row has `width` words that are compared, at least one, and then `extra` that are not.
  AnswerSet(uint32_t width, uint32_t extra) : width_(width), stride_(width + extra) {}
  ~AnswerSet();
  AnswerSet(const AnswerSet&) = delete;
  AnswerSet& operator=(const AnswerSet&) = delete;

  uint32_t size() const { return size_; }
  uint32_t width() const { return width_; }
  // Valid until the next Insert.
  const Term* operator[](uint32_t position) const { return rows_ + size_t{position} * stride_; }

  // Returns the new row, for the caller to fill in its extra words, or null if it was there
  // already. The first few rows live in `arena`.
  Term* Insert(const Term* row, Arena& arena, const Limits& limits) {
    if (buckets_ == nullptr) {
      for (uint32_t i = 0; i < size_; ++i) {
        if (SameWords((*this)[i], row, width_)) return nullptr;
      }
      return Append(row, arena, limits);
    }
    const uint32_t hash = HashWords(0, row, width_);
    uint32_t at = hash & mask_;
    for (; buckets_[at] != 0; at = (at + 1) & mask_) {
      if (((buckets_[at] ^ hash) & ~mask_) != 0) continue;
      if (SameWords((*this)[(buckets_[at] & mask_) - 1], row, width_)) return nullptr;
    }
    buckets_[at] = (hash & ~mask_) | (size_ + 1);
    return Append(row, arena, limits);
  }

  // Frees what only Insert needs.
  void Seal();

 private:
  friend class AnswerBatch;
  static constexpr uint32_t kFewRows = 8;

  Term* Append(const Term* row, Arena& arena, const Limits& limits) {
    if (size_ == capacity_) Grow(arena, limits);
    Term* added = rows_ + size_t{size_++} * stride_;
    CopyWords(row, width_, added);
    if (size_ > kFewRows && size_ > mask_ / 8 * 5) Rehash(limits);
    return added;
  }
  void Grow(Arena& arena, const Limits& limits);
  void Rehash(const Limits& limits);

  Term* rows_ = nullptr;
  // Open addressing, once there are more than a few rows. A bucket is 0, or a position plus one in
  // the bits of `mask_` and the rest of a hash above.
  uint32_t* buckets_ = nullptr;
  uint32_t mask_ = 0;
  uint32_t size_ = 0;
  uint32_t capacity_ = 0;
  uint32_t width_;
  uint32_t stride_;
};

// Rows on their way into a large AnswerSet. Inserting one takes two cache misses, for its bucket
// and for the row that it may repeat; a batch has those of all its rows in flight together.
class AnswerBatch {
 public:
  // Returns whether the batch is now full.
  bool Add(const Term* row, const AnswerSet& answers) {
    if (words_.size() < kSize * answers.width_) words_.resize(kSize * answers.width_);
    CopyWords(row, answers.width_, &words_[size_ * answers.width_]);
    hashes_[size_] = HashWords(0, row, answers.width_);
    __builtin_prefetch(answers.buckets_ + (hashes_[size_] & answers.mask_));
    return ++size_ == kSize;
  }

  // Passes each row to `insert`, in order, and empties the batch.
  template <typename Insert>
  void Drain(const AnswerSet& answers, Insert insert) {
    const size_t size = std::exchange(size_, 0);
    const uint32_t mask = answers.mask_;
    for (size_t i = 0; i < size; ++i) {
      uint32_t at = hashes_[i] & mask;
      while (answers.buckets_[at] != 0 && ((answers.buckets_[at] ^ hashes_[i]) & ~mask) != 0)
        at = (at + 1) & mask;
      if (answers.buckets_[at] != 0) __builtin_prefetch(answers[(answers.buckets_[at] & mask) - 1]);
    }
    for (size_t i = 0; i < size; ++i) insert(&words_[i * answers.width_]);
  }

 private:
  static constexpr size_t kSize = 64;
  std::vector<Term> words_;
  std::array<uint32_t, kSize> hashes_{};
  size_t size_ = 0;
};

}  // namespace holt
