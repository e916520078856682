// The tokens of TPTP, and of formulas as people type them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "support/diagnostic.h"
#include "support/limits.h"
#include "support/source.h"

namespace holt::prove {

enum class TokenKind : uint8_t {
  kEnd,
  kWord,
  kQuoted,  // In single quotes.
  kTrue,
  kFalse,
  kNot,
  kAnd,
  kNand,
  kOr,
  kNor,
  kImplies,
  kImpliedBy,
  kEquivalent,
  kDiffers,
  kQuantifier,
  kEqual,
  kUnequal,
  kApply,
  kOpen,
  kClose,
  kComma,
  kPeriod,
  kOther,
};

struct Token {
  TokenKind kind = TokenKind::kEnd;
  Span span;
};

class Lexer {
 public:
  Lexer(const SourceFile& source, Limits& limits) : source_(source), limits_(limits) { Advance(); }

  const Token& token() const { return token_; }
  std::string_view text() const {
    return source_.text().substr(token_.span.begin, token_.span.end - token_.span.begin);
  }
  // The text of a word or a quoted name. TPTP's 'p' is p; other quoted names keep their quotes, so
  // that they read back.
  std::string_view name() const;
  // Tells a full stop from the point in `1.5` or `[.]`.
  bool IsBeforeBlank() const;
  void Advance();

  Place PlaceOf(Span span) const { return source_.PlaceOf(span); }
  // Throws Error(kSyntax) at the current token: "expected WHAT, found ...".
  [[noreturn]] void Expected(std::string_view what) const;
  void Skip(TokenKind kind, std::string_view what);
  // Advances if the current token is spelt so.
  bool Accept(std::string_view spelling);
  // Throws Error at the current token.
  [[noreturn]] void Refuse(ErrorCode code, std::string message) const;

 private:
  std::string_view rest() const { return source_.text().substr(position_); }
  void SkipLayout();
  TokenKind Scan();
  void ScanQuotation();

  const SourceFile& source_;
  Limits& limits_;
  uint32_t position_ = 0;
  Token token_;
};

}  // namespace holt::prove
