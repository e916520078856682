// The witnesses of tabled answers. Each is kept once, and others refer to it by number.
#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "engine/machine.h"
#include "table/context_sets.h"
#include "table/entries.h"
#include "table/witness.h"

namespace holt {

class Proofs {
 public:
  // Keeps the steps of the machine's branch as the proof of the entry's newest answer, and returns
  // the number that a kLemma step gives it. `shared` is the size of the entry's set.
  uint32_t Keep(const Entry& entry, uint32_t shared, Term steps);

  // The witness of the solution that the machine has just found, with only the lemmas that it uses.
  Witness Export(Machine& machine, Interner& terms, const Entries& entries,
                 const ContextSets& sets) const;

  size_t bytes() const { return words_.size() * sizeof(uint32_t); }

 private:
  // A proof is these, and then its packed steps.
  enum Field : uint32_t { kEntry, kAnswer, kLength, kSteps };
  std::vector<Step> StepsOf(uint32_t proof) const;

  std::deque<uint32_t> words_;
};

}  // namespace holt
