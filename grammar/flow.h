// What each rule does with the arguments of its calls.
//
// An argument is *carried* if it is a variable that the rule at most copies into its head, directly
// or through goals such as `T = f A B`. Unless the rule's own caller looks at that part of the
// head, the value then decides nothing. modes.h takes it from there.
#pragma once

#include <cstdint>
#include <vector>

#include "grammar/rules.h"
#include "support/limits.h"

namespace holt::grammar {

struct ArgumentFlow {
  bool carried = false;
  std::vector<uint32_t> targets;  // If it is carried: the arguments of the head that get it.
  bool only_in_head = false;      // It is carried, and not through a goal.
  // Whether it has no value at any call, and no other term mentions it. The call may then be given
  // a new variable in its place, to be unified with it afterwards.
  bool fresh = false;
};

// A call in the body of a rule.
struct Site {
  RuleId rule{};
  uint32_t position = 0;  // Among the sites of the rule.
  bool in_lookahead = false;
  bool committed = false;  // A cut follows, so only its first tree counts.
  std::vector<ArgumentFlow> arguments;
};

struct Flow {
  IdVector<ItemId, Site> sites;  // It has a meaning only for kCall items.
  IdVector<RuleId, uint32_t> site_counts;
};

Flow AnalyseFlow(const Grammar& grammar, Limits& limits);

}  // namespace holt::grammar
