#include "grammar/tokens.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "support/check.h"
#include "support/diagnostic.h"
#include "support/utf8.h"
#include "term/integers.h"

namespace holt::grammar {
namespace {

constexpr std::array<std::pair<std::string_view, TokenKind>, 3> kBuiltInClasses = {
    {{"integer", TokenKind::kInteger},
     {"identifier", TokenKind::kIdentifier},
     {"string", TokenKind::kString}}};

bool IsDigit(char byte) { return byte >= '0' && byte <= '9'; }
bool IsAscii(char byte) { return (byte & 0x80) == 0; }
bool IsWordByte(char byte) { return absl::ascii_isalnum(byte) || byte == '_'; }

// Gives `start` if the string is not closed on its line.
uint32_t StringEnd(std::string_view text, uint32_t start) {
  for (uint32_t at = start + 1; at < text.size() && text[at] != '\n'; ++at) {
    if (text[at] == '"') return at + 1;
    if (text[at] == '\\') ++at;
  }
  return start;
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

Term IntegerValue(Interner& terms, std::string_view digits) {
  constexpr size_t kDigitsInWord = 18;
  if (digits.size() > kDigitsInWord) return ParseInteger(terms, digits);
  int64_t value = 0;
  for (const char digit : digits) value = value * 10 + (digit - '0');
  return Term::SmallInteger(value);
}

}  // namespace

// One input. Its loops stop at the NUL after the text.
class Lexicon::Scanner {
 public:
  Scanner(const Lexicon& lexicon, const SourceFile& input, Limits& limits)
      : lexicon_(lexicon),
        input_(input),
        text_(input.text()),
        bytes_(text_.data()),
        limits_(limits),
        memos_(lexicon.declared_.size()) {}

  std::vector<Token> Run() && {
    for (uint32_t at = 0; at < text_.size();) {
      if (lexicon_.starts_[static_cast<unsigned char>(bytes_[at])].is_only_blank) {
        ++at;
        continue;
      }
      limits_.Poll();
      const Token token = Longest(at);
      if (token.kind == TokenKind::kInvalid) {
        Add({token.kind, {at, std::max<uint32_t>(WordEnd(at), at + CharacterAt(at).size())}});
        return std::move(tokens_);
      }
      at = token.span.end;
      if (token.kind == kSkipped) continue;
      if (lexicon_.Takes(TokenKind::kString, token.kind)) CheckEscapes(token.span);
      Add(token);
    }
    // Just after the last token, which is where something is missing.
    const uint32_t end = tokens_.empty() ? 0 : tokens_.back().span.end;
    Add({TokenKind::kEnd, {end, end}});
    return std::move(tokens_);
  }

 private:
  // The kind is kInvalid if nothing fits.
  Token Longest(uint32_t at) {
    const Start& start = lexicon_.starts_[static_cast<unsigned char>(bytes_[at])];
    Token best = {TokenKind::kInvalid, {at, at}};
    const auto offer = [&](TokenKind kind, uint32_t end) {
      if (end > best.span.end) best = {kind, {at, end}};
    };
    const auto literal = lexicon_.literals_.Longest({bytes_ + at, text_.size() - at});
    offer(literal.value, at + literal.size);
    uint32_t skipped = start.is_blank ? at + 1 : at;
    bool declared_fits = false;
    for (const uint32_t index : start.declared) {
      const auto& [pattern, kind] = lexicon_.declared_[index];
      const uint32_t end = pattern.Match(text_, at, memos_[index], limits_);
      if (end == Pattern::kUnclosed) Reject("this is never closed", at);
      declared_fits |= end > at;
      if (kind == kSkipped) {
        skipped = std::max(skipped, end);
      } else {
        offer(kind, end);
      }
    }
    if (start.built_in != TokenKind::kInvalid) {
      const uint32_t end = BuiltInEnd(start.built_in, at);
      if (end == at && start.built_in == TokenKind::kString && !declared_fits) {
        Reject("this string is not closed on its line", at);
      }
      offer(start.built_in, end);
    }
    offer(kSkipped, skipped);
    return best;
  }

