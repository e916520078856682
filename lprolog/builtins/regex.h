// Regular expressions in Elpi's syntax, which is that of OCaml's Str, matched on bytes by RE2.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "support/limits.h"

namespace re2 {
class RE2;
}

namespace holt::lprolog {

class Regex {
 public:
  // Throws Error(kRuntime).
  explicit Regex(std::string_view pattern);
  ~Regex();

 private:
  friend class RegexSearch;

  std::unique_ptr<re2::RE2> compiled_;
  size_t marks_ = 0;  // For each gap of the text; 0 if RE2 reads the text as it is. See regex.cc.
};

// Looks for the matches of one expression in one text. Both outlive it.
class RegexSearch {
 public:
  struct Match {
    size_t begin = 0;
    size_t end = 0;
    // Group 0 is the whole match. One that took no part, or that the pattern lacks, is empty.
    std::array<std::string_view, 10> groups;
  };

  RegexSearch(const Regex& regex, std::string_view text, Limits& limits);

  // Of the matches at one place, these prefer more repetitions and the earlier alternative.
  std::optional<Match> AtStart() const { return Find(0, true); }
  // The leftmost match that starts at `from` or later.
  std::optional<Match> From(size_t from) const { return Find(from, false); }

 private:
  std::optional<Match> Find(size_t from, bool anchored) const;

  const Regex& regex_;
  std::string_view text_;
  std::string marked_;
  Limits& limits_;
};

}  // namespace holt::lprolog
