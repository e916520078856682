// Makes syntax of terms that are given as data. As for a Parser, a `vocabulary` means Teyjus's
// dialect.
#pragma once

#include <span>

#include "frontend/data.h"
#include "lprolog/syntax/parser.h"
#include "lprolog/syntax/syntax.h"

namespace holt::lprolog {

// `goal` with each value in place of its variable, and at the variable's location.
const Expression* WithValues(const Expression& goal, std::span<const GivenValue> values,
                             Workspace& workspace, const Vocabulary* vocabulary);

// `shown` has the spans of `fact`, and outlives the result.
Declaration ClauseOf(const GivenFact& fact, const SourceFile& shown, Workspace& workspace,
                     const Vocabulary* vocabulary);

}  // namespace holt::lprolog
