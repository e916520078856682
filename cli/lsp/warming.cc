#include "cli/lsp/warming.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cinttypes>
#include <cstdint>
#include <cstdio>
#include <fstream>
#include <string>
#include <vector>

namespace holt::cli::lsp {
namespace {

// Beyond these many pages, to warm them would keep a processor busy between keystrokes.
constexpr size_t kMostWritten = 2048;
constexpr size_t kMostRead = size_t{1} << 15;
constexpr size_t kMostScanned = size_t{1} << 17;

// Calls `visit(page, is_own)` for the writable private pages that are in memory, while it
// returns true. Linux says which they are; elsewhere it visits none.
template <typename Visit>
void ForEachPage(Visit visit) {
  constexpr uint64_t kPresent = uint64_t{1} << 63;
  constexpr uint64_t kExclusive = uint64_t{1} << 56;
  const size_t size = getpagesize();
  const int map = open("/proc/self/pagemap", O_RDONLY);
  if (map < 0) return;
  std::ifstream regions("/proc/self/maps");
  std::array<uint64_t, 512> entries{};
  size_t scanned = 0;
  for (std::string line; std::getline(regions, line);) {
    uintptr_t at = 0;
    uintptr_t end = 0;
    if (line.find(" rw-p ") == line.npos ||
        std::sscanf(line.c_str(), "%" SCNxPTR "-%" SCNxPTR, &at, &end) != 2)
      continue;
    while (at < end && scanned < kMostScanned) {
      const size_t count = std::min(entries.size(), (end - at) / size);
      if (pread(map, entries.data(), count * sizeof(uint64_t), at / size * sizeof(uint64_t)) <= 0)
        break;
      for (size_t i = 0; i < count && scanned < kMostScanned; ++i, ++scanned, at += size) {
        if ((entries[i] & kPresent) != 0 && !visit(at, (entries[i] & kExclusive) != 0))
          scanned = kMostScanned;
      }
    }
  }
  close(map);
}

[[gnu::no_sanitize_address]] void Touch(uintptr_t page, bool writes) {
  auto* const byte = reinterpret_cast<volatile char*>(page);
  const char value = *byte;
  if (writes) *byte = value;
}

}  // namespace

struct WorkingSet::Shared {
  std::atomic<size_t> count;
  std::array<std::atomic<uintptr_t>, kMostWritten> pages;
};

WorkingSet::WorkingSet() {
  void* memory =
      mmap(nullptr, sizeof(Shared), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  shared_ = memory == MAP_FAILED ? nullptr : static_cast<Shared*>(memory);
}

WorkingSet::~WorkingSet() {
  if (shared_ != nullptr) munmap(shared_, sizeof(Shared));
}

void WorkingSet::Record() {
  if (shared_ == nullptr) return;
  size_t count = 0;
  ForEachPage([&](uintptr_t page, bool is_own) {
    if (is_own) shared_->pages[count++] = page;
    return count < kMostWritten;
  });
  shared_->count = count;
}

void WorkingSet::Warm(const std::function<bool()>& is_needed) const {
  if (shared_ == nullptr) return;
  std::vector<uintptr_t> written(shared_->pages.begin(), shared_->pages.begin() + shared_->count);
  std::ranges::sort(written);
  constexpr size_t kPagesBetweenLooks = 64;
  size_t count = 0;
  ForEachPage([&](uintptr_t page, bool) {
    Touch(page, std::ranges::binary_search(written, page));
    return ++count < kMostRead && (count % kPagesBetweenLooks != 0 || !is_needed());
  });
}

}  // namespace holt::cli::lsp
