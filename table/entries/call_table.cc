#include "table/entries/call_table.h"

#include <algorithm>
#include <utility>

#include "support/diagnostic.h"

namespace holt {

void CallTable::Insert(const Probe& probe, const Entry& entry) {
  HOLT_ASSERT(probe.entry == nullptr && buckets_[probe.bucket] == 0);
  const auto offset = static_cast<uint64_t>(reinterpret_cast<const Term*>(&entry) - arena_.base());
  if (offset >= UINT32_MAX) throw Error(ErrorCode::kLimit, "the calls in the table fill 32 GiB");
  buckets_[probe.bucket] = uint64_t{probe.hash} << 32 | (offset + 1);
  // While the table is small beside the cache it grows fast, so that it is seldom rehashed.
  constexpr size_t kLargeCapacity = size_t{1} << 20;
  if (++count_ * 8 > capacity_ * 5) Resize(capacity_ * (capacity_ < kLargeCapacity ? 4 : 2));
}

void CallTable::Resize(size_t capacity) {
  EngineMemory& memory = arena_.memory();
  auto* buckets =
      static_cast<uint64_t*>(memory.ResizeBlock(nullptr, 0, capacity * sizeof(uint64_t)));
  std::fill_n(buckets, capacity, 0);
  const std::span old(std::exchange(buckets_, buckets), std::exchange(capacity_, capacity));
  for (const uint64_t bucket : old) {
    if (bucket != 0) Place(bucket);
  }
  memory.FreeBlock(old.data(), old.size_bytes());
}

void CallTable::Place(uint64_t bucket) {
  size_t at = bucket >> 32 & (capacity_ - 1);
  while (buckets_[at] != 0) at = (at + kStride) & (capacity_ - 1);
  buckets_[at] = bucket;
}

// The buckets that a probe could reach only through it are placed again, so no tombstone is needed.
void CallTable::Remove(const Entry& entry) {
  const Probe probe = Find(*entry.predicate, entry.key);
  if (probe.entry != &entry) return;
  buckets_[probe.bucket] = 0;
  --count_;
  for (size_t at = probe.bucket; buckets_[at = (at + kStride) & (capacity_ - 1)] != 0;) {
    Place(std::exchange(buckets_[at], 0));
  }
}

}  // namespace holt
