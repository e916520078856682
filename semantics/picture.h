// The history of a search, for people. The tree semantics erases what it has explored or killed;
// a picture keeps both.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "engine/program.h"
#include "frontend/frontend.h"
#include "support/diagnostic.h"

namespace holt::semantics {

// A stretch of the search with no choice in it.
struct Branch {
  enum class Fate { kUnexplored, kChoice, kAnswer, kFailure, kKilled, kError };
  std::vector<std::string> lines;  // One at least. The last tells the fate, unless it is kChoice.
  Fate fate = Fate::kUnexplored;
  std::vector<size_t> children;
};

struct Picture {
  std::vector<Branch> branches;  // The first is the root.
  uint64_t answers = 0;
  bool complete = false;
  std::set<std::string_view> caveats;  // Where the machine would search otherwise.
  std::optional<Diagnostic> error;     // What ended the search, at the branch with the fate kError.
};

// Where a clause comes from, in a few words.
using ClauseNamer = std::function<std::string(ClauseId)>;

// Searches for at most `most_steps` goals.
Picture Record(Program& program, Query& query, uint64_t most_steps, const ClauseNamer& name_clause);

std::string AsText(const Picture& picture);
std::string AsDot(const Picture& picture);

}  // namespace holt::semantics
