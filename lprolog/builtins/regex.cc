// RE2 cannot tell the start of a word from its end, and its words are ASCII where Elpi's are
// Latin-1. So a pattern that asks about words is matched against a marked copy of the text. In each
// gap, before, between and after the bytes, that has marks which say what lies on either side, one
// for each assertion of the pattern. An assertion then reads one mark, and a byte skips the rest.
// Bytes and marks are code points of two bytes each, so positions convert by a division.
#include "lprolog/builtins/regex.h"

#include <re2/re2.h>

#include <algorithm>
#include <bitset>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "support/check.h"
#include "support/diagnostic.h"
#include "support/utf8.h"

namespace holt::lprolog {
namespace {

using ByteSet = std::bitset<256>;

// What lies on one side of a gap.
enum Side : char32_t { kEdge, kNewline, kWord, kOther, kSides };

constexpr char32_t kFirstMarkedByte = 0x100;
constexpr char32_t kFirstMark = 0x200;
constexpr char32_t Mark(Side before, Side after) { return kFirstMark + before * kSides + after; }
constexpr size_t BytesPerPosition(size_t marks) { return marks == 0 ? 1 : 2 * (marks + 1); }

Side SideOf(unsigned char byte) {
  const bool letter = byte == 0xaa || byte == 0xb5 || byte == 0xba ||
                      (byte >= 0xc0 && byte != 0xd7 && byte != 0xf7);
  if (letter || absl::ascii_isalnum(byte) || byte == '_') return kWord;
  return byte == '\n' ? kNewline : kOther;
}

struct Assertion {
  std::string_view written;
  std::string_view in_re2;  // Empty if it needs marks.
  bool (*holds)(Side before, Side after);
};

constexpr auto kAssertionForms = std::to_array<Assertion>({
    {"^", "(?m:^)", [](Side before, Side) { return before == kEdge || before == kNewline; }},
    {"$", "(?m:$)", [](Side, Side after) { return after == kEdge || after == kNewline; }},
    {"\\`", "\\A", [](Side before, Side) { return before == kEdge; }},
    {"\\'", "\\z", [](Side, Side after) { return after == kEdge; }},
    {"\\b", "", [](Side before, Side after) { return (before == kWord) != (after == kWord); }},
    {"\\B", "", [](Side before, Side after) { return (before == kWord) == (after == kWord); }},
    {"\\<", "", [](Side before, Side after) { return before != kWord && after == kWord; }},
    {"\\>", "", [](Side before, Side after) { return before == kWord && after != kWord; }},
});

[[noreturn]] void Refuse(const std::string& fault) {
  throw Error(ErrorCode::kRuntime, "a regular expression " + fault);
}

// RE2's class of the code points `first + i`, for each i in `members`.
std::string ClassOf(const ByteSet& members, char32_t first) {
  if (members.none()) return "[^\\x00-\\x{ff}]";
  std::string text = "[";
  for (size_t low = 0; low < members.size(); ++low) {
    if (!members[low]) continue;
    size_t high = low;
    while (high + 1 < members.size() && members[high + 1]) ++high;
    absl::StrAppend(&text, "\\x{", absl::Hex(first + low), "}-\\x{", absl::Hex(first + high), "}");
    low = high;
  }
  return text + "]";
}

// Rewrites a pattern in RE2's syntax, for a marked text or a plain one.
class PatternRewriter {
 public:
  PatternRewriter(std::string_view pattern, bool marked) : rest_(pattern), marked_(marked) {
    size_t open = 0;
    while (!rest_.empty()) {
      if (Accept("\\|")) {
        text_ += '|';
      } else if (Accept("\\(")) {
        ++open;
        text_ += '(';
      } else if (Accept("\\)")) {
        if (open-- == 0) Refuse("has '\\)' with no '\\('");
        text_ += ')';
        Repetition();
      } else {
        text_ += "(?:" + Atom() + ")";
        Repetition();
      }
    }
    if (open > 0) Refuse("has '\\(' with no '\\)'");
  }

  const std::string& text() const { return text_; }
  // How many marks each gap of the text must have.
  size_t marks() const { return needs_marks_ ? assertions_ : 0; }

 private:
  bool Accept(std::string_view prefix) {
    if (!rest_.starts_with(prefix)) return false;
    rest_.remove_prefix(prefix.size());
    return true;
  }

  // `a+?` is an optional `a+`. Any two different signs amount to `*`.
  void Repetition() {
    const std::string_view signs = rest_.substr(0, rest_.find_first_not_of("*+?"));
    if (signs.empty()) return;
    text_ += signs.find_first_not_of(signs[0]) == signs.npos ? signs[0] : '*';
    rest_.remove_prefix(signs.size());
  }

  std::string Atom() {
    for (const Assertion& assertion : kAssertionForms) {
      if (Accept(assertion.written)) return Test(assertion);
    }
    const ByteSet bytes = Bytes();
    if (!marked_) return ClassOf(bytes, 0);
    const ByteSet all_marks((1U << (kSides * kSides)) - 1);
    return ClassOf(all_marks, kFirstMark) + "*" + ClassOf(bytes, kFirstMarkedByte);
  }

