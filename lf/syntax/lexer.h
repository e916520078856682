// Twelf's tokens.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "lf/syntax/names.h"
#include "support/source.h"

namespace holt::lf {

struct Token {
  enum Kind : uint8_t {
    kEnd,  // Of the text, or at `%.`.
    kIdentifier,
    kDirective,  // `%` and a word.
    kDot,
    kColon,
    kOpenParenthesis,
    kCloseParenthesis,
    kOpenBracket,
    kCloseBracket,
    kOpenBrace,
    kCloseBrace,
    kArrow,
    kBackArrow,
    kEquals,
    kType,
    kUnderscore,
  };

  Kind kind = kEnd;
  Name name = Name::kNone;  // Of an identifier.
  Span span;
};

// Whether an identifier that is not declared or bound is a free variable.
inline bool IsUppercase(std::string_view name) {
  return !name.empty() && (name[0] == '_' || (name[0] >= 'A' && name[0] <= 'Z'));
}

class Lexer {
 public:
  // Names point into `file`, so it must live as long as `names`.
  Lexer(const SourceFile& file, NameTable& names, uint32_t offset = 0)
      : file_(&file), names_(&names), offset_(offset) {}

  // Throws Error(kSyntax), or kUnsupported for a string or a qualified name.
  Token Next();
  // After kEnd: a warning, if text is left behind an end that is easy to overlook.
  std::optional<Diagnostic> UnreadText() const;

 private:
  Token Word(uint32_t begin);
  // These two start at the `%`. The first returns false if the comment ends the file.
  bool SkipLineComment();
  void SkipBlockComment();
  [[noreturn]] void FailAtCharacter(uint32_t offset) const;

  const SourceFile* file_;
  NameTable* names_;
  uint32_t offset_;
  std::optional<Span> hidden_end_;  // A `%.` inside a comment, or a control-D.
};

}  // namespace holt::lf
