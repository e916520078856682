// The part of a forest that its root uses, and the cycles in it. It holds until the forest grows.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "grammar/forest/forest.h"

namespace holt::grammar {

// The strongly connected components of the graph in which a node leads to the children that its
// alternatives have holes for. One is named by a member.
enum class CycleId : uint32_t {};

class Survey {
 public:
  Survey(const Forest& forest, NodeId root);

  // Those in some derivation of the root. Each comes after the children that it has holes for, but
  // for those in its own cycle, which are beside it.
  std::span<const NodeId> nodes() const { return order_; }
  CycleId cycle(NodeId node) const { return facts_[node].cycle; }
  // Whether only one derivation bears on its tree. If not, it may still have only one tree.
  bool IsUnique(NodeId node) const { return facts_[node].size == Size::kUnique; }
  // Whether it has infinitely many trees: it leads to a cycle that adds to the tree each time
  // round.
  bool IsInfinite(NodeId node) const { return facts_[node].size == Size::kInfinite; }

 private:
  enum class Size : uint8_t { kUnique, kFinite, kInfinite };
  struct Facts {
    CycleId cycle{};
    Size size = Size::kUnique;
  };
  class Search;

  void Classify(const Forest& forest, std::span<const NodeId> members);

  IdVector<NodeId, Facts> facts_;
  std::vector<NodeId> order_;
};

}  // namespace holt::grammar
