// Where a search spends its steps, estimated from one call in every few hundred.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/machine/state.h"
#include "support/ids.h"

namespace holt {

class Sampler {
 public:
  // Counts the loaded call, and now and then keeps it.
  void Sample(const MachineState& state);

  uint64_t total() const { return total_; }
  uint64_t count(PredicateId predicate) const {
    return counts_.contains(predicate) ? counts_[predicate] : 0;
  }
  // A few of the latest calls, oldest first, stored and cut short.
  const std::vector<Term>& calls() const { return calls_; }

 private:
  uint64_t total_ = 0;
  IdVector<PredicateId, uint64_t> counts_;
  std::vector<Term> calls_;
};

}  // namespace holt
