#include "support/memory.h"

#include <fcntl.h>
#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <optional>

namespace holt {
namespace {

// The number after `label` in one of the kernel's small files. Allocates nothing.
std::optional<size_t> ReadNumber(const char* path, const char* label) {
  const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return std::nullopt;
  char text[2048];
  const ssize_t size = read(descriptor, text, sizeof text - 1);
  close(descriptor);
  text[std::max<ssize_t>(size, 0)] = '\0';
  const char* found = std::strstr(text, label);
  if (found == nullptr) return std::nullopt;
  const char* digits = found + std::strlen(label);
  char* end = nullptr;
  const size_t number = std::strtoull(digits, &end, 10);
  return end == digits ? std::nullopt : std::optional(number);
}

size_t PageBytes() { return static_cast<size_t>(sysconf(_SC_PAGESIZE)); }

size_t AvailableBytes() {
  return std::min(
      {static_cast<size_t>(sysconf(_SC_PHYS_PAGES)) * PageBytes(),
       ReadNumber("/sys/fs/cgroup/memory.max", "").value_or(SIZE_MAX),
       ReadNumber("/sys/fs/cgroup/memory/memory.limit_in_bytes", "").value_or(SIZE_MAX)});
}

}  // namespace

size_t ResidentBytes() {
  const std::optional<size_t> pages = ReadNumber("/proc/self/statm", " ");
  return pages ? *pages * PageBytes() : ResidentBytesAtMost();
}

size_t PeakResidentBytes() {
  const std::optional<size_t> kibibytes = ReadNumber("/proc/self/status", "VmHWM:");
  return kibibytes ? *kibibytes << 10 : ResidentBytesAtMost();
}

size_t ResidentBytesAtMost() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<size_t>(usage.ru_maxrss) << 10;
}

size_t DefaultMemoryCap() {
  static const size_t cap =
      std::clamp(AvailableBytes() / 2, kSmallestDefaultMemoryCap, size_t{8} << 30);
  return cap;
}

size_t AddressSpaceLeft() {
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return SIZE_MAX;
  const size_t mapped = ReadNumber("/proc/self/statm", "").value_or(0) * PageBytes();
  return limit.rlim_cur - std::min<size_t>(limit.rlim_cur, mapped);
}

void ReleaseFreeMemory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace holt
