// The answers to one tabled call, in the order they were found. Rows are only appended, so a
// consumer needs just a position to resume.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "index/formula_set.h"
#include "support/check.h"
#include "support/limits.h"
#include "table/entries/standing.h"
#include "table/keys/answer_row.h"
#include "term/arena.h"
#include "term/words.h"

namespace holt {

// Where Proofs keeps the witness of an answer.
enum class ProofId : uint32_t {};

// The first few rows live in an arena, and the rest in blocks of the engine's memory, which the
// owner must give back with Release.
class AnswerSet {
 public:
  // A row has `width` words, at least one. Beside it may be the assumptions that the answer used,
  // its standing, and its proof.
  AnswerSet(uint32_t width, bool with_used, bool with_proofs)
      : width_(width),
        stride_(width + (with_used ? 1 : 0) + (with_proofs ? 1 : 0)),
        with_used_(with_used) {}
  AnswerSet(const AnswerSet&) = delete;
  AnswerSet& operator=(const AnswerSet&) = delete;
  void Release(EngineMemory& memory);

  uint32_t size() const { return size_; }
  uint32_t width() const { return width_; }
  // Valid until the next Insert.
  AnswerRow operator[](uint32_t position) const { return AnswerRow(WordsAt(position)); }
  // Whether nothing is kept beside a row, which is the usual case.
  bool is_bare() const { return stride_ == width_; }
  bool has_index() const { return buckets_ != nullptr; }
  bool has_used() const { return with_used_; }
  FormulaSet used(uint32_t position) const {
    return with_used_ ? FormulaSet(WordsAt(position)[width_]) : FormulaSet();
  }
  void SetNewestUsed(FormulaSet used) {
    HOLT_ASSERT(with_used_ && used.term().is_interned_ground());
    WordsAt(size_ - 1)[width_] = used.term();
  }
  // Before the first row. Without standings, every answer is true.
  void AddStandings() {
    HOLT_ASSERT(capacity_ == 0 && !with_standings_);
    with_standings_ = true;
    ++stride_;
  }
  bool has_standings() const { return with_standings_; }
  Standing standing(uint32_t position) const {
    return with_standings_ ? Standing::FromWord(WordsAt(position)[standing_column()])
                           : Standing(Standing::Kind::kTrue);
  }
  void SetStanding(uint32_t position, Standing standing) {
    HOLT_ASSERT(with_standings_);
    WordsAt(position)[standing_column()] = standing.word();
  }
  ProofId proof(uint32_t position) const {
    HOLT_ASSERT(has_proofs());
    return static_cast<ProofId>(WordsAt(position)[stride_ - 1].small_integer());
  }
  void SetNewestProof(ProofId proof) {
    HOLT_ASSERT(has_proofs());
    WordsAt(size_ - 1)[stride_ - 1] = Term::SmallInteger(static_cast<uint32_t>(proof));
  }

  bool Contains(AnswerRow answer) const { return Find(answer.words()).position != kAbsent; }
  // The position of the row, and whether it is new.
  [[gnu::always_inline]] std::pair<uint32_t, bool> Insert(AnswerRow answer, Arena& arena,
                                                          Limits& limits) {
    if (buckets_ == nullptr && size_ > kFewRows) Rehash(limits);
    const Probe probe = Find(answer.words());
    if (probe.position != kAbsent) return {probe.position, false};
    if (buckets_ != nullptr) buckets_[probe.bucket] = (probe.hash & ~mask_) | (size_ + 1);
    Append(answer.words(), arena, limits);
    return {size_ - 1, true};
  }

  // For rows that are known to be new. Requires that there is no index; a later Insert builds one.
  void Push(AnswerRow answer, Arena& arena, Limits& limits) {
    HOLT_ASSERT(buckets_ == nullptr);
    Store(answer, arena, limits);
  }
  void Replace(uint32_t position, AnswerRow answer) {
    HOLT_ASSERT(buckets_ == nullptr);
    CopyWords(answer.words(), width_, WordsAt(position));
  }
  // The other rows close up.
  void DropWithdrawn();

  // Frees what only makes Insert fast.
  void DropIndex(EngineMemory& memory);

