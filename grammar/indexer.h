// Enters the nonterminals of a grammar and its classes of tokens in a SourceIndex.
#pragma once

#include "frontend/source_index.h"
#include "grammar/rules.h"

namespace holt::grammar {

// The descriptions point into `grammar`.
void IndexRules(const Grammar& grammar, SourceIndex& index);

}  // namespace holt::grammar
