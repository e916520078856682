// The order of determinacy on types. A function is stronger than a relation, and may stand in for
// it. The order flips in inputs, and is kept in outputs and under type constructors.
#pragma once

#include "lprolog/types/types.h"

namespace holt::lprolog {

// The types given to these methods are fully inferred, and any two of them fit each other.
class Strengths {
 public:
  explicit Strengths(Types& types) : types_(types) {}

  // A type without `prop` has only one strength.
  bool MentionsProp(Type* type);
  Type* Weakest(Type* type) { return Extreme(type, false); }
  Type* Strongest(Type* type) { return Extreme(type, true); }
  bool AtLeast(Type* found, Type* required);
  // What is known of a term that has both strengths, in the shape of `left`.
  Type* Both(Type* left, Type* right) { return Combine(left, right, true); }

  // Whether a goal, or a list of goals, of this strength leaves no choice point.
  bool IsDeterministic(Type* goal) const { return AsGoal(goal)->functional; }

 private:
  Type* AsGoal(Type* type) const;
  Type* Extreme(Type* type, bool strong);
  Type* Combine(Type* left, Type* right, bool strong);

  Types& types_;
};

inline bool IsInput(Type* arrow) { return ModeOf(arrow) == Mode::kInput; }

}  // namespace holt::lprolog
