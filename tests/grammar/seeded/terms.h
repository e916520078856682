// The terms of seeded grammars, in Polish notation with one byte for each symbol: `gfeo` is
// `g (f e) o`. Several terms in a row are a tuple. Equal terms are equal strings.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace holt::grammar::seeded {

using Terms = std::string;

// By arity. Any other letter, and a digit, has no arguments.
inline constexpr std::string_view kConstructors[] = {"eo", "fk", "gh", "j"};
// `lam x\ Body`. It is always eta-long, and its variable is a de Bruijn index.
inline constexpr char kLam = 'l';

// Thrown where terms, or the work, outgrow what a naive method can do.
struct TooLarge {};

char Variable(size_t number);
bool IsVariable(char symbol);
size_t NumberOf(char variable);
// The name that `pi` makes under `level` others.
char Parameter(size_t level);

std::vector<Terms> Split(const Terms& tuple);
size_t Height(const Terms& term);

// `pattern` with the nth term of `values` for variable n.
Terms Instantiate(const Terms& pattern, const Terms& values);
// With its variables numbered by first occurrence.
Terms Canonical(Terms terms);
// Robinson's algorithm, with the occurs check. Applies the unifier to `values`, which it leaves
// canonical. `left` has only variables of `values`, and `right`, whose variables are its own, is
// canonical.
bool Unify(Terms left, Terms right, Terms& values);
// `lam` of the body with this parameter bound.
Terms Abstract(const Terms& body, size_t level);

// As holt prints a canonical term; or, with a `label`, that applied to a tuple.
std::string Show(const Terms& terms, std::string_view label = "");

}  // namespace holt::grammar::seeded
