// What is known about the families of a signature, and on what grounds. Every check reads this.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "lf/metatheory/assertion.h"
#include "lf/modes/modes.h"
#include "lf/terms/signature.h"
#include "lf/terms/subordination.h"

namespace holt::lf {

enum class Standing : uint8_t { kUnknown, kAssumed, kVerified };

struct Block;

// One of the `xi` of a block. In a coverage goal it is a rigid head, whose first arguments are an
// instance of the block: a variable that tells instances apart, and then the values of the `Xi`.
struct BlockParameter : Variable {
  const Block* block;
  size_t entry;      // The number of parameters before it.
  Symbol predicate;  // The target of its type.
};

// `some {X1:A1}...{Xm:Am} block {x1:B1}...{xn:Bn}`.
struct Block {
  Symbol label;
  const Expr* binders;  // The permanent kind `{X1:A1}...{xn:Bn} type`; unused binders are arrows.
  size_t some_count;
  mutable std::vector<BlockParameter> parameters;
};

// The contexts that are a sequence of instances of these blocks.
using World = std::vector<const Block*>;

// A termination order as it applies to one family: a tree in prefix order, with no kMutual.
struct MeasureNode {
  OrderNode::Kind kind;
  uint32_t children = 0;
  uint32_t argument = 0;  // Of a kArgument; implicit ones count.
};
using Measure = std::vector<MeasureNode>;

// Of families that may call each other. A call must make the measure smaller, except that a call of
// an earlier family need only not make it larger.
struct TerminationOrder {
  std::optional<size_t> IndexOf(Symbol family) const;

  std::vector<Symbol> families;
  std::vector<Measure> measures;  // One for each family, all of one shape.
  uint32_t rank = 0;              // Larger than that of every order declared earlier.
  bool uses_reductions = false;   // Its proof does, or that of a family which it calls.
};

// In every derivation of `family`, the `smaller` arguments stand in `relation` to the `larger`.
struct Reduction {
  Symbol family;
  Measure smaller;
  Relation relation;
  Measure larger;
  Standing standing = Standing::kAssumed;
};

struct Facts {
  Standing has_world = Standing::kUnknown;
  Standing terminates = Standing::kUnknown;
  Standing is_total = Standing::kUnknown;
  Standing is_unique = Standing::kUnknown;  // In its modes in Theory::unique_modes.
  World world;
  Origin world_origin;
  // Blocks that `world` is known to subsume, as far as they matter to this family.
  absl::flat_hash_set<const Block*> subsumed;
  // The first that was verified, if any was.
  std::shared_ptr<const TerminationOrder> order;
  std::vector<Reduction> reductions;
};

// A constant with no definition, as a head of the canonical terms of its family.
struct Constructor {
  Symbol symbol;
  const Expr* conclusion;  // What follows the binders of its type.
  uint32_t quantifiers;    // How many of them are kPi.
};

class Theory {
 public:
  Theory(Signature& signature, Subordination& subordination, const ModeTable& modes)
      : signature_(signature), subordination_(subordination), modes_(modes) {}

  Signature& signature() const { return signature_; }
  Store& store() const { return signature_.store(); }
  const ModeTable& modes() const { return modes_; }
  ModeTable& unique_modes() { return unique_modes_; }

  void AddBlock(Symbol label, const Expr* binders, size_t some_count);
  void AddUnion(Symbol label, std::span<const Symbol> members) {
    blocks_by_label_.emplace(label, WorldOf(members));
  }
  World WorldOf(std::span<const Symbol> labels) const;

  // The reference stays valid.
  Facts& FactsOf(Symbol family);
  // Valid until the signature grows.
  std::span<const Constructor> ConstructorsOf(Symbol family);

  // Whether a fact that the current check needs is there. Notes if it is only assumed.
  bool Use(Standing standing) {
    uses_assumption_ = uses_assumption_ || standing == Standing::kAssumed;
    return standing != Standing::kUnknown;
  }
  void BeginCheck() { uses_assumption_ = false; }
  bool uses_assumption() const { return uses_assumption_; }

  // For tests: without shortcuts, every case and every output goes through the unifier.
  bool takes_shortcuts() const { return takes_shortcuts_; }
  void set_takes_shortcuts(bool takes) { takes_shortcuts_ = takes; }

  Symbol FamilyOf(const Expr* type) const { return signature_.DeclaredFamilyOf(type); }
  // Subordination, between declared families.
  bool IsBelow(Symbol inner, Symbol outer) { return subordination_.IsBelow(inner, outer); }
  std::string Quoted(Symbol symbol) const;

 private:
  Signature& signature_;
  Subordination& subordination_;
  const ModeTable& modes_;
  ModeTable unique_modes_;
  std::deque<Block> blocks_;
  absl::flat_hash_map<Symbol, World> blocks_by_label_;
  std::deque<Facts> facts_;
  DenseMap<Symbol, Facts*> facts_by_family_;
  absl::flat_hash_map<Symbol, std::vector<Constructor>> constructors_;
  size_t seen_ = 0;  // How many constants constructors_ accounts for.
  bool uses_assumption_ = false;
  bool takes_shortcuts_ = true;
};

// For a head of this type, whose `symbol` is kNone if it is no constant.
Constructor MakeConstructor(Symbol symbol, const Expr* type);

}  // namespace holt::lf
