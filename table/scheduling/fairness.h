// The policy that keeps one infinite table, or an endless chain of new calls, from starving the
// rest. It never changes the answers.
//
// Both remedies make a component *yield*: it joins its enclosure's, as does each one between them,
// and the stack unwinds to there. The enclosure's tasks then run first come, first served.
#pragma once

#include <cstdint>

#include "table/scheduling/components.h"

namespace holt {

struct FairnessBounds {
  // How many answers a component may feed its consumers before it yields. Each time that happens
  // the allowance grows by as much again, so a finite component is rarely held up twice.
  uint64_t quantum = 2048;
  // How deep generators may nest before one is put off, in case they nest without end.
  uint32_t deepest_nesting = 20000;
  // While the stack unwinds after that, each new generator is put off too. Once such a one starts,
  // it may nest only this deep before the next is put off.
  uint32_t short_nesting = 16;
};

class Fairness {
 public:
  explicit Fairness(const FairnessBounds& bounds) : bounds_(bounds), quantum_(bounds.quantum) {}

  // Whether the component must yield now.
  bool EndsTurn(const Component& component) {
    if (component.answers_resumed <= quantum_) return false;
    quantum_ += bounds_.quantum;
    return true;
  }

  // Whether a new evaluation, which has no enclosure of its own, must start later. If so, this sets
  // the nesting that it will start at.
  bool PutsOff(Evaluation& evaluation) {
    const bool unwinding = evaluation.enclosure == unwinding_to_;
    if (!unwinding && evaluation.nesting <= bounds_.deepest_nesting) return false;
    evaluation.nesting = unwinding ? bounds_.deepest_nesting - bounds_.short_nesting : 0;
    unwinding_to_ = evaluation.enclosure;
    return true;
  }

  // The stack is back at this component's choice, or below it.
  void NoteUnwoundTo(const Component& component) {
    if (unwinding_to_ >= component.first) unwinding_to_ = EvaluationId::kNone;
  }

 private:
  const FairnessBounds bounds_;
  uint64_t quantum_;
  // New generators of this enclosure are put off until the stack is back at it.
  EvaluationId unwinding_to_ = EvaluationId::kNone;
};

}  // namespace holt
