// Draws the depth-first search for a goal, with the branches that each cut killed.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "holt/engine.h"
#include "holt/result.h"

namespace holt::api {

struct TreeOptions {
  enum class Format { kText, kDot };
  Format format = Format::kText;
  uint64_t steps = 100;  // The most goals to run.
};

struct SearchTree {
  std::string drawing;
  uint64_t answers = 0;
  bool complete = false;  // The whole search is drawn.
  // A run-time error that ended the search. The drawing shows where.
  std::optional<Problem> error;
};

// Closes the engine's open query. Tables are not used, and a warning says so if it matters.
Result<SearchTree> DrawSearchTree(Engine& engine, std::string goal,
                                  const TreeOptions& options = {});

}  // namespace holt::api
