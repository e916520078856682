#include "grammar/patterns.h"

#include <re2/re2.h>

#include <algorithm>
#include <span>
#include <string>

#include "support/check.h"
#include "support/utf8.h"

namespace holt::grammar {
namespace {

using re2::RE2;

re2::StringPiece ForRe2(std::string_view text) { return {text.data(), text.size()}; }

std::unique_ptr<const RE2> MakeRegex(std::string_view text, bool longest = true,
                                     bool captures = false) {
  RE2::Options options;
  options.set_log_errors(false);
  options.set_never_capture(!captures);
  options.set_longest_match(longest);
  return std::make_unique<const RE2>(ForRe2(text), options);
}

// A lexeme of a pattern.
struct Piece {
  enum class Kind : uint8_t {
    kCharacter,  // Matches one character.
    kQuoted,     // The same, from between \Q and \E.
    kAssertion,
    kRepeat,
    kFlags,
    kOpen,
    kClose,
    kBar,
  };
  Kind kind;
  std::string text;

  bool is_character() const { return kind == Kind::kCharacter || kind == Kind::kQuoted; }
  bool is_non_greedy() const {
    if (kind == Kind::kRepeat) return text.size() > 1 && text.back() == '?';
    return (kind == Kind::kFlags || text.ends_with(':')) && text.find('U') != std::string::npos;
  }
};
using Kind = Piece::Kind;
using Pieces = std::span<const Piece>;

// Cuts up patterns that RE2 accepts.
class PieceReader {
 public:
  std::vector<Piece> Read(std::string_view rest) const {
    std::vector<Piece> pieces;
    while (!rest.empty()) {
      if (rest.starts_with("\\Q")) {
        for (rest.remove_prefix(2); !rest.empty() && !rest.starts_with("\\E");) {
          const std::string_view character = FirstCodePoints(rest, 1);
          pieces.push_back({Kind::kQuoted, RE2::QuoteMeta(ForRe2(character))});
          rest.remove_prefix(character.size());
        }
        rest.remove_prefix(std::min<size_t>(rest.size(), 2));
      } else {
        rest.remove_prefix(pieces.emplace_back(First(rest)).text.size());
      }
    }
    return pieces;
  }

 private:
  Piece First(std::string_view rest) const {
    if (rest[0] == '[') {
      // A class ends at the first bracket where RE2 finds it whole.
      size_t last = rest.find(']');
      while (last != rest.npos && !MakeRegex(rest.substr(0, last + 1))->ok()) {
        last = rest.find(']', last + 1);
      }
      HOLT_ASSERT(last != rest.npos);
      return {Kind::kCharacter, std::string(rest.substr(0, last + 1))};
    }
    for (const auto& [kind, form] : forms_) {
      re2::StringPiece match;
      if (form.Match(ForRe2(rest), 0, rest.size(), RE2::ANCHOR_START, &match, 1)) {
        return {kind, std::string(match.data(), match.size())};
      }
    }
    return {Kind::kCharacter, std::string(FirstCodePoints(rest, 1))};
  }

