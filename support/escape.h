// Keeps a user's names and strings as text in each kind of output. The input may be any bytes, and
// the result is always valid UTF-8.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace holt {

// Appends a JSON string, with its quotes.
void AppendJsonString(std::string& out, std::string_view text);

// Appends `text` with control characters, other than newline and tab, spelt as in `\x1b`. So are
// the characters that reorder text, as in `\u202e`.
void AppendTerminalText(std::string& out, std::string_view text);

enum class DotAlignment { kCentred, kLeft };

// A Graphviz string, with its quotes, for the label of a node that is not a record. A newline
// breaks the line. To stay within what Graphviz can read and lay out, a long line is broken, at a
// space if it has one, and of more than 30,000 lines the middle ones are only counted.
std::string DotString(std::string_view text, DotAlignment alignment = DotAlignment::kCentred);

// The lines of `text` as Graphviz comments, long ones broken in the same way.
std::string DotComment(std::string_view text);

// A whole graph that shows only `text`, for output that has nothing to draw.
std::string DotNotice(std::string_view text);

// `text` if it has at most `length` code points, and otherwise that many followed by "...".
std::string Abbreviate(std::string_view text, size_t length);

}  // namespace holt
