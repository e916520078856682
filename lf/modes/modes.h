// Mode checking (Rohwedder and Pfenning, 1996): if the inputs of a goal are ground when it is
// called, then so are those of its subgoals, and so are its outputs when it succeeds. With the
// modes of %unique it also follows which of these the inputs determine (Anderson and Pfenning,
// 2004).
#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "lf/terms/expression.h"
#include "lf/terms/signature.h"
#include "support/ids.h"

namespace holt::lf {

enum class Mode : uint8_t { kInput, kOutput, kUniqueOutput, kUnrestricted };

struct ModeDeclaration {
  Symbol family = Symbol::kNone;
  std::vector<Mode> modes;  // Of the implicit arguments too.
  Origin origin;
};

using ModeTable = absl::flat_hash_map<Symbol, ModeDeclaration>;

// Why a clause is not well moded, and where.
struct ModeFault {
  enum Kind { kNoMode, kInputNotGround, kOutputNotGround, kOutputNotUnique };

  Kind kind;
  // The way to the atom: for each premise or assumption entered, how many binders precede it.
  std::vector<uint32_t> path;
  const Expr* atom;
  // Unless it is kNoMode.
  size_t argument = 0;
  Name variable = Name::kNone;
};

class ModeChecker {
 public:
  ModeChecker(Store& store, const ModeTable& table) : store_(store), table_(table) {}

  // What is bound around an assumption of a block: ground variables, and then parameters.
  struct Outside {
    uint32_t ground;
    uint32_t parameters;
  };
  std::optional<ModeFault> Check(const Expr* clause, Outside outside = {0, 0});

 private:
  // A variable of a goal is a parameter. One of a clause is free until it is known to be ground.
  // It is then ambiguous unless the inputs of the clause determine it.
  enum class Status : uint8_t { kParameter, kFree, kAmbiguous, kUnique };
  enum class LocalId : uint32_t {};
  struct Local {
    Status status;
    Name name;
  };

  // Each of these returns false, or null, once fault_ is set. Their expressions live in scope_.
  // If the inputs of the head are ground, so are those of each premise in turn, and then the
  // outputs.
  bool CheckClause(const Expr* clause);
  // The assumptions are well moded, and the inputs are ground. Marks what the outputs make ground.
  bool CheckGoal(const Expr* goal);
  bool RequireGround(const Expr* atom, const ModeDeclaration& declaration, Mode mode);
  const ModeDeclaration* Lookup(const Expr* atom);

  const ModeDeclaration* Find(Symbol family) const;

  // A variable of `term` that may not be ground, or null.
  const Local* FindFree(const Expr* term);
  // The same for one that may not be unique, in a term or a type.
  const Local* FindAmbiguous(const Expr* expr);
  // Gives `status` at least to the variables with a strict occurrence in the arguments that have
  // `mode`, or in `term`.
  void AssumeGround(const Expr* atom, const ModeDeclaration& declaration, Mode mode, Status status);
  void AssumeGround(const Expr* term, Status status);
  // Whether a variable is applied to distinct parameters that are bound after it.
  bool IsPattern(const Expr* application);

  void Enter(Status status, Name name);
  LocalId LocalAt(uint32_t index) const { return scope_[scope_.size() - 1 - index]; }

  Store& store_;
  const ModeTable& table_;
  IdVector<LocalId, Local> locals_;
  std::vector<LocalId> scope_;  // Outermost first.
  std::vector<std::pair<LocalId, Status>>
      grounded_;  // So that an assumption's effects can be undone.
  std::vector<const Expr*> binders_;
  std::vector<uint32_t> path_;
  std::optional<ModeFault> fault_;
};

}  // namespace holt::lf
