#include "prove/lexer.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "support/check.h"
#include "support/escape.h"
#include "support/utf8.h"

namespace holt::prove {
namespace {

using enum TokenKind;

struct Spelling {
  std::string_view text;
  TokenKind kind;
};

// A spelling comes before its prefixes.
constexpr Spelling kSpellings[] = {
    {"(", kOpen},        {")", kClose},        {",", kComma},        {".", kPeriod},
    {"&&", kAnd},        {"&", kAnd},          {"/\\", kAnd},        {"∧", kAnd},
    {"||", kOr},         {"|", kOr},           {"\\/", kOr},         {"∨", kOr},
    {"=>", kImplies},    {"->", kImplies},     {"==>", kImplies},    {"-->", kImplies},
    {"→", kImplies},     {"⇒", kImplies},      {"⟶", kImplies},      {"⟹", kImplies},
    {"⊃", kImplies},     {"<=>", kEquivalent}, {"<->", kEquivalent}, {"↔", kEquivalent},
    {"⇔", kEquivalent},  {"⟷", kEquivalent},   {"⟺", kEquivalent},   {"≡", kEquivalent},
    {"<=", kImpliedBy},  {"<-", kImpliedBy},   {"←", kImpliedBy},    {"⇐", kImpliedBy},
    {"<~>", kDiffers},   {"⊕", kDiffers},      {"~&", kNand},        {"~|", kNor},
    {"!>", kQuantifier}, {"^", kQuantifier},   {"@", kApply},        {"!=", kUnequal},
    {"=", kEqual},       {"~", kNot},          {"¬", kNot},          {"!", kNot},
    {"?", kQuantifier},  {"∀", kQuantifier},   {"∃", kQuantifier},   {"⊤", kTrue},
    {"⊥", kFalse},
};

// Beyond ASCII, everything is a letter but Latin-1's signs and the blocks of punctuation and
// mathematical symbols.
bool IsLetter(char32_t c) {
  if (c < 0x80) return absl::ascii_isalnum(static_cast<unsigned char>(c)) || c == '_';
  const bool is_script = c >= 0x2070 && c < 0x20a0;
  return c >= 0xc0 && c != U'×' && c != U'÷' && (c < 0x2000 || c >= 0x3040 || is_script);
}

size_t WordSize(std::string_view text) {
  size_t size = text.starts_with('$') ? 1 : 0;
  while (size < text.size()) {
    const DecodedCodePoint next = DecodeUtf8(text.substr(size));
    if (!IsLetter(next.value) && (size == 0 || next.value != '\'')) break;
    size += next.size;
  }
  return size;
}

}  // namespace

std::string_view Lexer::name() const {
  HOLT_ASSERT(token_.kind == kWord || token_.kind == kQuoted);
  if (token_.kind == kWord) return text();
  const std::string_view inner = text().substr(1, text().size() - 2);
  const bool is_word = !inner.empty() && absl::ascii_islower(inner.front()) &&
                       std::ranges::all_of(inner, [](unsigned char c) {
                         return absl::ascii_isalnum(c) || c == '_';
                       });
  return is_word ? inner : text();
}

bool Lexer::IsBeforeBlank() const {
  const std::string_view after = source_.text().substr(token_.span.end);
  return after.empty() || absl::ascii_isspace(static_cast<unsigned char>(after.front()));
}

void Lexer::Advance() {
  limits_.Poll();
  const uint32_t previous_end = position_;
  SkipLayout();
  if (rest().empty()) {
    token_ = {kEnd, {previous_end, previous_end}};
    return;
  }
  token_.span.begin = position_;
  token_.kind = Scan();
  token_.span.end = position_;
  if (text() == "$true") token_.kind = kTrue;
  if (text() == "$false") token_.kind = kFalse;
  if (text() == "!") {
    SkipLayout();
    if (rest().starts_with('[')) token_.kind = kQuantifier;
  }
}

void Lexer::SkipLayout() {
  constexpr std::string_view kNoBreakSpace = "\u00a0";
  while (!rest().empty()) {
    limits_.Poll();
    if (absl::ascii_isspace(static_cast<unsigned char>(rest().front()))) {
      ++position_;
    } else if (rest().starts_with(kNoBreakSpace)) {
      position_ += kNoBreakSpace.size();
    } else if (rest().starts_with('%')) {
      position_ += rest().substr(0, rest().find('\n')).size();
    } else if (rest().starts_with("/*")) {
      const size_t end = rest().find("*/", 2);
      if (end == std::string_view::npos) {
        throw Error(ErrorCode::kSyntax, "this comment is never closed",
                    PlaceOf({position_, position_ + 2}));
      }
      position_ += end + 2;
    } else {
      return;
    }
  }
}

TokenKind Lexer::Scan() {
  if (const size_t size = WordSize(rest()); size > 0) {
    position_ += size;
    return kWord;
  }
  for (const Spelling& spelling : kSpellings) {
    if (rest().starts_with(spelling.text)) {
      position_ += spelling.text.size();
      return spelling.kind;
    }
  }
  const char first = rest().front();
  if (first == '\'' || first == '"') {
    ScanQuotation();
    return first == '\'' ? kQuoted : kOther;
  }
  position_ += DecodeUtf8(rest()).size;
  return kOther;
}

void Lexer::ScanQuotation() {
  const std::string_view text = rest();
  for (size_t i = 1; i < text.size() && text[i] != '\n'; ++i) {
    if (text[i] == text.front()) {
      position_ += i + 1;
      return;
    }
    if (text[i] == '\\') ++i;
  }
  throw Error(ErrorCode::kSyntax, "this quotation is never closed",
              PlaceOf({position_, position_ + 1}));
}

void Lexer::Expected(std::string_view what) const {
  const std::string found =
      token_.kind == kEnd ? "the end of the input" : "`" + Abbreviate(text(), 40) + "`";
  Refuse(ErrorCode::kSyntax, "expected " + std::string(what) + ", found " + found);
}

void Lexer::Refuse(ErrorCode code, std::string message) const {
  throw Error(code, std::move(message), PlaceOf(token_.span));
}

bool Lexer::Accept(std::string_view spelling) {
  if (text() != spelling) return false;
  Advance();
  return true;
}

void Lexer::Skip(TokenKind kind, std::string_view what) {
  if (token_.kind != kind) Expected(what);
  Advance();
}

}  // namespace holt::prove