  std::string Test(const Assertion& assertion) {
    ++assertions_;
    needs_marks_ |= assertion.in_re2.empty();
    if (!marked_) return std::string(assertion.in_re2);
    ByteSet marks;
    for (const Side before : {kEdge, kNewline, kWord, kOther}) {
      for (const Side after : {kEdge, kNewline, kWord, kOther}) {
        marks[Mark(before, after) - kFirstMark] = assertion.holds(before, after);
      }
    }
    return ClassOf(marks, kFirstMark);
  }

  // A sign of repetition with nothing to repeat stands for itself, and so does any byte after a
  // backslash that gives it no meaning.
  ByteSet Bytes() {
    ByteSet bytes;
    if (Accept("[")) return Bracketed();
    if (Accept(".")) return bytes.set().reset('\n');
    if (const bool word = Accept("\\w"); word || Accept("\\W")) {
      for (size_t i = 0; i < bytes.size(); ++i) {
        bytes[i] = (SideOf(static_cast<unsigned char>(i)) == kWord) == word;
      }
      return bytes;
    }
    if (rest_.size() > 1 && Accept("\\") && absl::ascii_isdigit(rest_[0])) {
      Refuse("cannot have back-references");
    }
    bytes.set(static_cast<unsigned char>(rest_[0]));
    rest_.remove_prefix(1);
    return bytes;
  }

  ByteSet Bracketed() {
    ByteSet bytes;
    const bool complement = Accept("^");
    do {
      if (rest_.empty()) Refuse("has '[' with no ']'");
      const bool range = rest_.size() > 2 && rest_[1] == '-' && rest_[2] != ']';
      const size_t from = static_cast<unsigned char>(rest_[0]);
      const size_t to = static_cast<unsigned char>(rest_[range ? 2 : 0]);
      for (size_t byte = std::min(from, to); byte <= std::max(from, to); ++byte) bytes.set(byte);
      rest_.remove_prefix(range ? 3 : 1);
    } while (!Accept("]"));
    return complement ? ~bytes : bytes;
  }

  std::string_view rest_;
  const bool marked_;
  std::string text_;
  size_t assertions_ = 0;
  bool needs_marks_ = false;
};

}  // namespace

Regex::Regex(std::string_view pattern) {
  const PatternRewriter plain(pattern, false);
  marks_ = plain.marks();
  RE2::Options options;
  options.set_log_errors(false);
  if (marks_ == 0) options.set_encoding(RE2::Options::EncodingLatin1);
  compiled_ = std::make_unique<RE2>(
      marks_ == 0 ? plain.text() : PatternRewriter(pattern, true).text(), options);
  // The rewritten pattern is well formed, so only its size can be at fault.
  if (!compiled_->ok()) Refuse("is too large");
}

Regex::~Regex() = default;

RegexSearch::RegexSearch(const Regex& regex, std::string_view text, Limits& limits)
    : regex_(regex), text_(text), limits_(limits) {
  if (regex.marks_ == 0) return;
  const size_t size = (text.size() + 1) * BytesPerPosition(regex.marks_);
  limits.CheckGrowth(size);
  marked_.reserve(size);
  Side before = kEdge;
  for (size_t at = 0; at <= text.size(); ++at) {
    limits.Poll();
    const Side after = at == text.size() ? kEdge : SideOf(text[at]);
    for (size_t i = 0; i < regex.marks_; ++i) AppendUtf8(marked_, Mark(before, after));
    if (after != kEdge)
      AppendUtf8(marked_, kFirstMarkedByte + static_cast<unsigned char>(text[at]));
    before = after;
  }
}

std::optional<RegexSearch::Match> RegexSearch::Find(size_t from, bool anchored) const {
  limits_.Poll();
  if (from > text_.size()) return std::nullopt;
  const size_t scale = BytesPerPosition(regex_.marks_);
  const std::string_view subject = regex_.marks_ == 0 ? text_ : marked_;
  Match match;
  std::array<re2::StringPiece, std::tuple_size_v<decltype(match.groups)>> found;
  const int count = std::min<int>(regex_.compiled_->NumberOfCapturingGroups() + 1, found.size());
  if (!regex_.compiled_->Match({subject.data(), subject.size()}, from * scale, subject.size(),
                               anchored ? RE2::ANCHOR_START : RE2::UNANCHORED, found.data(),
                               count)) {
    return std::nullopt;
  }
  const auto bounds = [&](re2::StringPiece group) {
    const auto offset = static_cast<size_t>(group.data() - subject.data());
    return std::pair(offset / scale, (offset + group.size()) / scale);
  };
  std::tie(match.begin, match.end) = bounds(found[0]);
  HOLT_ASSERT(from <= match.begin && match.end <= text_.size());
  for (int i = 0; i < count; ++i) {
    if (found[i].empty()) continue;
    const auto [begin, end] = bounds(found[i]);
    match.groups[i] = text_.substr(begin, end - begin);
  }
  return match;
}

}  // namespace holt::lprolog
