#include "index/set_index.h"

#include "support/diagnostic.h"

namespace holt {

SubsetIndexes::Id SubsetIndexes::Child(Id parent, FormulaNumber member) {
  const Node before = nodes_[parent];
  if (before.child_count > kFewChildren) {
    const auto [known, added] = wide_.try_emplace({parent, member}, nodes_.next_id());
    if (!added) return known->second;
  } else {
    for (Id at = before.child; at != Id::kEmpty; at = nodes_[at].sibling) {
      if (nodes_[at].member == member) return at;
    }
  }
  if (nodes_.size() == UINT32_MAX) throw Error(ErrorCode::kLimit, "too many sets of assumptions");
  const Id child = nodes_[parent].child = nodes_.next_id();
  nodes_.push_back({member, before.child});
  if (nodes_[parent].child_count++ == kFewChildren) {
    for (Id at = child; at != Id::kEmpty; at = nodes_[at].sibling) {
      wide_.try_emplace({parent, nodes_[at].member}, at);
    }
  }
  return child;
}

void SubsetIndexes::Insert(Id& index, FormulaSet set, uint64_t value) {
  if (index == Id::kEmpty) {
    index = nodes_.next_id();
    nodes_.emplace_back();
  }
  Id at = index;
  set.ForEach([&](FormulaNumber member) { at = Child(at, member); });
  values_.push_back({value, nodes_[at].values});
  nodes_[at].values = static_cast<ValueId>(values_.size());
}

bool SubsetIndexes::ForEachSubset(Id index, FormulaSet set, SetVisitor visit) {
  if (index == Id::kEmpty) return false;
  members_.clear();
  for (agenda_.assign(1, index); !agenda_.empty();) {
    const Id id = agenda_.back();
    const Node& node = nodes_[id];
    agenda_.pop_back();
    for (ValueId at = node.values; at != ValueId::kNone; at = values_[Number(at) - 1].next) {
      if (visit(values_[Number(at) - 1].value)) return true;
    }
    if (node.child_count > kFewChildren && members_.empty()) {
      set.ForEach([&](FormulaNumber member) { members_.push_back(member); });
    }
    if (node.child_count > kFewChildren && node.child_count > members_.size()) {
      for (const FormulaNumber member : members_) {
        const auto child = wide_.find({id, member});
        if (child != wide_.end()) agenda_.push_back(child->second);
      }
      continue;
    }
    for (Id at = node.child; at != Id::kEmpty; at = nodes_[at].sibling) {
      if (set.Contains(nodes_[at].member)) agenda_.push_back(at);
    }
  }
  return false;
}

size_t SubsetIndexes::bytes() const {
  return nodes_.bytes() + values_.size() * sizeof(Value) + wide_.capacity() * 3 * sizeof(Id);
}

// An index is a list of trees, newest and lowest first. Once kRun of them have one height, they
// become the children of a new one.
void SupersetIndexes::Insert(Id& index, FormulaSet set, uint32_t value) {
  nodes_.push_back({set, index, 0, value});
  while (true) {
    index = Before(nodes_.next_id());
    const uint32_t height = nodes_[index].height;
    Id oldest = index;
    for (uint32_t count = 1; count < kRun; ++count) {
      oldest = nodes_[oldest].older;
      if (oldest == Id::kEmpty || nodes_[oldest].height != height) return;
    }
    Node parent = {{}, std::exchange(nodes_[oldest].older, Id::kEmpty), height + 1, Number(index)};
    for (Id at = index; at != Id::kEmpty; at = nodes_[at].older) {
      parent.set = parent.set.Union(terms_, nodes_[at].set);
    }
    nodes_.push_back(parent);
  }
}

bool SupersetIndexes::ForEachSuperset(Id index, FormulaSet set, SetVisitor visit) const {
  for (Id at = index; at != Id::kEmpty; at = nodes_[at].older) {
    const Node& node = nodes_[at];
    if (!set.IsSubsetOf(node.set)) continue;
    if (node.height == 0 ? visit(node.content) : ForEachSuperset(Id{node.content}, set, visit)) {
      return true;
    }
  }
  return false;
}

}  // namespace holt
