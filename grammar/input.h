// A text and its tokens. A position is the number of the token that comes next.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "engine/program.h"
#include "grammar/tokens.h"
#include "support/source.h"

namespace holt::grammar {

class Input {
 public:
  struct Point {
    uint32_t line;
    uint32_t column;
  };

  // Throws as Lexicon::Scan does.
  Input(const SourceFile& source, const Lexicon& lexicon, Program& program)
      : source_(source),
        lexicon_(lexicon),
        program_(program),
        tokens_(lexicon.Scan(source, program.limits())) {}

  const SourceFile& source() const { return source_; }
  // The last is kEnd or kInvalid, and no rule reads it.
  std::span<const Token> tokens() const { return tokens_; }
  Term ValueAt(uint32_t position) const {
    return lexicon_.Value(tokens_[position], source_, program_);
  }
  std::string_view Text(Span span) const {
    return source_.text().substr(span.begin, span.end - span.begin);
  }

  // From the start of the first token to the end of the last. If there is none, it is empty, and
  // lies at the start of the next.
  Span SpanOf(uint32_t from, uint32_t to) const;
  // The same, in lines and columns as a Place has them.
  std::pair<Point, Point> PointsOf(uint32_t from, uint32_t to) const;

 private:
  const SourceFile& source_;
  const Lexicon& lexicon_;
  Program& program_;
  const std::vector<Token> tokens_;
  mutable std::vector<std::pair<Point, Point>> points_;  // Of each token, once any is asked for.
};

}  // namespace holt::grammar
