// UTF-8, as far as columns and escaping need it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace holt {

constexpr bool IsContinuationByte(char byte) { return (byte & 0xc0) == 0x80; }

struct DecodedCodePoint {
  char32_t value = 0;
  size_t size = 0;  // In bytes; 0 if the text does not start with well-formed UTF-8.
};

// Requires that `text` is not empty.
DecodedCodePoint DecodeUtf8(std::string_view text);
void AppendUtf8(std::string& out, char32_t code_point);
size_t CountCodePoints(std::string_view text);
// At most `count` code points from the start of `text`.
std::string_view FirstCodePoints(std::string_view text, size_t count);

}  // namespace holt
