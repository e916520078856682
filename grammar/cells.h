// The nodes of the forest that one call has for one end position.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "grammar/forest/forest.h"
#include "support/ids.h"
#include "term/term.h"

namespace holt::grammar {

struct Cell {
  NodeId first = NodeId::kNone;
  uint32_t node_count = 0;
  Term first_key;  // What tells the first node from the others.
  uint32_t alternative_count = 0;
};

// Few calls end at one position unless the input is ambiguous. Chaining those from their position
// keeps a long parse in the cache, which one large hash table does not.
class Cells {
 public:
  // The reference lasts as long as this does.
  Cell& At(CallId call, uint32_t end) {
    if (end >= chains_.size()) chains_.resize(size_t{end} + 1, kNone);
    size_t length = 0;
    for (LinkId at = chains_[end]; at != kNone; at = links_[at].older, ++length) {
      if (links_[at].call == call) return links_[at].cell;
    }
    LinkId& place = length < kLongestChain ? chains_[end]
                                           : others_.try_emplace({call, end}, kNone).first->second;
    if (length < kLongestChain || place == kNone) {
      links_.push_back({{}, call, std::exchange(place, links_.next_id())});
    }
    return links_[place].cell;
  }

  size_t bytes() const { return links_.bytes() + others_.capacity() * sizeof(*others_.begin()); }

 private:
  static constexpr size_t kLongestChain = 8;
  enum class LinkId : uint32_t {};
  static constexpr LinkId kNone{UINT32_MAX};
  struct Link {
    Cell cell;
    CallId call;
    LinkId older;
  };

  IdVector<LinkId, Link, std::deque<Link>> links_;
  std::vector<LinkId> chains_;  // The newest link of each position.
  absl::flat_hash_map<std::pair<CallId, uint32_t>, LinkId> others_;
};

}  // namespace holt::grammar
