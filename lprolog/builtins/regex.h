// Regular expressions in the syntax of OCaml's Str, without back-references. Matching simulates all
// threads at once (Thompson, Pike), so its cost is the pattern's size times the text's.
#pragma once

#include <bitset>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "support/limits.h"

namespace holt::lprolog {

class Regex {
 public:
  // Positions in the text: entries 2n and 2n + 1 bound group n, and group 0 is the whole match. A
  // group that took no part has npos.
  using Match = std::vector<size_t>;

  // Throws Error(kRuntime).
  Regex(std::string_view pattern, Limits& limits);

  // The leftmost match that starts at `from`, or later unless `anchored`. Repetition is greedy, and
  // the first alternative is preferred.
  std::optional<Match> Find(std::string_view text, size_t from, bool anchored) const;

 private:
  // Targets are relative, so that code can be moved.
  struct Instruction {
    enum class Kind : uint8_t { kByte, kSplit, kJump, kSave, kAssert, kAccept };
    Kind kind = Kind::kByte;
    int first = 0;  // A target, an entry of the match, or the letter of an assertion.
    int second = 0;
    std::bitset<256> bytes;
  };
  using Code = std::vector<Instruction>;
  struct Thread {
    size_t at;
    Match match;
  };

  Code Alternatives();
  Code Repetition();
  Code Atom();
  Instruction ByteSet();
  bool Accept(std::string_view prefix);
  void Follow(Thread start, std::string_view text, size_t position, std::vector<size_t>& visited,
              std::vector<Thread>& threads) const;

  Limits& limits_;
  std::string_view rest_;  // Of the pattern, while it is read.
  int groups_ = 1;
  Code code_;
};

}  // namespace holt::lprolog
