#include "support/utf8.h"

#include <algorithm>

#include "support/check.h"

namespace holt {

DecodedCodePoint DecodeUtf8(std::string_view text) {
  HOLT_ASSERT(!text.empty());
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, 1};
  if (lead < 0xc2 || lead > 0xf4) return {};
  const size_t size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (text.size() < size) return {};
  char32_t value = lead & (0x7f >> size);
  for (size_t at = 1; at < size; ++at) {
    if (!IsContinuationByte(text[at])) return {};
    value = value << 6 | (text[at] & 0x3f);
  }
  const bool overlong = (size == 3 && value < 0x800) || (size == 4 && value < 0x10000);
  const bool surrogate = value >= 0xd800 && value <= 0xdfff;
  if (overlong || surrogate || value > 0x10ffff) return {};
  return {value, size};
}

void AppendUtf8(std::string& out, char32_t code_point) {
  if (code_point < 0x80) {
    out += static_cast<char>(code_point);
    return;
  }
  const int continuations = code_point < 0x800 ? 1 : code_point < 0x10000 ? 2 : 3;
  out += static_cast<char>(0xff80 >> continuations | code_point >> (6 * continuations));
  for (int rest = continuations - 1; rest >= 0; --rest) {
    out += static_cast<char>(0x80 | ((code_point >> (6 * rest)) & 0x3f));
  }
}

size_t CountCodePoints(std::string_view text) {
  return text.size() - std::count_if(text.begin(), text.end(), IsContinuationByte);
}

std::string_view FirstCodePoints(std::string_view text, size_t count) {
  for (size_t at = 0; at < text.size(); ++at) {
    if (!IsContinuationByte(text[at]) && count-- == 0) return text.substr(0, at);
  }
  return text;
}

}  // namespace holt
