// Answers, from holt or from the naive evaluator, and what it means for them to agree.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tests/api/generated/program.h"
#include "tests/api/generated/unifier.h"

namespace holt::generated {

struct Answer {
  // The instance of `values` in `state`, with the equations that are left.
  static Answer Of(const Term& values, const State& state);

  const Term& values() const { return parts[0]; }
  bool is_conditional() const { return has_unread_equations || parts.arguments().size() > 1; }
  // Extends `state` so that `target` is an instance of this answer, if it can be.
  [[nodiscard]] bool Impose(Unifier& unifier, State& state, const Term& target) const;

  // A canonical tuple: the tuple of values, and then a kEqual for each postponed equation.
  Term parts = Make(Operator::kTuple);
  // holt gives its equations only as text. Such an answer may have any of its instances, or none.
  bool has_unread_equations = false;
};

// Each includes those before it.
enum class Agreement : uint8_t { kSet, kMultiset, kSequence };

// Says how the two differ, if they certainly do. Answers are compared by their ground instances,
// over a signature with constants to spare. Where some are conditional, only sets are compared,
// since one unifier may postpone what another refutes.
std::optional<std::string> Difference(const std::vector<Answer>& expected,
                                      const std::vector<Answer>& found, Agreement agreement);

std::string Show(const std::vector<Answer>& answers);

}  // namespace holt::generated
