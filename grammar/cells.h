// What is known of the answers that one call has for one end position.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "support/check.h"
#include "support/ids.h"
#include "term/term.h"

namespace holt::grammar {

// The tabled calls of one pass, in the order they began.
enum class CallId : uint32_t {};
inline constexpr CallId kFirstCall{0};

struct Cell {
  Term first;
  Term inspected;  // Null unless the answers are ground and agree on their inspected arguments.
  uint64_t count = 0;
};

// Few calls end at one position unless the input is ambiguous. Chaining those from their position
// keeps a long parse in the cache, which one large hash table does not.
class Cells {
 public:
  explicit Cells(size_t positions = 0) : chains_(positions, kNone) {}

  // The reference lasts as long as this does.
  Cell& At(CallId call, uint32_t end) {
    HOLT_ASSERT(end < chains_.size());
    size_t length = 0;
    for (NodeId at = chains_[end]; at != kNone; at = nodes_[at].older, ++length) {
      if (nodes_[at].call == call) return nodes_[at].cell;
    }
    NodeId& place = length < kLongestChain ? chains_[end]
                                           : others_.try_emplace({call, end}, kNone).first->second;
    if (length < kLongestChain || place == kNone) {
      nodes_.push_back({{}, call, std::exchange(place, nodes_.next_id())});
    }
    return nodes_[place].cell;
  }

 private:
  static constexpr size_t kLongestChain = 8;
  enum class NodeId : uint32_t {};
  static constexpr NodeId kNone{UINT32_MAX};
  struct Node {
    Cell cell;
    CallId call;
    NodeId older;
  };

  IdVector<NodeId, Node, std::deque<Node>> nodes_;
  std::vector<NodeId> chains_;  // The newest node of each position.
  absl::flat_hash_map<std::pair<CallId, uint32_t>, NodeId> others_;
};

}  // namespace holt::grammar
