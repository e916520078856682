// Enters the names of a program that has passed its checks in a SourceIndex.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "frontend/source_index.h"
#include "lprolog/syntax/resolver.h"

namespace holt::lprolog {

// The span of `name` at the start of `at`, inside any parentheses; with `is_whole`, nothing else
// may be there. Syntax that the front end made up has the place of other text, and so gets none.
std::optional<Span> SpanOfName(Location at, std::string_view name, bool is_whole = true);

// The library's constants are entered too. The descriptions point into `signature`.
void IndexNames(const ResolvedProgram& program, std::span<const Occurrence> occurrences,
                Signature& signature, SourceIndex& index);

}  // namespace holt::lprolog
