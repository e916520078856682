// The statements of a grammar that describe its tokens and their precedence.
#pragma once

#include <array>
#include <string_view>

#include "lprolog/syntax/parser.h"
#include "lprolog/syntax/syntax.h"

namespace holt::lprolog {

inline constexpr std::array<std::string_view, 5> kGrammarDirectives = {"token", "skip", "left",
                                                                       "right", "nonassoc"};

bool IsGrammarDirective(const Token& word);

// From the colon to the full stop. The result is a kDirective, whose operands are a name and a
// pattern for `:token` and a pattern for `:skip`, each then with the string after any `until`. The
// others have one or more names or strings.
Declaration ReadGrammarDirective(Parser& parser, Workspace& workspace);

}  // namespace holt::lprolog
