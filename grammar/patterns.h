// The regular expressions of `:token` and `:skip`.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lprolog/syntax/syntax.h"

namespace re2 {
class RE2;
}

namespace holt::grammar {

// RE2 decides what a pattern means. A call of it costs as much as scanning fifty bytes, so tables
// that are made by asking it answer the commonest questions.
class Pattern {
 public:
  // What matching has learnt about one text.
  struct Memo {
    uint32_t calls = 0;
    uint32_t failures = 0;
    uint32_t no_match_before = 0;
  };

  // The longest match among the results is the match of the string `source`: its longest, or its
  // first if it has a non-greedy operator. With a `closer`, which may be null, a match runs on
  // through the next occurrence of that text, in which \1 to \9 are the groups. Throws
  // Error(kSyntax).
  static std::vector<Pattern> Compile(const lprolog::Expression& source,
                                      const lprolog::Expression* closer);

  // The end of a match whose closer never comes.
  static constexpr uint32_t kUnclosed = UINT32_MAX;

  // False only if no match starts with this byte.
  bool MayStartWith(unsigned char byte) const { return byte >= kAscii || first_[byte]; }

  // The end of the match at `start`, or `start` if there is none. Requires MayStartWith that byte,
  // a NUL after `text`, and that `start` never falls between calls with one memo.
  uint32_t Match(std::string_view text, uint32_t start, Memo& memo, Limits& limits) const {
    if (rest_) {
      uint32_t at = start + 1;
      while ((*rest_)[static_cast<unsigned char>(text.data()[at])]) ++at;
      if (((text[start] | text.data()[at]) & kAscii) == 0) return at;
    }
    return start < memo.no_match_before ? start : Search(text, start, memo, limits);
  }
  // The same with no shortcut, and so with no requirement.
  uint32_t MatchSlowly(std::string_view text, uint32_t start) const;

 private:
  static constexpr int kAscii = 0x80;
  using ByteSet = std::array<bool, 256>;  // Holds only ASCII, and never NUL.

  static ByteSet BytesMatching(std::string_view regex);
  uint32_t CloserEnd(std::string_view text, uint32_t start, uint32_t opener_end) const;
  uint32_t Search(std::string_view text, uint32_t start, Memo& memo, Limits& limits) const;

  std::shared_ptr<const re2::RE2> regex_;
  std::optional<std::string> closer_;
  ByteSet first_ = {};
  // Set if the pattern is one character of `first_` and then any number of these.
  std::optional<ByteSet> rest_;
};

}  // namespace holt::grammar
