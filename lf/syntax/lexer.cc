#include "lf/syntax/lexer.h"

#include <algorithm>
#include <array>

#include "support/blanks.h"
#include "support/diagnostic.h"

namespace holt::lf {
namespace {

constexpr char kEndOfTransmission = '\x04';

constexpr std::array<bool, 256> kIsAsciiWordByte = [] {
  std::array<bool, 256> table{};
  for (size_t byte = '!'; byte <= '~'; ++byte) table[byte] = true;
  for (const char reserved : std::string_view(":.()[]{}%\"")) table[reserved] = false;
  return table;
}();

bool IsAscii(char byte) { return (byte & 0x80) == 0; }

// Here and below, `at` may be the offset of the NUL that follows the text.
bool IsInWord(std::string_view text, uint32_t at) {
  const char byte = text.data()[at];
  return kIsAsciiWordByte[static_cast<unsigned char>(byte)] ||
         (!IsAscii(byte) && BlankSize(text.substr(at)) == 0);
}

uint32_t EndOfWord(std::string_view text, uint32_t at) {
  while (IsInWord(text, at)) ++at;
  return at;
}

// As in Twelf, a name may have blanks inside it if they are not ASCII.
uint32_t EndOfName(std::string_view text, uint32_t at) {
  while (true) {
    const uint32_t end = EndOfWord(text, at);
    for (at = end; !IsAscii(text.data()[at]) && !IsInWord(text, at);)
      at += BlankSize(text.substr(at));
    if (!IsInWord(text, at)) return end;
  }
}

uint32_t EndOfBlanks(std::string_view text, uint32_t at) {
  while (IsAsciiBlank(text.data()[at])) ++at;
  return IsAscii(text.data()[at]) ? at : SkipBlanks(text, at);
}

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
  const std::string_view text = file_->text();
  while (true) {
    const uint32_t begin = offset_ = EndOfBlanks(text, offset_);
    const char byte = text.data()[begin];
    if (IsInWord(text, begin)) return Word(begin);
    if (const Token::Kind kind = Punctuation(byte); kind != Token::kEnd) {
      return {kind, Name::kNone, {begin, ++offset_}};
    }
    if (byte == kEndOfTransmission) hidden_end_ = Span{begin, begin + 1};
    if (byte == '\0' || byte == kEndOfTransmission) break;
    if (byte != '%') FailAtCharacter(begin);

    const char next = text.data()[begin + 1];
    if (IsInWord(text, begin + 1)) {
      offset_ = EndOfWord(text, begin + 1);
      return {Token::kDirective, Name::kNone, {begin, offset_}};
    }
    if (next == '{') {
      SkipBlockComment();
    } else if (next != '%' && next != '.' && next != '\0' &&
               BlankSize(text.substr(begin + 1)) == 0) {
      FailAtCharacter(begin);
    } else if (!SkipLineComment()) {
      break;
    }
  }
  return {Token::kEnd, Name::kNone, {offset_, offset_}};
}

Token Lexer::Word(uint32_t begin) {
  const std::string_view text = file_->text();
  const uint32_t end = offset_ = EndOfName(text, begin + 1);
  const std::string_view word(text.data() + begin, end - begin);
  const Token::Kind kind = KindOfWord(word);
  if (kind != Token::kIdentifier) return {kind, Name::kNone, {begin, end}};
  if (text.data()[end] == '.' && IsInWord(text, end + 1)) {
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
  if (stop == std::string_view::npos) return true;
  hidden_end_ = Span{offset_, offset_ + 2};
  return false;
}

std::optional<Diagnostic> Lexer::UnreadText() const {
  if (!hidden_end_) return std::nullopt;
  const std::string_view text = file_->text();
  const bool is_in_comment = text[hidden_end_->begin] == '%';
  const size_t rest =
      is_in_comment ? std::min(text.find('\n', hidden_end_->end), text.size()) : hidden_end_->end;
  if (SkipBlanks(text, rest) == text.size()) return std::nullopt;
  return Diagnostic{ErrorCode::kSyntax, file_->PlaceOf(*hidden_end_),
                    std::string(is_in_comment ? "'%.' ends the file, even in a comment"
                                              : "control character 4 ends the file") +
                        ", so the text after it is not read"};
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
