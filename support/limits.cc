#include "support/limits.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "absl/strings/str_cat.h"
#include "support/diagnostic.h"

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
  if (cancelled_.load(std::memory_order_relaxed)) {
    ClearCancel();
    throw Error(ErrorCode::kLimit, "interrupted");
  }
  const Clock::time_point now = Clock::now();
  if (deadline_ && now >= *deadline_) {
    throw Error(ErrorCode::kLimit,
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
  if (memory_ && ResidentBytes() + bytes > *memory_) {
    throw Error(ErrorCode::kLimit,
                absl::StrCat("the memory limit of ", *memory_ >> 20, " MiB was reached"));
  }
}

size_t ResidentBytes() {
  std::FILE* file = std::fopen("/proc/self/statm", "re");
  if (file == nullptr) return PeakResidentBytes();
  size_t pages = 0;
  const bool read = std::fscanf(file, "%*u %zu", &pages) == 1;
  std::fclose(file);
  return read ? pages * static_cast<size_t>(sysconf(_SC_PAGESIZE)) : PeakResidentBytes();
}

size_t PeakResidentBytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<size_t>(usage.ru_maxrss) * 1024;
}

}  // namespace holt
