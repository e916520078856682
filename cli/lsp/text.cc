#include "cli/lsp/text.h"

#include <algorithm>
#include <charconv>
#include <filesystem>

#include "absl/strings/ascii.h"
#include "support/utf8.h"

namespace holt::cli::lsp {
namespace {

// The code units of the code point that starts with `byte`; 0 if it starts none.
uint32_t UnitsOf(char byte) {
  if (IsContinuationByte(byte)) return 0;
  return static_cast<unsigned char>(byte) >= 0xf0 ? 2 : 1;
}

}  // namespace

Lines::Lines(std::string_view text) : text_(text), starts_{0} {
  for (size_t at = text.find('\n'); at != text.npos; at = text.find('\n', at + 1)) {
    starts_.push_back(at + 1);
  }
}

std::string_view Lines::Line(uint32_t line) const {
  if (line >= starts_.size()) return {};
  const std::string_view rest = text_.substr(starts_[line]);
  return rest.substr(0, rest.find('\n'));
}

size_t Lines::OffsetOf(Position position) const {
  if (position.line >= starts_.size()) return text_.size();
  const std::string_view line = Line(position.line);
  size_t at = 0;
  for (size_t units = 0; at < line.size(); ++at) {
    units += UnitsOf(line[at]);
    if (units > position.character) break;
  }
  return starts_[position.line] + at;
}

api::Place Lines::PlaceOf(Position position) const {
  const size_t offset = OffsetOf(position);
  const size_t line = std::min<size_t>(position.line, starts_.size() - 1);
  const size_t before = CountCodePoints(text_.substr(starts_[line], offset - starts_[line]));
  return {.line = static_cast<uint32_t>(line + 1), .column = static_cast<uint32_t>(before + 1)};
}

Position Lines::PositionOf(uint32_t line, uint32_t column) const {
  Position position = {std::max(line, 1U) - 1};
  for (const char byte : FirstCodePoints(Line(position.line), std::max(column, 1U) - 1)) {
    position.character += UnitsOf(byte);
  }
  return position;
}

Range Lines::RangeOf(const api::Place& place) const {
  const Position start = PositionOf(place.line, place.column);
  return {start, std::max(start, PositionOf(place.end_line, place.end_column))};
}

std::string Normalised(std::string_view text) {
  constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
  std::string result;
  result.reserve(text.size());
  for (size_t at = 0; at < text.size(); ++at) {
    if (text[at] == kByteOrderMark[0] && text.substr(at).starts_with(kByteOrderMark)) {
      result += ' ';
      at += kByteOrderMark.size() - 1;
    } else if (text[at] != '\r') {
      result += text[at] == '\0' ? ' ' : text[at];
    } else if (!text.substr(at).starts_with("\r\n")) {
      result += '\n';
    }
  }
  return result;
}

std::optional<std::string> PathOfUri(std::string_view uri) {
  for (const std::string_view prefix : {"file://localhost/", "file:///", "file:/"}) {
    if (!uri.starts_with(prefix)) continue;
    uri.remove_prefix(prefix.size() - 1);
    if (uri.starts_with("//")) return std::nullopt;
    std::string path;
    for (size_t at = 0; at < uri.size(); ++at) {
      const std::string_view digits = uri.substr(at + 1, 2);
      unsigned char byte = uri[at];
      if (byte == '%' && digits.size() == 2 && std::ranges::all_of(digits, absl::ascii_isxdigit)) {
        std::from_chars(digits.begin(), digits.end(), byte, 16);
        at += 2;
      }
      if (byte == 0) return std::nullopt;
      path += static_cast<char>(byte);
    }
    return path;
  }
  return std::nullopt;
}

std::string UriOfPath(std::string_view path) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  std::string uri = "file://";
  for (const char byte : path) {
    if (absl::ascii_isalnum(byte) || std::string_view("/-._~").find(byte) != path.npos) {
      uri += byte;
    } else {
      uri += {'%', kDigits[(byte >> 4) & 15], kDigits[byte & 15]};
    }
  }
  return uri;
}

std::string Canonical(const std::string& path) {
  std::error_code error;
  const std::filesystem::path canonical = std::filesystem::weakly_canonical(path, error);
  return error ? path : canonical.string();
}

}  // namespace holt::cli::lsp
