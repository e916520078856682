// Source text: the one place where files are decoded.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "support/diagnostic.h"
#include "support/file.h"

namespace holt {

// The bytes [begin, end) of a SourceFile's text.
struct Span {
  uint32_t begin = 0;
  uint32_t end = 0;
};

// Decoded text. Whatever the bytes were (UTF-8, UTF-16, Latin-1, a byte-order mark, CRLF or CR),
// `text()` is valid UTF-8 with "\n" line ends, with no NUL in it and one after it.
class SourceFile {
 public:
  // Throws Error if the bytes are not text, or too many.
  SourceFile(std::string name, std::string bytes);
  static SourceFile Read(const std::string& path) {
    return {path == "-" ? "<stdin>" : path, ReadBytes(path)};
  }

  const std::string& name() const { return name_; }
  std::string_view text() const { return text_; }
  Place PlaceOf(Span span) const;

 private:
  uint32_t ColumnOf(uint32_t offset, uint32_t line_start, uint32_t line_end) const;

  std::string name_;
  std::string text_;
  mutable std::vector<uint32_t> line_starts_;  // Built by the first PlaceOf.
  // Of the latest PlaceOf, so that many places along one long line cost linear time.
  mutable uint32_t latest_offset_ = 0;
  mutable uint32_t latest_column_ = 1;
};

}  // namespace holt
