#include "support/limits.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "support/diagnostic.h"
#include "support/memory_cap.h"

namespace holt {

void Limits::SetTimeout(std::optional<double> seconds) {
  deadline_.reset();
  if (!seconds) return;
  constexpr double kLongestTimeout = 1e9;  // Keeps the deadline within the clock's range.
  timeout_seconds_ = *seconds;
  deadline_ =
      Clock::now() + std::chrono::duration_cast<Clock::duration>(
                         std::chrono::duration<double>(std::min(*seconds, kLongestTimeout)));
}

void Limits::Check() {
  using std::chrono::milliseconds;
  countdown_ = kPollInterval;
  if (cancelled()) {
    ClearCancel();
    throw Error(LimitCause::kCancelled, "interrupted");
  }
  const Clock::time_point now = Clock::now();
  if (deadline_ && now >= *deadline_) {
    throw Error(LimitCause::kTime,
                absl::StrCat("the time limit of ", timeout_seconds_, " s was reached"));
  }
  if (now >= next_memory_check_) {
    next_memory_check_ = now + milliseconds(2);
    CheckGrowth(0);
  }
  if (heartbeat_ && now >= next_heartbeat_) {
    next_heartbeat_ = now + milliseconds(200);
    heartbeat_();
  }
}

void Limits::CheckGrowth(size_t bytes) const {
  memory_.CheckGrowth(bytes);
  if (!WouldPassCap(bytes, process_cap_)) return;
  throw Error(LimitCause::kMemory,
              absl::StrCat("the ", process_cap_ ? "" : "default ", "memory limit of ",
                           process_cap_.value_or(DefaultMemoryCap()) >> 20, " MiB was reached"));
}

bool Limits::HasRoomFor(size_t bytes) const {
  return memory_.HasRoomFor(bytes) && !WouldPassCap(bytes, process_cap_) &&
         bytes <= AddressSpaceLeft();
}

Limits::Grace::Grace(Limits& limits)
    : limits_(limits),
      deadline_(limits.deadline_),
      process_cap_(limits.process_cap_),
      engine_limit_(limits.memory_.limit()) {
  constexpr auto kLongest = std::chrono::milliseconds(500);
  constexpr auto kShortest = std::chrono::milliseconds(20);
  const size_t resident = ResidentBytes();
  const std::chrono::duration<double> share(limits.timeout_seconds_ / 10);
  limits.deadline_ =
      Clock::now() + (deadline_ && share < kLongest
                          ? kShortest + std::chrono::duration_cast<Clock::duration>(share)
                          : kLongest);
  const auto a_little_above = [](size_t bytes) {
    return bytes + std::max(bytes / 10, size_t{4} << 20);
  };
  limits.process_cap_ = a_little_above(resident);
  if (engine_limit_) limits.memory_.set_limit(a_little_above(limits.memory_.bytes()));
}

Limits::Grace::~Grace() {
  limits_.deadline_ = deadline_;
  limits_.process_cap_ = process_cap_;
  limits_.memory_.set_limit(engine_limit_);
}

}  // namespace holt
