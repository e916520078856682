// Lets the entry of a more general call *feed* that of an instance, which then runs no clause:
//
//   path X Y  has  [a b] [c d] [a e]      feeds      path a Y  with  [b] [e]
//
// Both calls are *flat*: they have no parameter or assumption, and each argument is ground or a
// variable of its own. The general entry's rows are indexed on the columns that an instance binds,
// once there is such an instance, and each later row goes straight to the entry that wants it. So a
// consumer of the instance is woken only by answers of its own.
//
// The general entry must be complete and pure, or else Datalog, so that waiting for it ends.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/inlined_vector.h"
#include "absl/container/node_hash_map.h"
#include "absl/functional/function_ref.h"
#include "engine/call_graph.h"
#include "table/entries/entries.h"

namespace holt {

class Feeds {
 public:
  // The first `patience` instances of each predicate run their own clauses, so that a small program
  // pays for no analysis or index.
  Feeds(Program& program, CallGraph& graph, Entries& entries, uint32_t patience)
      : program_(program), graph_(graph), entries_(entries), patience_(patience) {}

  // Takes note of a new entry. Returns one that may feed it, and is complete or `may_wait_for`; or
  // null.
  Entry* FindSource(const Entry& entry, absl::FunctionRef<bool(const Entry&)> may_wait_for);

  using Deliver = absl::FunctionRef<void(Entry& instance, AnswerRow row)>;
  // Delivers the rows that `source` has for `instance`. Forward will deliver the later ones.
  void Subscribe(Entry& source, Entry& instance, Deliver deliver);
  // Requires Entry::feeds, and a call for each new row.
  void Forward(const Entry& source, Deliver deliver);

  size_t bytes() const { return bytes_; }

 private:
  using Columns = uint64_t;  // A bit for each argument of a call, or for each column of a row.
  using Words = absl::InlinedVector<Term, 2>;
  struct Calls {
    std::vector<Columns> shapes;  // The ground arguments of its flat entries.
    uint64_t instance_count = 0;
    std::optional<bool> is_datalog;
  };
  // The rows that agree on the bound columns, as a list.
  struct Group {
    uint32_t first = kEnd;
    uint32_t last = kEnd;
    Entry* instance = nullptr;
  };
  struct Index {
    Columns bound;
    std::vector<uint32_t> next;  // For each row so far.
    absl::flat_hash_map<Words, Group> groups;
  };
  static constexpr uint32_t kEnd = UINT32_MAX;

  static std::optional<Columns> ShapeOf(const CallKey& key);
  static Words Project(const Entry& source, uint32_t position, Columns columns);
  Entry* FindGeneralisation(const Entry& entry, Columns shape);
  bool MayFeed(const Entry& source, Calls& calls);
  // Adds the next row, and returns the entry that wants it, if any.
  Entry* Extend(Index& index, const Entry& source);
  static void DeliverRow(const Entry& source, uint32_t position, Columns bound, Entry& instance,
                         Deliver deliver);

  Program& program_;
  CallGraph& graph_;
  Entries& entries_;
  const uint32_t patience_;
  IdVector<PredicateId, Calls> calls_;
  absl::node_hash_map<EntryId, std::vector<Index>> indexes_;
  size_t bytes_ = 0;
};

}  // namespace holt
