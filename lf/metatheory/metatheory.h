// The declarations that state properties of a signature. They are read, with their names resolved,
// but not verified.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "lf/modes/modes.h"
#include "lf/terms/expression.h"
#include "lf/terms/signature.h"
#include "support/diagnostic.h"

namespace holt::lf {

// `(a X _ Y)`. It has a name, or kNone, for each explicit argument.
struct CallPattern {
  Symbol family;
  std::vector<Name> arguments;
};

// A termination order is a tree of these, in prefix order.
struct OrderNode {
  enum Kind : uint8_t {
    kArgument,       // `X`
    kMutual,         // `(X Y)`, with an argument for each call pattern.
    kLexicographic,  // `{O1 O2}`
    kSimultaneous,   // `[O1 O2]`
  };

  Kind kind;
  Name argument = Name::kNone;
  uint32_t children = 0;
};
using Order = std::vector<OrderNode>;

// `some {X:A} block {x:B}`, as the permanent kind `{X:A} {x:B} type`.
struct ContextBlock {
  const Expr* binders;
  size_t some_count;
};

// Each directive fills the fields that it has syntax for.
struct Assertion {
  enum class Relation : uint8_t { kNone, kLess, kLessOrEqual, kEqual };

  std::string_view directive;  // As in "%total".
  Origin origin;
  bool is_trusted = false;          // It follows %trustme.
  Symbol declared = Symbol::kNone;  // By %block or %theorem.
  std::vector<ContextBlock> blocks;
  std::vector<Symbol> labels;  // Of %worlds, or of a %block that is a union.
  std::vector<ModeDeclaration> modes;
  uint64_t depth = 0;  // Of %prove and %establish.
  Order order;
  Relation relation = Relation::kNone;  // In %reduces, of `order` to `larger_order`.
  Order larger_order;
  std::vector<CallPattern> calls;
};

// The line that counts `assertions`, placed at the first; none if there are none.
std::optional<Diagnostic> CountUnverified(const std::vector<Assertion>& assertions);

}  // namespace holt::lf
