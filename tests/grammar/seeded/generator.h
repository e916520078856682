// Makes a grammar, and inputs for it, from a seed.
#pragma once

#include <string>

#include "tests/api/generated/random.h"
#include "tests/grammar/seeded/grammar.h"

namespace holt::grammar::seeded {

using generated::Random;

Grammar MakeGrammar(Random& random);

// The tokens that the grammar reads. A digit stands for any integer.
std::string TokensOf(const Grammar& grammar);

// Mostly what the rules would derive if they had no arguments or lookahead, and sometimes damaged.
std::string MakeInput(const Grammar& grammar, Random& random);

}  // namespace holt::grammar::seeded
