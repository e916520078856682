// Call subsumption: a call that is an instance of an entry takes that entry's answers. That is
// sound only for a predicate that observes nothing, since for others an instance may have other
// answers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "engine/machine/state.h"
#include "table/entries/entry.h"
#include "table/keys/answer_abstraction.h"

namespace holt {

class Subsumption {
 public:
  Subsumption(MachineState& state, AnswerAbstractor& answers) : state_(state), answers_(answers) {}

  // Whether `call` is an instance of `entry`, whose skeleton matches it. Binds nothing.
  bool IsInstance(const CallKey& call, const Entry& entry);
  // The template for the entry that IsInstance has just accepted, from the call's own. It is valid
  // until the next use.
  AnswerTemplate Generalise(const CallKey& call, AnswerTemplate own);

  // Whether an answer gives this caller just what an earlier one does, as `p a` does after `p X`
  // for the call `p a`. A call has each answer once, whichever entry serves it. Binds nothing.
  bool IsRepeat(const Entry& entry, uint32_t position, AnswerTemplate into) {
    // Different ground answers have different instances.
    return used_ && entry.has_open_answer && FindRepeat(entry, position, into);
  }

  size_t bytes() const {
    return instances_.size() * sizeof(Instances) + seen_count_ * 2 * sizeof(Term);
  }

 private:
  // What the answers of an entry, from the first on, are for one template.
  struct Instances {
    std::vector<bool> repeats;
    absl::flat_hash_set<Term> seen;
  };

  bool FindRepeat(const Entry& entry, uint32_t position, AnswerTemplate into);
  Term Describe(AnswerTemplate into);

  MachineState& state_;
  AnswerAbstractor& answers_;
  bool used_ = false;
  // For each variable of the entry, its value in the call: a term with the call's slots.
  std::vector<Term> instance_;
  std::vector<Term> template_;
  absl::flat_hash_map<std::pair<EntryId, Term>, Instances> instances_;
  size_t seen_count_ = 0;
};

}  // namespace holt
