// Mode checking (Rohwedder and Pfenning, 1996): if the inputs of a goal are ground when it is
// called, then so are those of its subgoals, and so are its outputs when it succeeds.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "lf/terms/expression.h"
#include "lf/terms/signature.h"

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
  enum Kind { kNoMode, kInputNotGround, kOutputNotGround };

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

  // `clause` is a permanent type.
  std::optional<ModeFault> Check(const Expr* clause);

 private:
  enum class Status : uint8_t { kUniversal, kFree, kGround };
  struct Entry {
    Status status;
    Name name;
  };

  // Each returns false once fault_ is set.
  bool CheckClause(const Expr* clause);
  bool CheckGoal(const Expr* goal);
  bool RequireGround(const Expr* atom, const ModeDeclaration& declaration, Mode mode);
  const ModeDeclaration* Lookup(const Expr* atom);

  // A variable of `term` that may not be ground, or null.
  const Entry* FindFree(const Expr* term);
  void AssumeGround(const Expr* atom, const ModeDeclaration& declaration, Mode mode);
  void AssumeGround(const Expr* term);
  bool IsPattern(const Expr* application);

  void Enter(Status status, Name name);
  uint32_t EntryOf(uint32_t index) const { return scope_[scope_.size() - 1 - index]; }

  Store& store_;
  const ModeTable& table_;
  std::vector<Entry> entries_;
  std::vector<uint32_t> scope_;     // Entries, outermost first.
  std::vector<uint32_t> grounded_;  // Entries, so that an assumption's effects can be undone.
  std::vector<const Expr*> binders_;
  std::vector<uint32_t> path_;
  std::optional<ModeFault> fault_;
};

}  // namespace holt::lf
