#include "support/source.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "support/byte_runs.h"
#include "support/utf8.h"

namespace holt {
namespace {

constexpr char32_t kReplacementCharacter = 0xfffd;
constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
// The bytes kept on each side of a place in a long line.
constexpr size_t kContextBytes = 120;

enum class ByteOrder { kLittle, kBig };

// Without a byte-order mark, UTF-16 shows in the zero halves of its ASCII characters.
std::optional<ByteOrder> DetectUtf16(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe")) return ByteOrder::kLittle;
  if (bytes.starts_with("\xfe\xff")) return ByteOrder::kBig;
  constexpr size_t kSampleBytes = 512;
  const std::string_view sample = bytes.substr(0, kSampleBytes);
  if (bytes.size() % 2 != 0 || sample.find('\0') == std::string_view::npos) return std::nullopt;
  size_t zeros[2] = {0, 0};
  for (size_t at = 0; at < sample.size(); ++at) zeros[at % 2] += sample[at] == '\0' ? 1 : 0;
  const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
  if (more * 16 < sample.size() || fewer * 4 > more) return std::nullopt;
  return zeros[0] < zeros[1] ? ByteOrder::kLittle : ByteOrder::kBig;
}

std::string FromUtf16(std::string_view bytes, ByteOrder order) {
  const size_t high = order == ByteOrder::kBig ? 0 : 1;
  const auto unit_at = [&](size_t at) -> char32_t {
    if (at + 1 >= bytes.size()) return kReplacementCharacter;
    return static_cast<unsigned char>(bytes[at + high]) << 8 |
           static_cast<unsigned char>(bytes[at + 1 - high]);
  };
  std::string text;
  text.reserve(bytes.size() / 2);
  for (size_t at = 0; at < bytes.size(); at += 2) {
    char32_t value = unit_at(at);
    if (value >> 10 == 0xd800 >> 10 && unit_at(at + 2) >> 10 == 0xdc00 >> 10) {
      at += 2;
      value = 0x10000 + ((value & 0x3ff) << 10 | (unit_at(at) & 0x3ff));
    } else if (value >> 11 == 0xd800 >> 11) {
      value = kReplacementCharacter;
    }
    AppendUtf8(text, value);
  }
  return text;
}

// The length of the start that is well-formed UTF-8 without a carriage return.
size_t CleanLength(std::string_view bytes) {
  const auto is_clean = [](char byte) { return (byte & 0x80) == 0 && byte != '\r'; };
  size_t length = 0;
  while (true) {
    length += LengthOfRun(bytes.substr(length), is_clean);
    if (length == bytes.size() || bytes[length] == '\r') return length;
    const size_t size = DecodeUtf8(bytes.substr(length)).size;
    if (size == 0) return length;
    length += size;
  }
}

// A byte that is not part of well-formed UTF-8 is Latin-1. Deciding byte by byte keeps the Unicode
// names of a file that also has an old Latin-1 comment.
std::string Normalise(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size());
  while (true) {
    const size_t clean = CleanLength(bytes);
    text += bytes.substr(0, clean);
    bytes.remove_prefix(clean);
    if (bytes.empty()) return text;
    AppendUtf8(text, bytes[0] == '\r' ? '\n' : static_cast<unsigned char>(bytes[0]));
    bytes.remove_prefix(bytes.starts_with("\r\n") ? 2 : 1);
  }
}

}  // namespace

SourceFile::SourceFile(std::string name, std::string bytes)
    : name_(std::move(name)), text_(std::move(bytes)) {
  if (text_.size() > kMaxFileBytes) {
    throw Error(ErrorCode::kFile,
                name_ + " is larger than " + std::to_string(kMaxFileBytes >> 20) + " MiB");
  }
  if (const auto order = DetectUtf16(text_)) text_ = FromUtf16(text_, *order);
  if (text_.starts_with(kByteOrderMark)) text_.erase(0, kByteOrderMark.size());
  if (CleanLength(text_) < text_.size()) text_ = Normalise(text_);
  if (const size_t at = text_.find('\0'); at != std::string::npos) {
    text_.resize(at);
    const auto offset = static_cast<uint32_t>(at);
    throw Error(ErrorCode::kSyntax, "found a NUL character: this is not a text file",
                PlaceOf({offset, offset}));
  }
}

uint32_t SourceFile::ColumnOf(uint32_t offset, uint32_t line_start, uint32_t line_end) const {
  if (latest_offset_ < line_start || latest_offset_ > line_end) {
    latest_offset_ = line_start;
    latest_column_ = 1;
  }
  const auto [first, last] = std::minmax(latest_offset_, offset);
  const size_t distance = CountCodePoints(text().substr(first, last - first));
  latest_column_ = offset >= latest_offset_ ? latest_column_ + distance : latest_column_ - distance;
  latest_offset_ = offset;
  return latest_column_;
}

Place SourceFile::PlaceOf(Span span) const {
  if (line_starts_.empty()) {
    line_starts_.push_back(0);
    for (size_t at = text_.find('\n'); at != std::string::npos; at = text_.find('\n', at + 1)) {
      line_starts_.push_back(at + 1);
    }
  }
  const uint32_t begin = std::min<size_t>(span.begin, text_.size());
  const auto next_line = std::upper_bound(line_starts_.begin(), line_starts_.end(), begin);
  const size_t line_start = next_line[-1];
  const size_t line_end = next_line == line_starts_.end() ? text_.size() : *next_line - 1;

  size_t first = begin - std::min(begin - line_start, kContextBytes);
  size_t last = std::min(line_end, first + 2 * kContextBytes);
  while (first < begin && IsContinuationByte(text_[first])) ++first;
  while (IsContinuationByte(text_[last])) ++last;
  const size_t end = std::clamp<size_t>(span.end, begin, last);

  Place place{name_};
  place.line = next_line - line_starts_.begin();
  place.column = ColumnOf(begin, line_start, line_end);
  place.length = CountCodePoints(text().substr(begin, end - begin));
  place.line_text = text_.substr(first, last - first);
  place.text_column = place.column - CountCodePoints(text().substr(first, begin - first));

  const uint32_t stop = std::clamp<size_t>(span.end, begin, text_.size());
  const auto after_stop = std::upper_bound(next_line, line_starts_.end(), stop);
  place.end_line = after_stop - line_starts_.begin();
  const bool is_one_line = after_stop == next_line;
  const uint32_t from = is_one_line ? begin : after_stop[-1];
  place.end_column =
      (is_one_line ? place.column : 1) + CountCodePoints(text().substr(from, stop - from));
  return place;
}

}  // namespace holt
