// Finds the arguments of nonterminals that only carry a tree upwards.
//
// An argument is *passed up* if every call gives a new variable there, which the caller at most
// copies into passed-up arguments of its own head. Its value then decides nothing, and different
// values make different trees. Any other argument is *inspected*.
#pragma once

#include <vector>

#include "grammar/rules.h"
#include "support/limits.h"

namespace holt::grammar {

struct Flow {
  IdVector<NonterminalId, std::vector<bool>> inspected;  // By argument.
  // Whether withholding an answer can only lose parses. With a cut or `not` it can also add some.
  bool monotone = true;
};

Flow AnalyseFlow(const Grammar& grammar, Limits& limits);

}  // namespace holt::grammar
