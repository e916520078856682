#include "grammar/tokens.h"

#include <algorithm>
#include <functional>

#include "absl/strings/ascii.h"
#include "support/check.h"
#include "support/diagnostic.h"
#include "support/utf8.h"
#include "term/integers.h"

namespace holt::grammar {
namespace {

constexpr auto kFirstLiteral = static_cast<uint32_t>(TokenKind::kFirstOwn);

uint32_t StringEnd(const SourceFile& input, uint32_t start) {
  const std::string_view text = input.text();
  for (uint32_t at = start + 1; at < text.size() && text[at] != '\n'; ++at) {
    if (text[at] == '"') return at + 1;
    if (text[at] == '\\') ++at;
  }
  throw Error(ErrorCode::kSyntax, "this string is not closed on its line",
              input.PlaceOf({start, start + 1}));
}

std::string Unescape(const SourceFile& input, Span quoted) {
  constexpr std::string_view kWritten = "\"\\/nrtbf";
  constexpr std::string_view kMeant = "\"\\/\n\r\t\b\f";
  const std::string_view text = input.text();
  std::string value;
  for (uint32_t at = quoted.begin + 1; at + 1 < quoted.end; ++at) {
    if (text[at] != '\\') {
      value += text[at];
      continue;
    }
    const size_t escape = kWritten.find(text[++at]);
    if (escape == std::string_view::npos) {
      throw Error(ErrorCode::kSyntax, R"(unknown escape; a string may use \" \\ \/ \n \r \t \b \f)",
                  input.PlaceOf({at - 1, at}));
    }
    value += kMeant[escape];
  }
  return value;
}

}  // namespace

Term Lexicon::Value(const Token& token, const SourceFile& input, Program& program) const {
  const std::string_view text =
      input.text().substr(token.span.begin, token.span.end - token.span.begin);
  if (Takes(TokenKind::kInteger, token.kind)) return ParseInteger(program.terms(), text);
  if (Takes(TokenKind::kString, token.kind)) {
    return Term::Constant(program.symbols().String(Unescape(input, token.span)));
  }
  return Term::Constant(program.symbols().String(text));
}

std::optional<TokenKind> Lexicon::FindClass(std::string_view name) const {
  if (name == "integer") return TokenKind::kInteger;
  if (name == "identifier") return TokenKind::kIdentifier;
  if (name == "string") return TokenKind::kString;
  return std::nullopt;
}

std::vector<std::string_view> Lexicon::ClassNames() const {
  return {"integer", "identifier", "string"};
}

void Lexicon::Declare(const lprolog::Expression& directive) {
  lprolog::Reject(ErrorCode::kUnsupported, directive.at, "tokens cannot be declared");
}

void Lexicon::Finish() {
  while (also_.size() < kind_count()) also_.push_back(also_.next_id());
  for (const auto& [text, kind] : kinds_) {
    if (uses(TokenKind::kInteger) && std::ranges::all_of(text, absl::ascii_isdigit)) {
      also_[kind] = TokenKind::kInteger;
    }
    if (uses(TokenKind::kString) && text.size() > 1 && text[0] == '"' && text.back() == '"') {
      also_[kind] = TokenKind::kString;
    }
  }
}

TokenKind Lexicon::AddLiteral(std::string_view text) {
  HOLT_ASSERT(!text.empty());
  const auto [entry, is_new] =
      kinds_.emplace(text, static_cast<TokenKind>(kFirstLiteral + literals_.size()));
  if (is_new) {
    literals_.push_back(text);
    std::vector<uint32_t>& lengths = lengths_[static_cast<unsigned char>(text[0])];
    const auto place = std::ranges::lower_bound(lengths, text.size(), std::greater<>());
    if (place == lengths.end() || *place != text.size()) lengths.insert(place, text.size());
  }
  return entry->second;
}

std::optional<TokenKind> Lexicon::FindLiteral(std::string_view text) const {
  const auto entry = kinds_.find(text);
  return entry == kinds_.end() ? std::nullopt : std::optional(entry->second);
}

std::string Lexicon::Describe(TokenKind kind) const {
  switch (kind) {
    case TokenKind::kEnd:
      return "the end of the input";
    case TokenKind::kInteger:
      return "an integer";
    case TokenKind::kIdentifier:
      return "an identifier";
    case TokenKind::kString:
      return "a string";
    default:
      HOLT_ASSERT(kind >= TokenKind::kFirstOwn);
      const std::string_view text = literals_[static_cast<uint32_t>(kind) - kFirstLiteral];
      return text == "\n" ? "a line end" : "'" + std::string(text) + "'";
  }
}

Token Lexicon::LongestLiteral(std::string_view text, uint32_t start) const {
  for (const uint32_t length : lengths_[static_cast<unsigned char>(text[start])]) {
    if (length > text.size() - start) continue;
    if (const auto kind = FindLiteral(text.substr(start, length))) {
      return {*kind, {start, start + length}};
    }
  }
  return {TokenKind::kInvalid, {start, start}};
}

// A character outside ASCII counts as a letter unless it is a literal, as "λ" is in "λx".
uint32_t Lexicon::WordEnd(std::string_view text, uint32_t start) const {
  uint32_t at = start;
  while (at < text.size()) {
    const std::string_view next = FirstCodePoints(text.substr(at), 1);
    const bool is_letter =
        next.size() > 1 ? !FindLiteral(next) : absl::ascii_isalnum(next[0]) || next[0] == '_';
    if (!is_letter) break;
    at += next.size();
  }
  return at;
}

Token Lexicon::ClassToken(const SourceFile& input, uint32_t start) const {
  const std::string_view text = input.text();
  TokenKind kind = TokenKind::kIdentifier;
  if (absl::ascii_isdigit(text[start])) kind = TokenKind::kInteger;
  if (text[start] == '"') kind = TokenKind::kString;
  uint32_t end = start;
  if (!uses(kind)) return {kind, {start, end}};
  if (kind == TokenKind::kInteger) {
    while (end < text.size() && absl::ascii_isdigit(text[end])) ++end;
  } else {
    end = kind == TokenKind::kString ? StringEnd(input, start) : WordEnd(text, start);
  }
  return {kind, {start, end}};
}

std::vector<Token> Lexicon::Scan(const SourceFile& input, Limits& limits) const {
  const std::string_view text = input.text();
  std::vector<Token> tokens;
  for (uint32_t at = 0; at < text.size();) {
    limits.Poll();
    Token token = LongestLiteral(text, at);
    const Token of_class = ClassToken(input, at);
    if (of_class.span.end > token.span.end) token = of_class;
    if (token.span.end > at) {
      if (Takes(TokenKind::kString, token.kind)) Unescape(input, token.span);
      tokens.push_back(token);
      at = token.span.end;
    } else if (absl::ascii_isspace(text[at])) {
      ++at;
    } else {
      const uint32_t end = std::max<uint32_t>(WordEnd(text, at), at + 1);
      tokens.push_back({TokenKind::kInvalid, {at, end}});
      return tokens;
    }
  }
  // Just after the last token, which is where something is missing.
  const uint32_t end = tokens.empty() ? 0 : tokens.back().span.end;
  tokens.push_back({TokenKind::kEnd, {end, end}});
  return tokens;
}

}  // namespace holt::grammar
