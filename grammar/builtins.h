// The built-ins that translated rules call. They give the rules their tokens, note how far the
// input was read, and bound the number of answers that a table keeps for one span.
#pragma once

#include <cstdint>
#include <limits>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "engine/program.h"
#include "grammar/cells.h"
#include "grammar/flow.h"
#include "grammar/follow.h"
#include "grammar/rules.h"
#include "lprolog/frontend.h"

namespace holt::grammar {

inline constexpr uint64_t kUnbounded = std::numeric_limits<uint64_t>::max();

// One search of the input.
struct Pass {
  const SourceFile* input = nullptr;
  std::span<const Token> tokens;
  const FollowSetTable* follow = nullptr;
  // How many answers are kept for each call and end position.
  uint64_t width = kUnbounded;
  // From this position on, no answer is ruled out by the next token, and what rules ask for is
  // noted.
  uint64_t explain_from = kUnbounded;
};

struct Findings {
  uint32_t furthest = 0;  // The last position that was looked at.
  // At Pass::explain_from: the tokens that were asked for, and whether a rule took the one there.
  std::set<TokenKind> expected;
  bool taken = false;

  enum class Loss {
    kNone,
    // Only trees were dropped that no rule could tell from those kept. So the pass finds all the
    // parses, or at least Pass::width of them.
    kTrees,
    kParses,  // Any parse may be missing.
  };
  Loss loss = Loss::kNone;
};

class RuleBuiltins {
 public:
  // Defines the built-ins in `program`, which the translated grammar has been added to.
  RuleBuiltins(const Grammar& grammar, Flow flow, lprolog::Language& language, Program& program);
  RuleBuiltins(const RuleBuiltins&) = delete;
  RuleBuiltins& operator=(const RuleBuiltins&) = delete;

  // Call before each Search.
  void Start(const Pass& pass);
  // The goal that `position` is the end of the input of this pass.
  Term AtEnd(Term position) const;
  const Findings& findings() const { return findings_; }

 private:
  bool Read(const BuiltinCall& call);
  bool Peek(const BuiltinCall& call);
  bool Begin(const BuiltinCall& call);
  bool Follows(const BuiltinCall& call);
  bool Keep(const BuiltinCall& call);
  bool NoteAssumption(const BuiltinCall& call);
  bool CheckDispatch(const BuiltinCall& call);

  // The arguments of an answer, as one interned term.
  enum class Part { kAll, kInspected };
  Term Freeze(const BuiltinCall& call, Part part);

  const Grammar& grammar_;
  Program& program_;
  const Flow flow_;
  const Symbol reader_;
  Pass pass_;
  Findings findings_;
  int64_t calls_ = 0;
  // An answer may bind a variable of an assumption, where Keep cannot see it.
  bool open_assumptions_ = false;
  Cells cells_;
  absl::flat_hash_set<std::pair<const Cell*, Term>>
      later_answers_;  // All but the first of each cell.
};

}  // namespace holt::grammar
