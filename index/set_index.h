// Indexes of sets of assumptions: one finds the stored subsets of a set, and one its supersets.
//
// They differ because their contents do. What an answer used is small, and has few ways to be a
// subset. The context of a failure is large, and much like those that were stored just before it.
// Each object holds many independent indexes, so that one with few sets costs a few words.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/functional/function_ref.h"
#include "index/formula_set.h"
#include "support/ids.h"
#include "term/interner.h"

namespace holt {

// Is given the value of each set that is found, and returns whether to stop.
using SetVisitor = absl::FunctionRef<bool(uint64_t value)>;

// Set-tries (Savnik, "Index data structure for fast subset and superset queries", 2013): a set is
// the path of its members, and a search follows only the edges that its own set has.
class SubsetIndexes {
 public:
  enum class Id : uint32_t { kEmpty };

  SubsetIndexes() { nodes_.resize(1); }

  void Insert(Id& index, FormulaSet set, uint64_t value);
  // Returns whether `visit` stopped it. `visit` must not insert.
  bool ForEachSubset(Id index, FormulaSet set, SetVisitor visit);
  size_t bytes() const;

 private:
  // The children of a node with more than this many are also hashed.
  static constexpr uint32_t kFewChildren = 16;
  enum class ValueId : uint32_t { kNone };
  struct Node {
    FormulaNumber member{};
    Id sibling = Id::kEmpty;
    Id child = Id::kEmpty;
    uint32_t child_count = 0;
    ValueId values = ValueId::kNone;
  };
  struct Value {
    uint64_t value;
    ValueId next;
  };

  Id Child(Id parent, FormulaNumber member);

  IdVector<Id, Node> nodes_;
  std::vector<Value> values_;  // Element i has the id i + 1.
  absl::flat_hash_map<std::pair<Id, FormulaNumber>, Id> wide_;
  std::vector<Id> agenda_;
  std::vector<FormulaNumber> members_;
};

// Signature trees (Deppisch, "S-tree", 1986): each run of sets is summed up by its union, and a
// search enters only the runs whose union has all its members. Runs are in order of insertion, and
// merge as the digits of a counter do.
class SupersetIndexes {
 public:
  enum class Id : uint32_t { kEmpty };

  explicit SupersetIndexes(Interner& terms) : terms_(terms) { nodes_.resize(1); }

  // `set` is interned.
  void Insert(Id& index, FormulaSet set, uint32_t value);
  // Newest first. Returns whether `visit` stopped it. `visit` must not insert.
  bool ForEachSuperset(Id index, FormulaSet set, SetVisitor visit) const;
  size_t bytes() const { return nodes_.bytes(); }

 private:
  static constexpr uint32_t kRun = 4;
  struct Node {
    FormulaSet set;
    Id older = Id::kEmpty;
    uint32_t height = 0;
    uint32_t content = 0;  // At height 0 the value, and otherwise the Id of the newest child.
  };

  Interner& terms_;
  IdVector<Id, Node> nodes_;
};

}  // namespace holt
