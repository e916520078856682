// Turns rules into λProlog clauses over positions in the list of tokens.
//
//   expr (add A B) --> expr A, "+", term B.
//
// becomes, with the names of the functions below for the predicates that they name,
//
//   Table expr A I J :- Begin Call, Rules expr A I J, Follows expr J, Keep expr Call J A.
//   Rules expr (add A B) I L :- Table expr A I J, Token "+" J K, Table term B K L.
//   Shape expr I L :- Shape expr I J, Token "+" J K, Shape term K L, Follows expr L.
//
// A Shape reads what its nonterminal would if every goal succeeded, and builds nothing.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "grammar/flow.h"
#include "grammar/rules.h"
#include "lprolog/syntax/pool.h"
#include "lprolog/syntax/syntax.h"

namespace holt::grammar {

// These names hold spaces, so none can clash with a name of the user's or the library's.
std::string TableName(const Nonterminal& nonterminal);
std::string ShapeName(const Nonterminal& nonterminal);

// The built-ins of grammar/builtins.h.
inline constexpr std::string_view kTokenName = "read token";
inline constexpr std::string_view kPeekName = "peek token";
inline constexpr std::string_view kBeginName = "begin call";
inline constexpr std::string_view kFollowsName = "check next token";
inline constexpr std::string_view kKeepName = "keep answer";
inline constexpr std::string_view kAssumeName = "note assumption";
inline constexpr std::string_view kDispatchName = "check variable item";

// `declarations`, with clauses in place of the rules.
std::vector<lprolog::Declaration> Translate(const Grammar& grammar, const Flow& flow,
                                            std::span<const lprolog::Declaration> declarations,
                                            lprolog::Pool& pool);

}  // namespace holt::grammar
