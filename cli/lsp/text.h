// Text and paths, as the Language Server Protocol names them.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "holt/result.h"

namespace holt::cli::lsp {

// Both count from 0, and `character` counts UTF-16 code units.
struct Position {
  uint32_t line = 0;
  uint32_t character = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): that is about the code that the compiler writes.
  friend auto operator<=>(const Position&, const Position&) = default;
};

struct Range {
  Position start;
  Position end;
};

// Converts between offsets, positions and places. What is beyond the end of a line, or of the text,
// counts as that end.
class Lines {
 public:
  // `text` is UTF-8 with "\n" at the ends of lines, and outlives this.
  explicit Lines(std::string_view text);

  std::string_view text() const { return text_; }
  std::string_view Line(uint32_t line) const;
  size_t OffsetOf(Position position) const;
  // It has only a line and a column.
  api::Place PlaceOf(Position position) const;
  Range RangeOf(const api::Place& place) const;

 private:
  Position PositionOf(uint32_t line, uint32_t column) const;

  std::string_view text_;
  std::vector<size_t> starts_;
};

// `text` as the engine will keep it, with every position where it was. So line ends become "\n",
// and a byte-order mark and NUL characters become spaces.
std::string Normalised(std::string_view text);

// Nothing unless it is a `file:` URI of this machine.
std::optional<std::string> PathOfUri(std::string_view uri);
std::string UriOfPath(std::string_view path);
// The one path by which a file is known here, whether or not it exists.
std::string Canonical(const std::string& path);

}  // namespace holt::cli::lsp