 private:
  friend class AnswerBatch;
  static constexpr uint32_t kFewRows = 8;
  static constexpr uint32_t kAbsent = UINT32_MAX;
  struct Probe {
    uint32_t position;
    uint32_t hash = 0;
    uint32_t bucket = 0;  // Where an absent row belongs, if there is an index.
  };

  [[gnu::always_inline]] Probe Find(const Term* row) const {
    if (buckets_ == nullptr) {
      for (uint32_t i = 0; i < size_; ++i) {
        if (SameWords(WordsAt(i), row, width_)) return {i};
      }
      return {kAbsent};
    }
    const uint32_t hash = HashWords(0, row, width_);
    uint32_t at = hash & mask_;
    for (; buckets_[at] != 0; at = (at + 1) & mask_) {
      if (((buckets_[at] ^ hash) & ~mask_) != 0) continue;
      const uint32_t position = (buckets_[at] & mask_) - 1;
      if (SameWords(WordsAt(position), row, width_)) return {position};
    }
    return {kAbsent, hash, at};
  }

  uint32_t standing_column() const { return width_ + (with_used_ ? 1 : 0); }
  bool has_proofs() const { return stride_ > standing_column() + (with_standings_ ? 1 : 0); }
  Term* WordsAt(uint32_t position) const {
    HOLT_ASSERT(position < size_);
    return rows_ + size_t{position} * stride_;
  }
  size_t BytesOfRows(uint32_t count) const { return size_t{count} * stride_ * sizeof(Term); }
  void Store(AnswerRow answer, Arena& arena, Limits& limits) {
    if (size_ == capacity_) Grow(arena, limits);
    CopyWords(answer.words(), width_, WordsAt(size_++));
  }
  void Append(const Term* row, Arena& arena, Limits& limits) {
    Store(AnswerRow(row), arena, limits);
    if (size_ > kFewRows && size_ > mask_ / 8 * 5) Rehash(limits);
  }
  void Grow(Arena& arena, Limits& limits);
  void Rehash(Limits& limits);

  Term* rows_ = nullptr;
  // Open addressing, once there are more than a few rows. A bucket is 0, or a position plus one in
  // the bits of `mask_` and the rest of a hash above.
  uint32_t* buckets_ = nullptr;
  uint32_t mask_ = 0;
  uint32_t size_ = 0;
  uint32_t capacity_ = 0;
  uint32_t width_;
  uint32_t stride_;
  bool with_used_;
  bool with_standings_ = false;
};

// Rows on their way into a large AnswerSet, which has its index. Inserting one takes two cache
// misses, for its bucket and for the row that it may repeat; a batch has those of all its rows in
// flight together.
class AnswerBatch {
 public:
  // Returns whether the batch is now full.
  bool Add(AnswerRow row, const AnswerSet& answers) {
    HOLT_ASSERT(answers.buckets_ != nullptr && size_ < kSize);
    if (words_.size() < kSize * answers.width_) words_.resize(kSize * answers.width_);
    CopyWords(row.words(), answers.width_, &words_[size_ * answers.width_]);
    hashes_[size_] = HashWords(0, row.words(), answers.width_);
    __builtin_prefetch(answers.buckets_ + (hashes_[size_] & answers.mask_));
    return ++size_ == kSize;
  }

  // Passes each row to `insert`, in order, and empties the batch.
  template <typename Insert>
  void Drain(const AnswerSet& answers, Insert insert) {
    HOLT_ASSERT(answers.buckets_ != nullptr);
    const size_t size = std::exchange(size_, 0);
    const uint32_t mask = answers.mask_;
    const uint32_t* buckets = answers.buckets_;
    for (size_t i = 0; i < size; ++i) {
      uint32_t at = hashes_[i] & mask;
      while (buckets[at] != 0 && ((buckets[at] ^ hashes_[i]) & ~mask) != 0) at = (at + 1) & mask;
      if (buckets[at] != 0) __builtin_prefetch(answers.WordsAt((buckets[at] & mask) - 1));
    }
    for (size_t i = 0; i < size; ++i) insert(AnswerRow(&words_[i * answers.width_]));
  }

 private:
  static constexpr size_t kSize = 64;
  std::vector<Term> words_;
  std::array<uint32_t, kSize> hashes_{};
  size_t size_ = 0;
};

}  // namespace holt
