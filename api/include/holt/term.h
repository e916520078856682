// The value of a variable in an answer, as a tree. A Term is immutable and cheap to copy, and it
// outlives its query and its engine.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>

namespace holt::api {

class Term {
 public:
  // A term is a head of one of these kinds, applied to its arguments. Terms are beta-normal and
  // eta-short, and the implicit arguments of LF constants are present.
  enum class Kind {
    kConstant,    // See text.
    kVariable,    // Left free by the answer; `number` tells variables apart.
    kBound,       // `number` is the de Bruijn index, from 0.
    kLambda,      // The one argument is the body.
    kInteger,     // Within 64 bits. See number.
    kFloat,       // See real.
    kString,      // See text.
    kBigInteger,  // Beyond 64 bits. `text` has its decimal digits, after any minus sign.
  };

  Kind kind() const;
  const std::string& text() const;
  int64_t number() const;
  double real() const;
  // Whether it is λProlog's `nil`, or its `cons` with two arguments. A program may have constants
  // of its own with those names.
  bool is_list() const;
  size_t arity() const;
  // Requires position < arity().
  Term argument(size_t position) const;

 private:
  friend struct Internals;
  struct Graph;
  Term(std::shared_ptr<const Graph> graph, size_t node);

  std::shared_ptr<const Graph> graph_;
  size_t node_;
};

}  // namespace holt::api
