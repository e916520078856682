// Terms that a caller hands to a front end as data. They become syntax without being lexed or
// parsed, and are then checked as if they had been written.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include "support/source.h"

namespace holt {

// The head of a term. Its arguments follow it, in preorder.
struct Datum {
  // Certificates hold these numbers.
  enum class Kind : uint8_t {
    kConstant = 0,
    kVariable = 1,  // `text` starts with a capital or `_`. Each "_" is a variable of its own.
    kBound = 2,
    kLambda = 3,   // Its one argument is the body.
    kInteger = 4,  // `text` is decimal digits, after any minus sign.
    kFloat = 5,
    kString = 6,
    kNil = 7,
    kCons = 8,
  };

  Kind kind = Kind::kConstant;
  uint32_t arity = 0;
  uint32_t index = 0;  // De Bruijn's, from 0.
  double real = 0;
  std::string text;
  Span span;  // In a fact: where the text that is shown for it has the whole term.
};

// One term, with no loose index. The implicit arguments of LF's constants are left out.
using Data = std::vector<Datum>;

// What a free variable of a goal stands for.
struct GivenValue {
  std::string variable;
  Data value;
};

struct GivenFact {
  std::string name;  // May be empty.
  Data formula;
};

// So that a misspelt name is not taken for a variable that may be anything.
[[noreturn]] inline void RefuseUnused(const GivenValue& given) {
  throw std::invalid_argument("a value is given for " + given.variable +
                              ", which is not a variable of the goal");
}

}  // namespace holt
