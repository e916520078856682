// A hash table from calls to their entries.
#pragma once

#include <cstddef>
#include <cstdint>

#include "table/entries/entry.h"
#include "term/arena.h"
#include "term/words.h"

namespace holt {

// Open addressing. A bucket is 0, or a hash above the offset of an entry in its arena, plus one. So
// a lookup reads one bucket and one entry, and growing reads no entry.
//
// A recursion on integers visits calls that differ by little. Those get neighbouring buckets, so
// that they share lines of the cache, and probing takes strides that clear such a run.
class CallTable {
 public:
  struct Probe {
    Entry* entry;  // Null if the call has none.
    uint32_t hash;
    size_t bucket;
  };

  explicit CallTable(const Arena& arena) : arena_(arena) { Resize(kFirstCapacity); }
  ~CallTable() { arena_.memory().FreeBlock(buckets_, bytes()); }
  CallTable(const CallTable&) = delete;
  CallTable& operator=(const CallTable&) = delete;

  [[gnu::always_inline]] Probe Find(const Predicate& predicate, const CallKey& key) const {
    const uint32_t hash = HashOf(predicate, key);
    size_t at = hash & (capacity_ - 1);
    for (; buckets_[at] != 0; at = (at + kStride) & (capacity_ - 1)) {
      if (buckets_[at] >> 32 != hash) continue;
      auto* entry =
          reinterpret_cast<Entry*>(arena_.base() + static_cast<uint32_t>(buckets_[at]) - 1);
      if (entry->predicate == &predicate && IsVariant(entry->key, key)) return {entry, hash, at};
    }
    return {nullptr, hash, at};
  }
  // `probe` is the latest, and found nothing.
  void Insert(const Probe& probe, const Entry& entry);
  void Remove(const Entry& entry);

  size_t bytes() const { return capacity_ * sizeof(uint64_t); }

 private:
  static constexpr size_t kFirstCapacity = 64;
  static constexpr size_t kStride = 17;

  // The lowest two bits of the last two integers are added after the rest has been mixed.
  [[gnu::always_inline]] static uint32_t HashOf(const Predicate& predicate, const CallKey& key) {
    uint64_t state =
        MixWord(0x2545f4914f6cdd1dU + Number(predicate.id), key.words[CallKey::kPlace].bits());
    uint64_t low_bits = 0;
    for (const Term word : key.words.subspan(CallKey::kConditions)) {
      uint64_t rest = word.bits();
      if (word.is_small_integer()) {
        rest = static_cast<uint64_t>(word.small_integer() >> 2) << 2 | low_bits >> 2;
        low_bits = (low_bits << 2 | static_cast<uint64_t>(word.small_integer() & 3)) & 15;
      }
      state = MixWord(state, rest);
    }
    return static_cast<uint32_t>((state >> 32 ^ state) + low_bits);
  }

  // For calls of one predicate.
  static bool IsVariant(const CallKey& left, const CallKey& right) {
    return left.scopes == right.scopes && left.fixed_level == right.fixed_level &&
           SameWords(left.words.data(), right.words.data(), left.words.size());
  }
  void Resize(size_t capacity);
  void Place(uint64_t bucket);

  const Arena& arena_;
  uint64_t* buckets_ = nullptr;
  size_t capacity_ = 0;
  size_t count_ = 0;
};

}  // namespace holt
