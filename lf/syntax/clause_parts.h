// Finds a part of a clause in its text. Expressions keep no places, so an error that comes long
// after the declaration reads it again.
#pragma once

#include <cstdint>
#include <span>

#include "lf/syntax/parser.h"
#include "lf/syntax/syntax.h"
#include "lf/terms/signature.h"

namespace holt::lf {

// `parser` stands at the start of the declaration of `clause`. `path` has, for each premise or
// hypothesis entered, how many binders precede it. Goes as far as the text has the structure of the
// type, which an abbreviation may hide. Null if the text has no type or no longer reads as it did.
const Syntax* FindPart(Parser& parser, const Constant& clause, std::span<const uint32_t> path);

// What follows all the binders of a type.
const Syntax* ConclusionOf(const Syntax* type);

}  // namespace holt::lf
