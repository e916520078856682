// Errors are values: no function of this library throws.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace holt::api {

// A stretch of source text. Lines and columns count from 1, and columns count code points.
struct Place {
  std::string file;  // Empty when there is no place.
  uint32_t line = 0;
  uint32_t column = 0;
  uint32_t length = 0;       // Of the part that is in line_text.
  std::string line_text;     // Of a long line, only the part around the column.
  uint32_t text_column = 1;  // The column at which line_text starts.
  // Just after the last character of the whole stretch, which may be on a later line.
  uint32_t end_line = 0;
  uint32_t end_column = 0;
};

struct Note {
  Place place;
  std::string message;
};

// What ended the work. kMemory includes a structure of fixed size that is full.
enum class LimitCause { kMemory, kTime, kCancelled };

// An error or a warning.
struct Problem {
  // "syntax", "type", "mode", "worlds", "coverage", "termination", "uniqueness", "determinacy",
  // "stratification", "runtime", "limit", "unsupported", "unverified", "count", "certificate",
  // "file", "usage" or "internal". More may be added.
  std::string code;
  std::string message;
  Place place;
  std::vector<Note> notes;
  LimitCause cause = LimitCause::kMemory;  // Has a meaning only if is_limit().

  // Whether time or memory ran out, or the work was cancelled. That says nothing about the program.
  bool is_limit() const { return code == "limit"; }
};

// A value, or the problem that prevented it.
template <typename Value>
class [[nodiscard]] Result {
 public:
  // NOLINTBEGIN(google-explicit-constructor): a function returns either as it is.
  Result(Value value = Value()) : value_(std::move(value)) {}
  Result(Problem problem) : problem_(std::move(problem)) {}
  // NOLINTEND(google-explicit-constructor)

  bool ok() const { return value_.has_value(); }
  // Requires !ok().
  const Problem& problem() const { return *problem_; }
  // These require ok().
  Value& operator*() { return *value_; }
  const Value& operator*() const { return *value_; }
  Value* operator->() { return &*value_; }
  const Value* operator->() const { return &*value_; }

 private:
  std::optional<Value> value_;
  std::optional<Problem> problem_;
};

using Status = Result<std::monostate>;

}  // namespace holt::api
