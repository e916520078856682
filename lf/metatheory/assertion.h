// A declaration that states a property of the signature, as it was written, with its names
// resolved.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "lf/modes/modes.h"
#include "lf/terms/signature.h"

namespace holt::lf {

// `(a X _ Y)`. It has a name, or kNone, for each explicit argument.
struct CallPattern {
  Symbol family;
  std::vector<Name> arguments;
  Origin origin;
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
  Span span;  // Of its first token.
  Name argument = Name::kNone;
  uint32_t children = 0;
};
using Order = std::vector<OrderNode>;

enum class Relation : uint8_t { kLess, kLessOrEqual, kEqual };

struct Assertion {
  enum class Kind : uint8_t {
    kWorlds,      // labels, calls
    kTerminates,  // order, calls
    kTotal,       // order, calls
    kReduces,     // order, relation, larger_order, calls
    kCovers,      // modes
    kUnique,      // modes
    kTheorem,     // calls: %prove, %establish and %assert, which belong to Twelf's theorem prover.
  };

  Kind kind = Kind::kTheorem;
  std::string_view directive;  // As in "%total".
  Origin origin;
  bool is_trusted = false;  // It follows %trustme.
  std::vector<Symbol> labels;
  std::vector<ModeDeclaration> modes;
  Order order;
  Relation relation = Relation::kLess;
  Order larger_order;
  std::vector<CallPattern> calls;
};

}  // namespace holt::lf
