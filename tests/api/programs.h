// Small programs, and a way to read their answers, for the tests of the API and the command line.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "holt/engine.h"

namespace holt::api {

// A cycle a, b, c with a way out to d.
inline constexpr const char* kGraph = R"(node : type.  a : node.  b : node.  c : node.  d : node.
edge : node -> node -> type.
ab : edge a b.  bc : edge b c.  ca : edge c a.  cd : edge c d.
reach : node -> node -> type.
%tabled reach.
step : reach X Z <- reach X Y <- edge Y Z.
last : reach X Y <- edge X Y.
)";

// `spin` never ends, `pile` fills the stack, `climb` fills the table, and `even` has endless
// answers.
inline constexpr const char* kRunaways = R"(nat : type.  z : nat.  s : nat -> nat.
spin : type.  spin/ : spin <- spin.
pile : nat -> type.  pile/ : pile N <- pile (s N) <- spin.
climb : nat -> type.  %tabled climb.  climb/ : climb N <- climb (s N).
even : nat -> type.  even/z : even z.  even/s : even (s (s N)) <- even N.
)";

// The sorted values of the goal's first variable, or the code of the problem that ended it.
inline std::vector<std::string> Answers(Engine& engine, const std::string& goal,
                                        const QueryOptions& options = {}) {
  Result<Query> query = engine.Ask(goal, options);
  if (!query.ok()) return {query.problem().code};
  std::vector<std::string> values;
  while (true) {
    const Result<bool> found = query->Next();
    if (!found.ok()) return {found.problem().code};
    if (!*found) break;
    const Result<Answer> answer = query->Read();
    if (!answer.ok()) return {answer.problem().code};
    values.push_back(answer->bindings.empty() ? "yes" : answer->bindings[0].term);
  }
  std::sort(values.begin(), values.end());
  return values;
}

}  // namespace holt::api
