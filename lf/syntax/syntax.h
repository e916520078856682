// Terms as they were written, with operators and names resolved. They are scratch.
#pragma once

#include <cstdint>

#include "lf/syntax/names.h"
#include "support/source.h"
#include "term/symbols.h"

namespace holt::lf {

struct Shape;

struct Syntax {
  enum Kind : uint8_t {
    kType,
    kHole,  // `_`, or the omitted type of a binder.
    kConstant,
    kBound,
    kFree,
    kApply,       // `left right`
    kArrow,       // `left -> right`, or `right <- left`
    kPi,          // `{name:left} right`
    kLambda,      // `[name:left] right`
    kAscription,  // `left : right`
  };

  Symbol constant() const { return static_cast<Symbol>(id); }
  uint32_t index() const { return id; }                // Of a kBound.
  Name name() const { return static_cast<Name>(id); }  // Of a kFree, a binder or its omitted type.

  Kind kind;
  uint32_t id;
  Span span;
  // Approximation fills in a hole: the shape of the hole itself unless it is an object, and that
  // of its classifier unless it is a kind.
  union {
    const Syntax* left;
    mutable const Shape* shape;
  };
  union {
    const Syntax* right;
    mutable const Shape* classifier;
  };
};

}  // namespace holt::lf
