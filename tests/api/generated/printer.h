// Generated programs as text.
#pragma once

#include <string>

#include "tests/api/generated/program.h"

namespace holt::generated {

// The variables of the query are X0, X1 and so on, outermost first.
struct Source {
  std::string text;
  std::string query;
};

Source AsLambdaProlog(const Program& program);
// Requires that the program is in Fragment::kLf. Keeps the order of a depth-first search.
Source AsLf(const Program& program);

// A term of data, which may have variables, in λProlog's syntax.
std::string Show(const Term& term);

}  // namespace holt::generated
