// Splits a file into tokens, one at a time. A copy of a Lexer resumes where the original stood.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "lprolog/syntax/operators.h"
#include "lprolog/syntax/syntax.h"
#include "support/limits.h"
#include "support/source.h"

namespace holt::lprolog {

struct Token {
  enum class Kind : uint8_t {
    kName,
    kVariable,
    kWildcard,
    kInteger,
    kFloat,
    kString,  // `text` has the quotes and the escapes.
    kOperator,
    kPunctuation,  // ( ) [ ] { } | \ : . .. as
    kEnd,
  };
  Kind kind = Kind::kEnd;
  Operator op;
  std::string_view text;
  Location at;

  bool Is(std::string_view spelling) const { return text == spelling; }
};

class Lexer {
 public:
  // Reads the bytes `span` of `file`, which end at a line end or at the end of the file.
  Lexer(const SourceFile& file, Span span, Limits& limits)
      : file_(&file),
        text_(file.text().substr(0, span.end)),
        position_(span.begin),
        limits_(&limits) {}

  // Throws Error(kSyntax).
  Token Next();

 private:
  char At(size_t offset) const {
    return position_ + offset < text_.size() ? text_[position_ + offset] : '\0';
  }
  Location From(size_t start) const;
  void SkipBlanks();
  std::string_view TakeLine();
  void ObeyDirective(std::string_view directive, Location at);
  Token::Kind Scan();
  Token::Kind ScanWord();
  Token::Kind ScanNumber();
  Token::Kind ScanString();
  Token::Kind ScanSigns();

  const SourceFile* file_;
  std::string_view text_;
  size_t position_;
  Limits* limits_;
};

// The value of a kString token.
std::string StringValue(const Token& token);

}  // namespace holt::lprolog
