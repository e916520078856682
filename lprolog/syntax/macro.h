// Hygienic macros. Names in a macro mean what they meant where it was defined, and each use has
// variables of its own.
#pragma once

#include <span>

#include "lprolog/syntax/node.h"

namespace holt::lprolog {

struct Macro {
  Location at;
  std::span<Variable*> parameters;
  const Node* body = nullptr;
};

// With too few arguments, the result is a lambda.
Node* Expand(const Macro& macro, std::span<Node* const> arguments, Location at, NodeMaker maker,
             Types& types);

}  // namespace holt::lprolog
