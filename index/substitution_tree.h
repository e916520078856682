// Substitution trees for linear higher-order patterns (Pientka, section 4).
//
// A key is a tuple of stored terms. The tree holds its linear skeleton, in which every slot,
// applied or not, is a new variable; keys that differ only in their residual equations share a
// leaf. Each node is a substitution for internal variables, and the substitutions along a path
// compose to a skeleton. Two departures from the paper: a ground subterm is one symbol, since it is
// interned, and siblings bind the same internal variable first, so that a child is found by
// hashing.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/functional/function_ref.h"
#include "term/term.h"

namespace holt {

// All the keys of one tree have the same length.
class SubstitutionTree {
 public:
  // The value at the leaf for the skeleton of `key`, in one pass; 0 if the leaf is new. The
  // reference is valid until the next insertion.
  uint32_t& FindOrInsert(Terms key);

  // Visits the value of each leaf whose skeleton matches `query` symbol for symbol, until `visit`
  // returns true. Eta is not tried, so `\x. f (F x)` is not found for `f`.
  void ForEachGeneralisation(Terms query, absl::FunctionRef<bool(uint32_t)> visit);

  size_t bytes() const;

 private:
  // An internal variable is bound to a ground term, to a new variable, or to a symbol applied to
  // the internal variables from `first_argument` on.
  struct Binding {
    Term symbol;  // The ground term, Slot(0), or a header.
    uint32_t variable;
    uint32_t first_argument;
  };
  struct Node {
    uint32_t begin;  // The node's substitution is bindings_[begin, end).
    uint32_t end;
    uint32_t variable_count;  // More than any internal variable on the path to here.
    uint32_t pivot;           // What the children bind first; kLeaf if there are none.
    uint32_t value;           // Of a leaf; or else the key of the children in children_.
  };
  static constexpr uint32_t kLeaf = UINT32_MAX;

  void Consume(const Binding& binding);
  uint32_t& Split(uint32_t node, uint32_t first_disagreement);
  uint32_t& AddLeaf(uint32_t first, uint32_t variable_count);
  bool Generalises(const Node& node);

  std::vector<Node> nodes_;
  std::vector<Binding> bindings_;
  absl::flat_hash_map<std::pair<uint32_t, Term>, uint32_t> children_;
  uint32_t parent_count_ = 0;
  // The part of the key that each internal variable stands for. While inserting, it is null for a
  // variable that is bound already or not yet introduced.
  std::vector<Term> values_;
};

}  // namespace holt
