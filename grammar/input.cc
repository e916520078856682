#include "grammar/input.h"

#include "support/check.h"
#include "support/utf8.h"

namespace holt::grammar {

Span Input::SpanOf(uint32_t from, uint32_t to) const {
  HOLT_ASSERT(from <= to && to < tokens_.size());
  return {tokens_[from].span.begin,
          from == to ? tokens_[from].span.begin : tokens_[to - 1].span.end};
}

std::pair<Input::Point, Input::Point> Input::PointsOf(uint32_t from, uint32_t to) const {
  HOLT_ASSERT(from <= to && to < tokens_.size());
  if (points_.empty()) {
    points_.reserve(tokens_.size());
    Point point = {1, 1};
    uint32_t offset = 0;
    const auto advance = [&](uint32_t end) {
      for (const char byte : Text({offset, end})) {
        if (byte == '\n') point = {point.line + 1, 0};
        if (!IsContinuationByte(byte)) ++point.column;
      }
      offset = end;
      return point;
    };
    for (const Token& token : tokens_) {
      const Point begin = advance(token.span.begin);
      points_.emplace_back(begin, advance(token.span.end));
    }
  }
  return {points_[from].first, from == to ? points_[from].first : points_[to - 1].second};
}

}  // namespace holt::grammar
