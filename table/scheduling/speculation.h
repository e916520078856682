// The policy that completes a call at its first answer, when the clauses that are left would only
// fail.
//
// An answer goes straight to its first caller, which leaves the generator's other clauses for
// later. Until they have run the entry is incomplete, and so is every entry that reads it. In a
// memoised recursion, one clause that would fail at its second goal thus makes every later reader
// suspend.
//
// So the newest choice is first tried on a copy, above a *fence*:
//
//   | generator | clauses |      | generator | clauses | fence | copy |
//
// If that fails back to the fence, the original would fail too, and is dropped. It is *abandoned*
// as soon as it comes to an answer, a table that is not complete, an error, or more than a few
// steps. Either way nothing is left of it, so the answers and their order stay as they were.
#pragma once

#include <cstdint>

#include "engine/call_graph.h"
#include "engine/machine/state.h"
#include "support/ids.h"

namespace holt {

// Thrown through the machine by a speculation that takes too long.
struct SpeculationTooLong {};

class Speculation {
 public:
  Speculation(MachineState& state, CallGraph& graph) : state_(state), graph_(graph) {}

  // For a generator of `predicate` that has stored its first answer. If this returns true, the
  // machine must fail, which takes it into the copy.
  bool Begin(const Predicate& predicate, const Choice& generator);
  bool active() const { return fence_ != nullptr; }
  bool IsFence(const Choice& choice) const { return &choice == fence_; }

  // These require that it is active.

  // The machine must then fail, which takes it to the fence.
  void Abandon();
  void Poll() {
    if (++polls_ > 1) throw SpeculationTooLong();
  }
  // At the fence, which it pops. Returns whether it has dropped the original too.
  bool End();

 private:
  struct Record {
    uint64_t successes = 0;
    uint64_t failures = 0;
  };

  bool IsPromising(const Predicate& predicate, const Choice& generator);

  MachineState& state_;
  CallGraph& graph_;
  IdVector<PredicateId, Record> records_;
  Choice* fence_ = nullptr;
  PredicateId predicate_{};
  uint32_t polls_ = 0;
  bool abandoned_ = false;
};

}  // namespace holt
