#include "support/escape.h"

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

bool IsPlain(char byte) { return byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\'; }

// Copies runs of plain ASCII, and gives each other code point to `append`. A stray byte is Latin-1.
template <typename Append>
void Escape(std::string& out, std::string_view text, Append append) {
  while (true) {
    size_t plain = 0;
    while (plain < text.size() && IsPlain(text[plain])) ++plain;
    out += text.substr(0, plain);
    text.remove_prefix(plain);
    if (text.empty()) return;
    DecodedCodePoint next = DecodeUtf8(text);
    if (next.size == 0) next = {static_cast<unsigned char>(text[0]), 1};
    append(next.value);
    text.remove_prefix(next.size);
  }
}

}  // namespace

void AppendJsonString(std::string& out, std::string_view text) {
  out += '"';
  Escape(out, text, [&](char32_t value) {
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
  Escape(out, text, [&](char32_t value) {
    if (IsControl(value) && value != '\n' && value != '\t') {
      AppendHex(out, "\\x", value, 2);
    } else if (ChangesLayout(value)) {
      AppendHex(out, "\\u", value, 4);
    } else {
      AppendUtf8(out, value);
    }
  });
}

std::string DotString(std::string_view text) {
  std::string visible;
  AppendTerminalText(visible, text);
  std::string out = "\"";
  for (const char byte : visible) {
    if (byte == '\n') {
      out += "\\n";
    } else if (byte == '&') {
      out += "&amp;";  // Graphviz expands HTML entities in labels.
    } else {
      if (byte == '"' || byte == '\\') out += '\\';
      out += byte;
    }
  }
  return out + '"';
}

std::string Abbreviate(std::string_view text, size_t length) {
  const std::string_view kept = FirstCodePoints(text, length);
  return std::string(kept) + (kept.size() < text.size() ? "..." : "");
}

}  // namespace holt
