#include "grammar/forest/survey.h"

#include <algorithm>

namespace holt::grammar {

// Gabow's path-based algorithm, with an explicit stack.
class Survey::Search {
 public:
  Search(const Forest& forest, Survey& survey) : forest_(forest), survey_(survey) {
    heights_.resize(forest.node_count(), kUnseen);
  }

  void Run(NodeId root) {
    for (roots_ = {root}; !roots_.empty();) {
      const NodeId next = roots_.back();
      roots_.pop_back();
      if (heights_[next] != kUnseen) continue;
      for (Enter(next); !path_.empty();) Step();
    }
  }

 private:
  static constexpr uint32_t kUnseen = UINT32_MAX;
  static constexpr uint32_t kDone = UINT32_MAX - 1;
  struct Frame {
    NodeId node;
    AlternativeId alternative;
    uint32_t child;
  };

  void Enter(NodeId node) {
    heights_[node] = static_cast<uint32_t>(open_.size());
    boundaries_.push_back(heights_[node]);
    open_.push_back(node);
    path_.push_back({node, forest_[node].first, 0});
  }

  void Step() {
    forest_.terms().limits().Poll();
    Frame& frame = path_.back();
    if (frame.alternative == AlternativeId::kNone) return Leave();
    const std::span<const Forest::Child> children = forest_.children(frame.alternative);
    while (frame.child < children.size()) {
      const Forest::Child child = children[frame.child++];
      const uint32_t height = heights_[child.node];
      if (height == kUnseen && child.has_holes) return Enter(child.node);
      if (height == kUnseen) roots_.push_back(child.node);
      while (child.has_holes && boundaries_.back() > height) boundaries_.pop_back();
    }
    frame = {frame.node, forest_[frame.alternative].next, 0};
  }

  void Leave() {
    const uint32_t height = heights_[path_.back().node];
    path_.pop_back();
    if (boundaries_.back() != height) return;
    boundaries_.pop_back();
    const std::span members = std::span(open_).subspan(height);
    for (const NodeId member : members) heights_[member] = kDone;
    survey_.Classify(forest_, members);
    open_.resize(height);
  }

  const Forest& forest_;
  Survey& survey_;
  IdVector<NodeId, uint32_t> heights_;  // In open_.
  std::vector<NodeId> roots_;           // Children that have no holes, still to be searched.
  std::vector<Frame> path_;
  std::vector<NodeId> open_;          // Those whose component is not known yet.
  std::vector<uint32_t> boundaries_;  // Where each tentative component starts in open_.
};

Survey::Survey(const Forest& forest, NodeId root) {
  facts_.resize(forest.node_count());
  Search(forest, *this).Run(root);
}

void Survey::Classify(const Forest& forest, std::span<const NodeId> members) {
  const CycleId id{Number(members[0])};
  for (const NodeId member : members) facts_[member].cycle = id;
  Size size = Size::kUnique;
  for (const NodeId member : members) {
    if (forest[member].first != forest[member].last) size = std::max(size, Size::kFinite);
    for (AlternativeId at = forest[member].first; at != AlternativeId::kNone;
         at = forest[at].next) {
      for (const Forest::Child& child : forest.children(at)) {
        if (!child.has_holes) continue;
        size = std::max(size, facts_[child.node].size);
        if (cycle(child.node) != id) continue;
        for (const Term component : forest[at].components.arguments()) {
          if (forest.IsHole(component)) continue;
          forest.ForEachHole(component, [&](Hole hole) {
            if (hole.position() == child.position) size = Size::kInfinite;
          });
        }
      }
    }
  }
  for (const NodeId member : members) facts_[member].size = size;
  order_.insert(order_.end(), members.begin(), members.end());
}

}  // namespace holt::grammar
