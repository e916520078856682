// Follows each call of a user's predicate in and out, for a trace or for a bound on depth. A search
// that needs neither never comes here.
#pragma once

#include <cstdint>
#include <optional>

#include "engine/machine/state.h"
#include "engine/trace.h"

namespace holt {

class Observer {
 public:
  explicit Observer(MachineState& state) : state_(state) {}

  void Trace(const Tracer& tracer) { tracer_ = tracer; }
  // Calls deeper than `bound` fail, except where a cut or a negation could see that.
  void BoundDepth(uint32_t bound) {
    bound_ = bound;
    cut_off_ = false;
  }
  bool active() const { return tracer_.report || bound_; }
  // Whether a call has failed because of the bound.
  bool cut_off() const { return cut_off_; }

  // Before the loaded call. Returns false if it is too deep.
  [[nodiscard]] bool Call();
  // With the registers of the kExit continuation that Call left.
  void Exit(Term depth, Term atom);
  // The machine has backtracked to a kTraced choice.
  void Fail();

 private:
  void Report(Port port, Term atom);

  MachineState& state_;
  Tracer tracer_;
  std::optional<uint32_t> bound_;
  bool cut_off_ = false;
};

}  // namespace holt
