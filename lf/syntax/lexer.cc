#include "lf/syntax/lexer.h"

#include <algorithm>
#include <array>

#include "support/diagnostic.h"

namespace holt::lf {
namespace {

constexpr char kEndOfTransmission = '\x04';

constexpr std::array<bool, 256> kIsWordByte = [] {
  std::array<bool, 256> table{};
  for (size_t byte = '!'; byte < table.size(); ++byte) table[byte] = byte != 0x7f;
  for (const char reserved : std::string_view(":.()[]{}%\"")) table[reserved] = false;
  return table;
}();

bool IsWordByte(char byte) { return kIsWordByte[static_cast<unsigned char>(byte)]; }
bool IsSpace(char byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }

Token::Kind Punctuation(char byte) {
  switch (byte) {
    case '.':
      return Token::kDot;
    case ':':
      return Token::kColon;
    case '(':
      return Token::kOpenParenthesis;
    case ')':
      return Token::kCloseParenthesis;
    case '[':
      return Token::kOpenBracket;
    case ']':
      return Token::kCloseBracket;
    case '{':
      return Token::kOpenBrace;
    case '}':
      return Token::kCloseBrace;
    default:
      return Token::kEnd;
  }
}

Token::Kind KindOfWord(std::string_view word) {
  if (word == "_") return Token::kUnderscore;
  if (word == "=") return Token::kEquals;
  if (word == "->") return Token::kArrow;
  if (word == "<-") return Token::kBackArrow;
  return word == "type" ? Token::kType : Token::kIdentifier;
}

}  // namespace

Token Lexer::Next() {
  const char* text = file_->text().data();
  while (true) {
    uint32_t begin = offset_;
    while (IsSpace(text[begin])) ++begin;
    offset_ = begin;
    const char byte = text[begin];
    if (IsWordByte(byte)) return Word(begin);
    if (const Token::Kind kind = Punctuation(byte); kind != Token::kEnd) {
      return {kind, Name::kNone, {begin, ++offset_}};
    }
    if (byte == '\0' || byte == kEndOfTransmission) break;
    if (byte != '%') FailAtCharacter(begin);

    const char next = text[begin + 1];
    if (IsWordByte(next)) {
      for (++offset_; IsWordByte(text[offset_]);) ++offset_;
      return {Token::kDirective, Name::kNone, {begin, offset_}};
    }
    if (next == '{') {
      SkipBlockComment();
    } else if (next != '%' && next != '.' && next != '\0' && !IsSpace(next)) {
      FailAtCharacter(begin);
    } else if (!SkipLineComment()) {
      break;
    }
  }
  return {Token::kEnd, Name::kNone, {offset_, offset_}};
}

Token Lexer::Word(uint32_t begin) {
  const char* text = file_->text().data();
  uint32_t end = begin + 1;
  while (IsWordByte(text[end])) ++end;
  offset_ = end;
  const std::string_view word(text + begin, end - begin);
  const Token::Kind kind = KindOfWord(word);
  if (kind != Token::kIdentifier) return {kind, Name::kNone, {begin, end}};
  if (text[end] == '.' && IsWordByte(text[end + 1])) {
    throw Error(ErrorCode::kUnsupported,
                "qualified names belong to the module system, which is not supported; if this '.' "
                "ends a declaration, put a space after it",
                file_->PlaceOf({end, end + 1}));
  }
  return {kind, names_->Intern(word), {begin, end}};
}

// As in Twelf, `%.` ends the file even inside a line comment.
bool Lexer::SkipLineComment() {
  std::string_view line = file_->text().substr(offset_);
  // Looking at `%.` first keeps a long line from being searched again at each call.
  if (line.starts_with("%.")) return false;
  line = line.substr(0, line.find('\n'));
  const size_t stop = line.find("%.");
  offset_ += std::min(stop, line.size());
  return stop == std::string_view::npos;
}

void Lexer::SkipBlockComment() {
  const std::string_view text = file_->text();
  size_t nesting = 1;
  for (size_t at = text.find('%', offset_ + 2); at != std::string_view::npos;
       at = text.find('%', at + 1)) {
    if (text[at - 1] == '}') {
      if (--nesting > 0) continue;
      offset_ = at + 1;
      return;
    }
    if (text.substr(at + 1).starts_with('{')) ++nesting;
  }
  throw Error(ErrorCode::kSyntax, "this comment is never closed with '}%'",
              file_->PlaceOf({offset_, offset_ + 2}));
}

void Lexer::FailAtCharacter(uint32_t offset) const {
  const char byte = file_->text()[offset];
  const Place place = file_->PlaceOf({offset, offset + 1});
  if (byte == '"') {
    throw Error(ErrorCode::kUnsupported,
                "strings belong to a constraint domain (%use), which is not supported", place);
  }
  if (byte == '%') {
    throw Error(ErrorCode::kSyntax, "a comment starts with '% ', '%%' or '%{'", place);
  }
  throw Error(ErrorCode::kSyntax,
              "control character " + std::to_string(byte) + " may stand only in a comment", place);
}

}  // namespace holt::lf
