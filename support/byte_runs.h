// Scans long text quickly.
#pragma once

#include <cstddef>
#include <string_view>

namespace holt {

// The number of bytes at the start of `text` that all pass `test`, which should be a few
// comparisons: a block of bytes is tested with no early exit, so that the compiler vectorises it.
template <typename Test>
size_t LengthOfRun(std::string_view text, Test test) {
  constexpr size_t kBlock = 32;
  if (text.empty() || !test(text[0])) return 0;
  size_t length = 0;
  for (; length + kBlock <= text.size(); length += kBlock) {
    unsigned char fails = 0;
    for (size_t i = 0; i < kBlock; ++i) fails |= test(text[length + i]) ? 0 : 1;
    if (fails != 0) break;
  }
  while (length < text.size() && test(text[length])) ++length;
  return length;
}

}  // namespace holt
