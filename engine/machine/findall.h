// The findalls in progress. Each has a choice, to which its goal fails once all is collected.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/machine/snapshot.h"
#include "engine/machine/state.h"

namespace holt {

class FindAlls {
 public:
  explicit FindAlls(MachineState& state);

  // Makes the continuation collect the template of `findall`. The caller solves its goal, with the
  // newest choice for a barrier.
  void Begin(Term findall);
  // The goal of the innermost has succeeded. The caller then fails.
  void Collect(Term solution);
  // The machine has backtracked to the choice of the innermost. Returns whether its list fits.
  [[nodiscard]] bool Finish();

  // For the collector.
  std::vector<Term*> SharedVariables();

 private:
  struct Collection {
    const Choice* choice;
    std::vector<Snapshot> solutions;  // Each has the solution, then equations of its own.
  };

  MachineState& state_;
  std::vector<Collection> collections_;
  size_t bytes_ = 0;
  EngineMemory::Meter meter_;
};

}  // namespace holt