  uint32_t BuiltInEnd(TokenKind kind, uint32_t at) const {
    if (kind == TokenKind::kIdentifier) return WordEnd(at);
    if (kind == TokenKind::kString) return StringEnd(text_, at);
    while (IsDigit(bytes_[at])) ++at;
    return at;
  }

  uint32_t WordEnd(uint32_t at) const {
    while (true) {
      while (IsWordByte(bytes_[at])) ++at;
      if (IsAscii(bytes_[at]) || !IsLetter(at)) return at;
      at += CharacterAt(at).size();
    }
  }

  // A character outside ASCII is, unless it is a literal, as "λ" is in "λx", or is skipped.
  bool IsLetter(uint32_t at) const {
    return !lexicon_.FindLiteral(CharacterAt(at)) &&
           std::ranges::none_of(lexicon_.declared_, [&](const Declared& declared) {
             return declared.kind == kSkipped &&
                    declared.pattern.MatchSlowly(CharacterAt(at), 0) > 0;
           });
  }

  std::string_view CharacterAt(uint32_t at) const { return FirstCodePoints(text_.substr(at), 1); }

  [[noreturn]] void Reject(const char* message, uint32_t at) const {
    throw Error(ErrorCode::kSyntax, message, input_.PlaceOf({at, at + 1}));
  }

  void CheckEscapes(Span quoted) const {
    if (text_.substr(quoted.begin, quoted.end - quoted.begin).find('\\') != text_.npos) {
      Unescape(input_, quoted);
    }
  }

  void Add(Token token) {
    if (tokens_.size() == tokens_.capacity()) Grow(token.span.end);
    tokens_.emplace_back() = token;
  }

  // Copying a long vector would double the peak of memory, while room that is never touched costs
  // none. So this reserves twice what the density of the first `read` bytes predicts.
  void Grow(uint32_t read) {
    constexpr size_t kSample = 4096;
    const size_t count = tokens_.size();
    if (count < kSample) return;
    const size_t wanted =
        std::min(2 * count * text_.size() / read, count + 2 + text_.size() - read);
    limits_.CheckGrowth(count * sizeof(Token));
    if (limits_.HasRoomFor(wanted * sizeof(Token))) tokens_.reserve(wanted);
  }

