// The wording of type errors. Each Reject throws Error(kType).
#pragma once

#include <cstddef>
#include <string>

#include "lprolog/syntax/node.h"
#include "lprolog/types/types.h"

namespace holt::lprolog {

// How a message refers to the head of a node.
std::string HeadName(const Node& node);

// `node` is the argument at `position` of `parent`, if there is a parent.
[[noreturn]] void RejectMismatch(const Node& node, Type* found, Type* expected, const Node* parent,
                                 size_t position);
// The head of `node` has type `head`, which takes fewer than `count` arguments.
[[noreturn]] void RejectArguments(const Node& node, Type* head, size_t count);
// The clause with this head works only at `type`.
[[noreturn]] void RejectSpecialised(const Node& head, Type* type);

}  // namespace holt::lprolog
