// A term as structured JSON.
//
//   add A B       {"constant":"add","arguments":[A,B]}
//   zero          {"constant":"zero"}
//   [A, B]        [A,B]
//   [A, B | T]    {"elements":[A,B],"tail":T}    T is not a list
//   "text"        "text"
//   42            42                             with all its digits, however many
//   1.5           {"float":1.5}                  or "inf", "-inf" or "nan" in place of the number
//   x \ B         {"lambda":B}
//   x             {"bound":0}                    the number of lambdas between it and its own
//   X             {"variable":0}                 left free; the number tells variables apart
//
// A bound or free variable that is applied has "arguments" too. So has a string, which is then
// written {"string":"text","arguments":[A]}. Terms are eta-short: `x \ f x` is {"constant":"f"}.
// A program's own `nil` or `cons` is a constant like any other.
#pragma once

#include <string>

#include "holt/term.h"

namespace holt::cli {

// A value for cli/output/json.h. The term may be of any depth.
struct TermJson {
  const api::Term& term;
  void AppendTo(std::string& out) const;
};

}  // namespace holt::cli
