// What separates words, in every language that holt reads.
#pragma once

#include <cstddef>
#include <string_view>

#include "support/utf8.h"

namespace holt {

constexpr bool IsAsciiBlank(char32_t letter) {
  return letter == ' ' || (letter >= '\t' && letter <= '\r');
}

// The bytes of the blank that starts `text`, or 0. Text pasted from a page has Unicode's white
// space and its spaces of no width, which no reader can tell from a plain space or from nothing.
inline size_t BlankSize(std::string_view text) {
  if (text.empty()) return 0;
  if ((text[0] & 0x80) == 0) return IsAsciiBlank(static_cast<char32_t>(text[0])) ? 1 : 0;
  const auto [c, size] = DecodeUtf8(text);
  const bool is_blank = c == 0x85 || c == 0xa0 || c == 0x1680 || c == 0x180e ||
                        (c >= 0x2000 && c <= 0x200b) || c == 0x2028 || c == 0x2029 || c == 0x202f ||
                        c == 0x205f || c == 0x2060 || c == 0x3000 || c == 0xfeff;
  return is_blank ? size : 0;
}

// The first offset from `at` on that does not start a blank. It may be the end of `text`.
inline size_t SkipBlanks(std::string_view text, size_t at) {
  while (const size_t size = BlankSize(text.substr(at))) at += size;
  return at;
}

// The first offset from `at` on that does start one, or the end of `text`.
inline size_t FindBlank(std::string_view text, size_t at) {
  while (at < text.size() && BlankSize(text.substr(at)) == 0) ++at;
  return at;
}

}  // namespace holt
