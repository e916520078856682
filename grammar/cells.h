// What is known of the answers that one call has for one end position.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "term/term.h"

namespace holt::grammar {

struct Cell {
  Term first;
  Term inspected;  // Null unless the answers are ground and agree on their inspected arguments.
  uint64_t count = 0;
};

// Few calls end at one position unless the input is ambiguous. Chaining those from their position
// keeps a long parse in the cache, which one large hash table does not.
class Cells {
 public:
  explicit Cells(size_t positions = 0) : chains_(positions) {}

  // The reference lasts as long as this does.
  Cell& At(uint32_t call, uint32_t end) {
    size_t length = 0;
    for (uint32_t at = chains_[end]; at != 0; at = links_[at].older, ++length) {
      if (links_[at].call == call) return links_[at].cell;
    }
    uint32_t& place = length < kLongestChain ? chains_[end] : others_[{call, end}];
    if (length < kLongestChain || place == 0) {
      links_.push_back({{}, call, place});
      place = links_.size() - 1;
    }
    return links_[place].cell;
  }

 private:
  static constexpr size_t kLongestChain = 8;
  struct Link {
    Cell cell;
    uint32_t call = 0;
    uint32_t older = 0;
  };

  std::deque<Link> links_ = std::deque<Link>(1);  // Place 0 stands for none.
  std::vector<uint32_t> chains_;                  // The newest link of each position.
  absl::flat_hash_map<std::pair<uint32_t, uint32_t>, uint32_t> others_;
};

}  // namespace holt::grammar
