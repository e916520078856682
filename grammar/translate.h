// Makes a λProlog program of a grammar.
#pragma once

#include <span>
#include <vector>

#include "grammar/flow.h"
#include "grammar/guide/skeleton.h"
#include "grammar/rules.h"
#include "lprolog/syntax/pool.h"
#include "lprolog/syntax/syntax.h"

namespace holt::grammar {

// `declarations`, with clauses in place of the rules: the tabled ones of clauses.h, and the guided
// ones of guide/clauses.h.
std::vector<lprolog::Declaration> Translate(const Grammar& grammar, const Flow& flow,
                                            const Skeleton& skeleton,
                                            std::span<const lprolog::Declaration> declarations,
                                            lprolog::Pool& pool);

}  // namespace holt::grammar
