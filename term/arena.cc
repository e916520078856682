#include "term/arena.h"

#include <algorithm>

namespace holt {

Arena::Arena(EngineMemory& memory, size_t first_bytes) : region_(memory, first_bytes) {
  top_ = base_ = reinterpret_cast<Term*>(region_.begin());
  highest_limit_ = limit_ = base_ + region_.size() / sizeof(Term);
  Poison(top_, spare_bytes());
}

Arena::~Arena() { Unpoison(top_, spare_bytes()); }

void Arena::Fit(size_t bytes) {
  Unpoison(top_, spare_bytes());  // Pages that are given back must not stay poisoned.
  region_.Fit(bytes);
  limit_ = base_ + region_.size() / sizeof(Term);
  highest_limit_ = std::max(highest_limit_, limit_);
  Poison(top_, spare_bytes());
}

void Arena::Trim() {
  const size_t kept = memory().limit() ? 0 : 4 * Region::kHugePage;
  if (spare_bytes() >= kept + Region::kHugePage) Fit(bytes() + kept);
}

}  // namespace holt
