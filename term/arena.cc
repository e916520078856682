#include "term/arena.h"

#include <sys/mman.h>

#include <cstdint>

#include "support/diagnostic.h"

namespace holt {
namespace {

// 2^32 words, so that an offset fits in 32 bits.
constexpr size_t kLargestReservation = size_t{32} << 30;
constexpr size_t kSmallestReservation = size_t{16} << 20;
constexpr size_t kHugePage = size_t{2} << 20;
// An arena starts on small pages, which are cheap to touch, and goes on with huge ones.
constexpr size_t kSmallPageBytes = size_t{256} << 10;
constexpr size_t kStepWords = kHugePage / sizeof(Term);

char* AlignUp(void* pointer) {
  const auto address = reinterpret_cast<uintptr_t>(pointer);
  return reinterpret_cast<char*>((address + kHugePage - 1) & ~(kHugePage - 1));
}

}  // namespace

Arena::Arena(size_t least_words) {
  for (reserved_bytes_ = kLargestReservation;; reserved_bytes_ /= 8) {
    if (reserved_bytes_ < kSmallestReservation + least_words * sizeof(Term))
      throw Error(ErrorCode::kLimit, "out of memory");
    mapping_ = static_cast<char*>(mmap(nullptr, reserved_bytes_, PROT_READ | PROT_WRITE,
                                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0));
    if (mapping_ != MAP_FAILED) break;
  }
  char* huge_start = AlignUp(mapping_ + kSmallPageBytes);
  top_ = base_ = reinterpret_cast<Term*>(huge_start - kSmallPageBytes);
  limit_ = reinterpret_cast<Term*>(huge_start);
}

Arena::~Arena() { munmap(mapping_, reserved_bytes_); }

void Arena::Extend(size_t words) {
  const auto room =
      static_cast<size_t>(mapping_ + reserved_bytes_ - reinterpret_cast<char*>(limit_));
  const size_t growth = (words / kStepWords + 1) * kStepWords;
  if (growth * sizeof(Term) > room) throw Error(ErrorCode::kLimit, "out of memory");
#ifdef MADV_HUGEPAGE
  if (limit_ == base_ + kSmallPageBytes / sizeof(Term)) madvise(limit_, room, MADV_HUGEPAGE);
#endif
  limit_ += growth;
}

void Arena::Trim() {
  constexpr size_t kKeptWords = 4 * kStepWords;
  Term* kept_end = reinterpret_cast<Term*>(AlignUp(top_ + kKeptWords));
  if (kept_end >= limit_) return;
  madvise(kept_end, static_cast<size_t>(limit_ - kept_end) * sizeof(Term), MADV_DONTNEED);
  limit_ = kept_end;
}

}  // namespace holt
