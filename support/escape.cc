#include "support/escape.h"

#include <cstddef>
#include <vector>

#include "support/byte_runs.h"
#include "support/utf8.h"

namespace holt {
namespace {

void AppendHex(std::string& out, std::string_view prefix, char32_t value, int digits) {
  out += prefix;
  while (digits-- > 0) out += "0123456789abcdef"[(value >> (4 * digits)) & 15];
}

bool IsControl(char32_t value) { return value < 0x20 || (value >= 0x7f && value < 0xa0); }

// Unicode's line separators and bidirectional overrides.
bool ChangesLayout(char32_t value) {
  return (value >= 0x2028 && value <= 0x202e) || (value >= 0x2066 && value <= 0x2069);
}

bool IsPrintable(char byte) { return byte >= ' ' && byte <= '~'; }

// Copies runs of the ASCII that `is_plain`, and gives each other code point to `append`. A stray
// byte is Latin-1.
template <typename IsPlain, typename Append>
void Escape(std::string& out, std::string_view text, IsPlain is_plain, Append append) {
  while (true) {
    const size_t plain = LengthOfRun(text, is_plain);
    out += text.substr(0, plain);
    text.remove_prefix(plain);
    if (text.empty()) return;
    DecodedCodePoint next = DecodeUtf8(text);
    if (next.size == 0) next = {static_cast<unsigned char>(text[0]), 1};
    append(next.value);
    text.remove_prefix(next.size);
  }
}

// Graphviz reads at most 16,384 bytes in one piece: it refuses a longer stretch of a string, and
// takes a longer comment for the end of the file. It also refuses to lay out a very wide node.
std::vector<std::string> DotLines(std::string_view text) {
  constexpr size_t kWidest = 256;  // In code points.
  std::string visible;
  AppendTerminalText(visible, text);
  std::vector<std::string> lines;
  std::string_view rest = visible;
  do {
    std::string_view line = FirstCodePoints(rest, kWidest);
    size_t end = line.find('\n');
    if (end == std::string_view::npos && line.size() < rest.size()) {
      end = rest[line.size()] == '\n' ? line.size() : line.rfind(' ');
    }
    line = line.substr(0, end);
    lines.emplace_back(line);
    rest.remove_prefix(end == std::string_view::npos ? line.size() : end + 1);
  } while (!rest.empty());
  return lines;
}

}  // namespace

void AppendJsonString(std::string& out, std::string_view text) {
  const auto is_plain = [](char byte) { return IsPrintable(byte) && byte != '"' && byte != '\\'; };
  out += '"';
  Escape(out, text, is_plain, [&](char32_t value) {
    if (value == '\n') {
      out += "\\n";
    } else if (IsControl(value) || ChangesLayout(value)) {
      AppendHex(out, "\\u", value, 4);
    } else {
      if (value == '"' || value == '\\') out += '\\';
      AppendUtf8(out, value);
    }
  });
  out += '"';
}

void AppendTerminalText(std::string& out, std::string_view text) {
  const auto is_plain = [](char byte) { return IsPrintable(byte) || byte == '\n' || byte == '\t'; };
  Escape(out, text, is_plain, [&](char32_t value) {
    if (IsControl(value)) {
      AppendHex(out, "\\x", value, 2);
    } else if (ChangesLayout(value)) {
      AppendHex(out, "\\u", value, 4);
    } else {
      AppendUtf8(out, value);
    }
  });
}

std::string DotString(std::string_view text, DotAlignment alignment) {
  constexpr ptrdiff_t kMostLines = 30'000;  // Graphviz counts the lines of a label in 15 bits.
  std::vector<std::string> lines = DotLines(text);
  if (const ptrdiff_t excess = std::ssize(lines) - kMostLines; excess > 0) {
    const auto middle = lines.begin() + kMostLines / 2;
    *middle = "... " + std::to_string(excess + 1) + " lines ...";
    lines.erase(middle + 1, middle + 1 + excess);
  }
  std::string out = "\"";
  for (const std::string& line : lines) {
    for (const char byte : line) {
      if (byte == '"' || byte == '\\') out += '\\';
      out += byte;
      if (byte == '&') out += "amp;";  // Graphviz expands HTML entities in labels.
    }
    if (alignment == DotAlignment::kLeft) {
      out += "\\l";
    } else if (&line != &lines.back()) {
      out += "\\n";
    }
  }
  return out + '"';
}

std::string DotComment(std::string_view text) {
  std::string out;
  for (const std::string& line : DotLines(text)) out.append("// ").append(line).append("\n");
  return out;
}

std::string DotNotice(std::string_view text) {
  return "digraph notice {\n  notice [shape=plaintext, label=" + DotString(text) + "];\n}\n";
}

std::string Abbreviate(std::string_view text, size_t length) {
  const std::string_view kept = FirstCodePoints(text, length);
  return std::string(kept) + (kept.size() < text.size() ? "..." : "");
}

}  // namespace holt
