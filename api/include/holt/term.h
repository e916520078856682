// A term as a tree: the value of a variable in an answer, or data for a goal or a fact. A Term is
// immutable and cheap to copy. It outlives its query and its engine, and any engine can take it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace holt::api {

class Term {
 public:
  // A term is a head of one of these kinds, applied to its arguments. Those of answers are
  // beta-normal and eta-short, and the implicit arguments of LF constants are present.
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

  // An engine checks a term when it is given one. Names mean what they would in a goal, and the
  // implicit arguments of LF constants are left out.
  static Term Constant(std::string name, std::vector<Term> arguments = {});
  // `name` starts with a capital or `_`, and is its `text`. Each "_" is a variable of its own. One
  // from an answer has no name, and is given to an engine as `_` and its number.
  static Term Variable(std::string name, std::vector<Term> arguments = {});
  static Term Bound(uint32_t index, std::vector<Term> arguments = {});
  static Term Lambda(Term body);
  static Term Integer(int64_t value);
  static Term BigInteger(std::string digits);
  static Term Float(double value);
  static Term String(std::string text);
  // λProlog's lists.
  static Term Nil();
  static Term Cons(Term head, Term tail);

  Kind kind() const;
  const std::string& text() const;
  int64_t number() const;
  double real() const;
  // Whether it is λProlog's `nil`, or its `cons` with two arguments. A program may have constants
  // of its own with those names.
  bool is_list() const;
  size_t arity() const;
  // How many of the first arguments are LF's implicit ones.
  size_t implicit_arity() const;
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
