// One search of the input, as the built-ins of its rules see it.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "engine/builtin.h"
#include "engine/program.h"
#include "grammar/cells.h"
#include "grammar/follow.h"
#include "grammar/forest/forest.h"
#include "grammar/frontier.h"
#include "grammar/input.h"
#include "grammar/modes.h"
#include "table/search.h"

namespace holt::grammar {

inline constexpr uint64_t kUnbounded = std::numeric_limits<uint64_t>::max();

// What all the passes over one input have in common.
struct Setting {
  Program& program;
  const Grammar& grammar;
  const Flow& flow;
  const Input& input;
  Modes& modes;
  const NextTokens* filter;  // Null if calls and answers are not ruled out by the next token.
  Symbol hole;
};

struct PassOptions {
  // How many nodes are kept for each call and end position, if no rule has a cut.
  uint64_t width = kUnbounded;
  std::optional<Explanation> explanation;
  // Called now and then if the forest has grown large. It may throw.
  std::function<void()> checkpoint;
};

// Thrown through the search by a tree that a forest cannot hold: see Forest::Template and
// Forest::AddAlternative. Nor can it if the answer has postponed equations, or may bind a variable
// of an assumption.
struct CannotPack {};
// Thrown as soon as a rule takes the substitute of an Explanation.
struct SubstituteTaken {};

class Pass {
 public:
  // It must go before `search` does.
  Pass(const Setting& setting, const Search& search, PassOptions options);

  Forest& forest() { return forest_; }
  const Frontier& frontier() const { return frontier_; }
  // Whether the width has cost an answer, so that any parse may be missing.
  bool lossy() const { return lossy_; }

  // The built-ins. Only clauses.cc can write a call of one, so their arguments are as it says.

  // Mode Kind From To, and the value for a class.
  bool Token(const BuiltinCall& call);
  // Mode Item From To.
  bool Forbid(const BuiltinCall& call);
  // From To, and the four numbers of the place.
  bool Place(const BuiltinCall& call);
  // Item CallerMode From Mode. Then, for each carried argument that may have a value: its position,
  // the variable that stands in for it, and itself.
  bool Enter(const BuiltinCall& call);
  // Item Mode Node Child, and such a triple for each carried argument. `Child` is the node that
  // counts.
  bool Leave(const BuiltinCall& call);
  // Mode From Next, the arguments of the table, and those of the rules, which get the inspected
  // ones.
  bool Open(const BuiltinCall& call);
  // Mode From To Children Node, and the same arguments. It adds an alternative to the forest, and
  // fails if the table has the answer already.
  bool Pack(const BuiltinCall& call);
  // The clause.
  bool NoteAssumption(const BuiltinCall& call);
  // Item, and its value.
  bool CheckDispatch(const BuiltinCall& call);
  bool IsLambda(const BuiltinCall& call);

 private:
  struct Answer {
    Term inspected;
    Term key;  // What tells it from the others in its cell.
    Term components;
    bool is_plain;  // Whether the key is all that the table has of it.
  };

  // Notes that the position was reached, and says whether its token may rule anything out.
  bool Filters(uint32_t position, const Mode& mode);
  uint64_t WidthAt(uint32_t end, const Mode& mode) const;
  Answer Freeze(const BuiltinCall& call, const Mode& mode, Precedence spine);
  bool Publish(const BuiltinCall& call, const Mode& mode, NodeId node);
  void WatchGrowth(const Cell& cell);

  const Setting& setting_;
  const Search& search_;
  PassOptions options_;
  Forest forest_;
  const bool has_binder_;
  Frontier frontier_;
  Cells cells_;
  absl::flat_hash_map<std::pair<const Cell*, Term>, NodeId> later_nodes_;  // All but each first.
  bool lossy_ = false;
  bool open_assumptions_ = false;  // One has a variable, which an answer may bind unseen.
  size_t next_checkpoint_ = 0;     // In alternatives.
  EngineMemory::Meter meter_;
};

}  // namespace holt::grammar