  const Lexicon& lexicon_;
  const SourceFile& input_;
  const std::string_view text_;
  const char* const bytes_;
  Limits& limits_;
  std::vector<Pattern::Memo> memos_;  // One for each of `declared_`.
  std::vector<Token> tokens_;
};

void Lexicon::Declare(const lprolog::Expression& directive) {
  auto operands = directive.children.subspan(1);
  TokenKind kind = kSkipped;
  if (directive.children[0]->Is("token", 0)) {
    const std::string_view name = operands[0]->text;
    operands = operands.subspan(1);
    if (!classes_.contains(name)) classes_[name] = AddOwn({name, true});
    kind = classes_[name];
  }
  HOLT_ASSERT(operands.size() == 1 || operands.size() == 2);
  for (Pattern& pattern :
       Pattern::Compile(*operands[0], operands.size() == 2 ? operands[1] : nullptr)) {
    declared_.push_back({std::move(pattern), kind});
  }
}

TokenKind Lexicon::AddOwn(Own own) {
  own_.push_back(own);
  return static_cast<TokenKind>(kind_count() - 1);
}

TokenKind Lexicon::AddLiteral(std::string_view text) {
  if (const std::optional<TokenKind> known = FindLiteral(text)) return *known;
  const TokenKind kind = AddOwn({text});
  literals_.Add(text, kind);
  return kind;
}

void Lexicon::Finish() {
  const bool skips = std::ranges::count(declared_, kSkipped, &Declared::kind) > 0;
  for (size_t byte = 0; byte < starts_.size(); ++byte) {
    Start& start = starts_[byte] = {BuiltInClassAt(byte), !skips && absl::ascii_isspace(byte)};
    for (uint32_t i = 0; i < declared_.size(); ++i) {
      if (declared_[i].pattern.MayStartWith(byte)) start.declared.push_back(i);
    }
    start.is_only_blank = start.is_blank && start.declared.empty() && !literals_.HasKeyFrom(byte);
  }
  while (also_.size() < kind_count()) {
    const TokenKind kind = also_.next_id();
    const bool is_literal = kind >= TokenKind::kFirstOwn && !own(kind).is_class;
    also_.push_back(is_literal ? AlsoOfLiteral(kind) : kind);
  }
}

TokenKind Lexicon::BuiltInClassAt(unsigned char byte) const {
  const auto first = static_cast<char>(byte);
  TokenKind kind = TokenKind::kInvalid;
  if (IsWordByte(first) || !IsAscii(first)) kind = TokenKind::kIdentifier;
  if (IsDigit(first)) kind = TokenKind::kInteger;
  if (first == '"') kind = TokenKind::kString;
  return uses(kind) ? kind : TokenKind::kInvalid;
}

// A literal that starts as a number or a string does is a value of the class that would otherwise
// have read it. Any other is reserved.
TokenKind Lexicon::AlsoOfLiteral(TokenKind literal) const {
  const std::string_view text = own(literal).text;
  if (!IsDigit(text[0]) && text[0] != '"') return literal;
  for (const auto& [pattern, kind] : declared_) {
    if (kind != kSkipped && pattern.MatchSlowly(text, 0) == text.size()) return kind;
  }
  const TokenKind kind = BuiltInClassAt(text[0]);
  const bool fits = kind == TokenKind::kInteger
                        ? std::ranges::all_of(text, IsDigit)
                        : kind == TokenKind::kString && StringEnd(text, 0) == text.size();
  return fits ? kind : literal;
}

std::optional<TokenKind> Lexicon::FindClass(std::string_view name) const {
  if (const auto entry = classes_.find(name); entry != classes_.end()) return entry->second;
  for (const auto& [built_in, kind] : kBuiltInClasses) {
    if (name == built_in) return kind;
  }
  return std::nullopt;
}

std::vector<std::string_view> Lexicon::ClassNames() const {
  std::vector<std::string_view> names;
  for (const auto& [name, kind] : kBuiltInClasses) {
    if (!classes_.contains(name)) names.push_back(name);
  }
  for (const auto& [name, is_class] : own_) {
    if (is_class) names.push_back(name);
  }
  return names;
}

std::optional<TokenKind> Lexicon::FindLiteral(std::string_view text) const {
  if (text.empty()) return std::nullopt;
  const auto [kind, size] = literals_.Longest(text);
  return size == text.size() ? std::optional(kind) : std::nullopt;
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
      const std::string text(own(kind).text);
      if (own(kind).is_class) return (text.find_first_of("aeiou") == 0 ? "an " : "a ") + text;
      return text == "\n" ? "a line end" : "'" + text + "'";
  }
}

std::vector<Token> Lexicon::Scan(const SourceFile& input, Limits& limits) const {
  HOLT_ASSERT(also_.size() == kind_count());
  return Scanner(*this, input, limits).Run();
}

Term Lexicon::Value(const Token& token, const SourceFile& input, Program& program) const {
  const std::string_view text =
      input.text().substr(token.span.begin, token.span.end - token.span.begin);
  if (Takes(TokenKind::kInteger, token.kind)) return IntegerValue(program.terms(), text);
  if (Takes(TokenKind::kString, token.kind)) {
    return Term::Constant(program.symbols().String(Unescape(input, token.span)));
  }
  return Term::Constant(program.symbols().String(text));
}

}  // namespace holt::grammar