  const std::pair<Kind, RE2> forms_[7] = {
      {Kind::kAssertion, R"([$^]|\\[AzbB])"},
      {Kind::kCharacter, R"(\\([pPx]\{[^}]*\}|[pP].|x..|[0-7]{1,3}|(?s:.)))"},
      {Kind::kRepeat, R"(([*+?]|\{(0|[1-9]\d{0,8})(,(0|[1-9]\d{0,8})?)?\})\??)"},
      {Kind::kFlags, R"(\(\?[-imsU]*\))"},
      {Kind::kOpen, R"(\((\?[-imsU]*:|\?P?<[^>]*>)?)"},
      {Kind::kClose, R"(\))"},
      {Kind::kBar, R"(\|)"}};
};

// The operands of the outermost `|`.
std::vector<Pieces> Alternatives(Pieces pieces) {
  std::vector<Pieces> alternatives;
  size_t start = 0;
  for (size_t i = 0, depth = 0; i < pieces.size(); ++i) {
    if (pieces[i].kind == Kind::kOpen) ++depth;
    if (pieces[i].kind == Kind::kClose) --depth;
    if (pieces[i].kind != Kind::kBar || depth > 0) continue;
    alternatives.push_back(pieces.subspan(start, i - start));
    start = i + 1;
  }
  alternatives.push_back(pieces.subspan(start));
  return alternatives;
}

std::string Joined(Pieces pieces) {
  std::string regex;
  for (const Piece& piece : pieces) regex += piece.text;
  return regex;
}

// Matches every prefix of a match, in any context: the text may end in place of any character.
std::string PrefixesOf(Pieces pieces) {
  std::string regex;
  for (const Piece& piece : pieces) {
    if (piece.is_character()) {
      regex.append("(?:").append(piece.text).append("|\\z)");
    } else {
      regex += piece.kind == Kind::kAssertion ? "(?:)" : piece.text;
    }
  }
  return regex;
}

// The B of a pattern `A B*`, `B+` or `B*`.
const Piece* RepeatedTail(Pieces pieces) {
  if (pieces.size() < 2 || pieces.size() > 3) return nullptr;
  const Pieces characters = pieces.first(pieces.size() - 1);
  const bool repeats =
      pieces.back().text == "*" || (pieces.back().text == "+" && pieces.size() == 2);
  return repeats && std::ranges::all_of(characters, &Piece::is_character) ? &characters.back()
                                                                          : nullptr;
}

std::string Complaint(const RE2& regex) {
  std::string message = "this pattern is malformed: " + Abbreviate(regex.error(), 100);
  if (regex.error_code() == RE2::ErrorBadPerlOp) return message + "; RE2 has no lookaround";
  if (regex.error_code() == RE2::ErrorTrailingBackslash ||
      regex.pattern().find("\\]") != std::string::npos) {
    return message + R"(; to match a backslash, write \\\\)";
  }
  return message;
}

std::string CheckedCloser(const lprolog::Expression& closer, const RE2& opener) {
  std::string ignored;
  if (closer.text.empty() || !opener.CheckRewriteString(ForRe2(closer.text), &ignored)) {
    lprolog::Reject(ErrorCode::kSyntax, closer.at,
                    R"(expected plain text, in which \\\\ is a backslash and \1 to \9 are groups; )"
                    "the pattern has " +
                        lprolog::Counted(opener.NumberOfCapturingGroups(), "group"));
  }
  return std::string(closer.text);
}

}  // namespace

std::vector<Pattern> Pattern::Compile(const lprolog::Expression& source,
                                      const lprolog::Expression* closer) {
  const auto reject = [&](std::string message) {
    lprolog::Reject(ErrorCode::kSyntax, source.at, std::move(message));
  };
  if (const auto regex = MakeRegex(source.text); !regex->ok()) reject(Complaint(*regex));
  const std::vector<Piece> pieces = PieceReader().Read(source.text);
  if (std::ranges::none_of(pieces, &Piece::is_character)) {
    reject("this pattern matches only the empty text, and a token is never empty");
  }
  if (std::ranges::count(pieces, "\\C", &Piece::text) > 0) {
    reject(R"(a pattern cannot use \C, which may split a character)");
  }
  const bool longest = std::ranges::none_of(pieces, &Piece::is_non_greedy);
  const bool splits =
      longest && closer == nullptr && std::ranges::none_of(pieces, [](const Piece& piece) {
        return piece.kind == Kind::kFlags || piece.kind == Kind::kQuoted;
      });
  std::vector<Pattern> patterns;
  for (const Pieces part : splits ? Alternatives(pieces) : std::vector<Pieces>{pieces}) {
    Pattern& pattern = patterns.emplace_back();
    pattern.regex_ =
        MakeRegex(splits ? Joined(part) : std::string(source.text), longest, closer != nullptr);
    if (!pattern.regex_->ok()) reject(Complaint(*pattern.regex_));
    pattern.first_ = BytesMatching(PrefixesOf(part));
    if (closer != nullptr) {
      pattern.closer_ = CheckedCloser(*closer, *pattern.regex_);
    } else if (const Piece* tail = RepeatedTail(part)) {
      pattern.rest_ = BytesMatching(tail->text);
    }
  }
  return patterns;
}

// Gives them all if `regex` is too large for RE2, which one character never is.
Pattern::ByteSet Pattern::BytesMatching(std::string_view regex) {
  const auto compiled = MakeRegex(regex);
  ByteSet bytes = {};
  for (int byte = 1; byte < kAscii; ++byte) {
    bytes[byte] =
        !compiled->ok() || RE2::FullMatch(std::string(1, static_cast<char>(byte)), *compiled);
  }
  return bytes;
}

uint32_t Pattern::MatchSlowly(std::string_view text, uint32_t start) const {
  re2::StringPiece match;
  const bool found = regex_->Match(ForRe2(text), start, text.size(), RE2::ANCHOR_START, &match, 1);
  if (!found || match.empty()) return start;
  const uint32_t end = start + match.size();
  return closer_ ? CloserEnd(text, start, end) : end;
}

uint32_t Pattern::CloserEnd(std::string_view text, uint32_t start, uint32_t opener_end) const {
  std::array<re2::StringPiece, 10> groups;
  const int count = 1 + RE2::MaxSubmatch(*closer_);
  std::string closer;
  [[maybe_unused]] const bool known =
      regex_->Match(ForRe2(text), start, opener_end, RE2::ANCHOR_BOTH, groups.data(), count) &&
      regex_->Rewrite(&closer, *closer_, groups.data(), count);
  HOLT_ASSERT(known);
  const size_t at = text.find(closer, opener_end);
  return at == text.npos ? kUnclosed : at + closer.size();
}

uint32_t Pattern::Search(std::string_view text, uint32_t start, Memo& memo, Limits& limits) const {
  // One call may read all the rest of the text, so polling would be too rare.
  constexpr uint32_t kCallsPerCheck = 256;
  if (++memo.calls % kCallsPerCheck == 0) limits.Check();
  const uint32_t end = MatchSlowly(text, start);
  // So may one that fails, as at each "/*" that is never closed. Finding the next match now and
  // then keeps that from taking quadratic time.
  constexpr uint32_t kFailuresPerSearch = 16;
  if (end == start && ++memo.failures % kFailuresPerSearch == 0) {
    re2::StringPiece next;
    const bool found = regex_->Match(ForRe2(text), start, text.size(), RE2::UNANCHORED, &next, 1);
    memo.no_match_before = found ? next.data() - text.data() : text.size();
  }
  return end;
}

}  // namespace holt::grammar
