// Terms as they were written, with operators and names resolved. They are scratch.
#pragma once

#include <cstdint>

#include "lf/syntax/names.h"
#include "support/check.h"
#include "support/source.h"
#include "term/symbols.h"

namespace holt::lf {

struct SimpleType;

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

  Symbol constant() const {
    HOLT_ASSERT(kind == kConstant);
    return static_cast<Symbol>(id);
  }
  uint32_t index() const {
    HOLT_ASSERT(kind == kBound);
    return id;
  }
  // Of a hole, the name of the binder whose type it stands for, or kNone.
  Name name() const {
    HOLT_ASSERT(kind == kFree || kind == kPi || kind == kLambda || kind == kHole);
    return static_cast<Name>(id);
  }

  Kind kind;
  uint32_t id;
  Span span;
  // Approximation fills in a hole: the simple type of the hole itself unless it is an object, and
  // that of its classifier unless it is a kind.
  union {
    const Syntax* left;
    mutable const SimpleType* erased;
  };
  union {
    const Syntax* right;
    mutable const SimpleType* classifier;
  };
};

}  // namespace holt::lf
