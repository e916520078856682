// Reads terms that are given as data. As a Parser does, both functions throw Error(kType) for a
// name that is not declared.
#pragma once

#include <span>

#include "frontend/data.h"
#include "lf/syntax/parser.h"
#include "lf/workspace.h"

namespace holt::lf {

// `goal`, which `parser` has read, with each value in place of its variable, and at its span.
const Syntax* WithValues(const Syntax* goal, std::span<const GivenValue> values, Parser& parser,
                         Signature& signature);

// Declares a constant whose type is each formula, in order. `shown` has their spans, and outlives
// the workspace.
void DeclareFacts(Workspace& workspace, const SourceFile& shown, std::span<const GivenFact> facts);

}  // namespace holt::lf
