// The stack semantics of Prolog with cut, and the translation of a tree into it, from section 3.2
// of the paper cited in backchain.h. The machine implements this semantics.
#pragma once

#include <cstdint>
#include <deque>

#include "semantics/backchain.h"
#include "semantics/tree.h"

namespace holt::semantics {

struct Alternatives;

// These are lists, and null is the empty one.
struct Goals {
  Atom atom;
  const Alternatives* cut_to = nullptr;  // What remains if the atom is a cut.
  const Goals* rest = nullptr;
};
struct Alternatives {
  const Sigma* sigma = nullptr;
  const Goals* goals = nullptr;
  const Alternatives* rest = nullptr;
};

class StackSearch {
 public:
  explicit StackSearch(Backchainer& backchainer) : backchainer_(backchainer) {}

  void Start(const Atoms* atoms, const Sigma* sigma);
  // Starts from the paper's `t2l` of a valid tree. By the equivalence theorem, the answers are
  // those that the tree has left, in their order.
  void Start(const Tree& tree);

  // The paper's `nur`: the next answer, or null. Throws Error(kLimit) once `most_steps` have been
  // taken since the start.
  const Sigma* Next(uint64_t most_steps);

 private:
  // Where a subtree stands: what follows its success, and the target of a cut in no Or of its own.
  struct Context {
    const Goals* then;
    const Alternatives* cut_to;
  };
  const Goals* Prepend(const Atoms* atoms, Context context);
  const Alternatives* Push(const Sigma* sigma, const Goals* goals, const Alternatives* rest);
  const Alternatives* Flatten(const Tree& tree, const Sigma* sigma, Context context,
                              const Alternatives* rest);

  Backchainer& backchainer_;
  std::deque<Goals> goals_;
  std::deque<Alternatives> alternatives_;
  const Alternatives* stack_ = nullptr;
  uint64_t steps_ = 0;
};

}  // namespace holt::semantics
