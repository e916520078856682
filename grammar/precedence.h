// Precedence and associativity, as a condition on derivations (Aasa, "Precedences in specifications
// and implementations of programming languages").
//
// An operator rule is *open* on the left if it begins with its own nonterminal, and likewise on the
// right. The *right spine* of a derivation is its rule, if that is open on the right, and then the
// right spine of that operand. Its precedence is the lowest of its rules, and kClosed if it has
// none. The right spine of a left operand, and the left spine of a right operand, must bind tighter
// than the rule does, or as tightly if the rule associates to that side.
#pragma once

#include "grammar/rules.h"

namespace holt::grammar {

// Whether a directive is `:left`, `:right` or `:nonassoc`.
bool DeclaresOperators(const Expression& directive);

// Sets Rule::op. `directives` come loosest first. Throws Error if a declaration has no effect, or
// the precedence of a rule is unclear.
void FindOperators(Grammar& grammar, Expressions directives);

}  // namespace holt::grammar
