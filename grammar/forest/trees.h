// Lists the distinct trees of nodes, lazily, as Huang and Chiang list derivations ("Better k-best
// parsing"), but breadth first. Every tree comes in the end, even if there are infinitely many.
//
// An alternative gives different trees for different trees of its children. So the nth tree of a
// node costs at most n attempts for each of its alternatives, however many derivations a tree has.
#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/container/inlined_vector.h"
#include "absl/container/node_hash_map.h"
#include "grammar/forest/forest.h"
#include "grammar/forest/survey.h"

namespace holt::grammar {

class Trees {
 public:
  Trees(Forest& forest, const Survey& survey);

  // Null if the node has no more than `index`. The node is one of the survey's.
  Term At(NodeId node, size_t index);

 private:
  enum class Status {
    kReady,
    kExhausted,
    kBlocked,  // It waits for a node of its cycle, which is looking for its next tree just now.
  };
  // A tree for each child of an alternative.
  struct Candidate {
    AlternativeId alternative;
    // Later candidates count up only from this child on, so that each arises once.
    uint32_t first_to_advance;
    absl::InlinedVector<uint32_t, 4> indices;
  };
  struct List {
    std::vector<Term> trees;
    absl::flat_hash_set<Term> seen;
    AlternativeId untried = AlternativeId::kNone;
    std::deque<Candidate> candidates;
    bool searching = false;
    bool exhausted = false;
    uint64_t blocked_at = 0;  // The value of progress_ when it was last blocked.
  };

  // Makes sure of the tree at `index`. Those before it have been found.
  Status Find(NodeId node, size_t index);
  Status Extend(List& list, bool is_outermost);
  // Adds its tree if that is new, and the candidates that come after it.
  Status Try(const Candidate& candidate, List& list);
  Term Found(NodeId node, size_t index);

  Forest& forest_;
  const Survey& survey_;
  absl::node_hash_map<NodeId, List> lists_;  // Of the nodes that have been asked for a second tree.
  absl::flat_hash_set<CycleId> searching_;
  uint64_t progress_ = 1;  // Grows whenever a blocked node might be free.
  size_t bytes_ = 0;       // Roughly.
  EngineMemory::Meter meter_;
};

}  // namespace holt::grammar
