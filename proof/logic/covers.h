// Finds, among the entries that a search left, one that covers a call of the checker's. Nothing
// here is trusted: the checker verifies each citation.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/node_hash_map.h"
#include "proof/harrop/closure.h"
#include "proof/logic/bridge.h"
#include "table/export.h"

namespace holt {

// An entry, and what the writer of a certificate knows of it.
struct Candidate {
  harrop::Entry entry;
  // Its citations, as the latest check made them: for each call, null or an entry, and in `numbers`
  // the levels and the positions.
  std::vector<Candidate*> cited;
  std::vector<uint32_t> numbers;
  uint64_t checked_at = 0;  // Times, from 1.
  uint64_t grew_at = 0;
  uint32_t made_in = 0;  // Rounds, from 1. An entry of the search was made in none.
  uint32_t seen_in = 0;
  uint32_t number = 0;  // In the certificate.
};

struct Cover {
  harrop::Citation citation() const { return {&candidate->entry, levels, positions}; }

  Candidate* candidate = nullptr;
  std::vector<uint32_t> levels;
  std::vector<uint32_t> positions;
};

// `term` without those arguments of its variables that `keeps` rejects.
harrop::Term KeepArguments(harrop::Store& store, harrop::Term term,
                           absl::FunctionRef<bool(harrop::Term)> keeps);

class Covers {
 public:
  struct Options {
    bool subsumption = false;  // Whether the search let a more general entry serve a call.
    // If so, an entry with answers serves only a call that has all its assumptions. If not, no
    // proved entry serves: such a call may as well be supposed to hold.
    bool exact = false;
  };

  Covers(Bridge& bridge, harrop::Closure& closure, const TableExport& table, Options options);

  // One with the fewest answers. Of those with none, one that is cited already if possible, and
  // else one with the most assumptions: that keeps the certificate small. Call during Guide::Cite.
  std::optional<Cover> Find(const harrop::Call& call);

 private:
  using Bitmap = std::vector<uint64_t>;
  struct Member {
    size_t position = 0;  // In the table.
    std::vector<Level> scopes;
    Candidate candidate;
    bool has_answers = false;  // Whether they have been imported.
  };
  // The entries whose goals have one shape, in order of preference.
  struct Bucket {
    std::vector<size_t> positions;  // Until it is first used.
    std::vector<Member*> members;
    absl::flat_hash_map<harrop::Term, Bitmap> holders;  // By the shape of an assumption.
    Bitmap cited_failures;
  };

  harrop::Term ShapeOf(harrop::Term term);
  void Load(Bucket& bucket);
  std::optional<Cover> FindIn(Bucket& bucket, const harrop::Call& call);
  std::optional<Cover> Try(Member& member, const harrop::Call& call, bool variant);

  Bridge& bridge_;
  harrop::Store& store_;
  harrop::Closure& closure_;
  const TableExport& table_;
  const Options options_;
  std::deque<Member> members_;
  absl::node_hash_map<harrop::Term, Bucket> buckets_;
  absl::flat_hash_map<Symbol, std::vector<Bucket*>> open_;  // For subsumption.
  absl::flat_hash_map<harrop::Term, harrop::Term> shapes_;
  std::vector<const uint64_t*> wanted_;
};

}  // namespace holt
