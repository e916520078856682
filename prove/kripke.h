// Finite Kripke models, and what they force. A CounterSatisfiable verdict rests on Refutes alone.
#pragma once

#include <boost/dynamic_bitset.hpp>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "prove/formula.h"
#include "support/limits.h"

namespace holt::prove {

// A position in a KripkeModel.
enum class WorldId : uint32_t {};
constexpr WorldId IdOfWorld(size_t position) { return static_cast<WorldId>(position); }

struct World {
  // Sorts both lists and drops repeats.
  void Normalise();
  friend bool operator==(const World&, const World&) = default;

  std::vector<FormulaId> atoms;     // Sorted.
  std::vector<WorldId> successors;  // The order of the model is their closure.
};

// A world comes after its successors, so the root is last.
using KripkeModel = std::vector<World>;

using Forced = boost::dynamic_bitset<>;  // By formula.
using Forcing = std::vector<Forced>;     // By world.

// What is forced once the worlds that are not `present` are taken out of the order. The row of such
// a world has what all the present worlds above it force. Requires sorted atoms, successors that
// come earlier, and a flag for each world.
Forcing Force(const KripkeModel& model, const std::vector<bool>& present, const Formulas& formulas,
              Limits& limits);

// Whether `model` is a model of the logic, atoms persisting, and its root does not force the goal.
bool Refutes(const KripkeModel& model, const Problem& problem, Logic logic, Limits& limits);

}  // namespace holt::prove
