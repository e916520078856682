// The entries of a table, and the way from a call to its entry.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/functional/function_ref.h"
#include "index/substitution_tree.h"
#include "table/entries/call_table.h"
#include "table/entries/entry.h"
#include "term/arena.h"

namespace holt {

// A key is a few interned words, so a variant is found by hashing. For subsumption, calls with
// variables are also in a substitution tree for each predicate, whose leaves list the entries that
// differ only in their residual equations and scopes. That leaves out a call with a large skeleton,
// which the tree would hold without its sharing; such a call subsumes no other.
class Entries {
 public:
  // Entries live in `arena`, which is emptied with them.
  Entries(Arena& arena, bool with_used, bool with_proofs, bool with_trees)
      : arena_(arena),
        with_used_(with_used),
        with_proofs_(with_proofs),
        with_trees_(with_trees),
        by_call_(arena) {}
  ~Entries();
  Entries(const Entries&) = delete;
  Entries& operator=(const Entries&) = delete;

  Entry& FindOrInsert(Predicate& predicate, const CallKey& key);
  // Null if it has no entry.
  Entry* Find(const Predicate& predicate, const CallKey& key) const;
  // The first entry with variables whose skeleton matches `key` and that is `acceptable`; or null.
  // Requires the trees.
  Entry* FindGeneral(const Predicate& predicate, const CallKey& key,
                     absl::FunctionRef<bool(const Entry&)> acceptable);

  Entry& at(EntryId id) const {
    HOLT_ASSERT(id != EntryId::kNone && Number(id) <= entries_.size());
    return *entries_[Number(id) - 1];
  }
  // Those that this search has made.
  std::span<Entry* const> all() const { return std::span(entries_).subspan(kept_count_); }

  // The entries so far were kept from earlier searches. `on_kept` is told whenever one is found.
  void BeginSearch(std::function<void(const Entry&)> on_kept) {
    kept_count_ = entries_.size();
    on_kept_ = std::move(on_kept);
  }
  // As `at`, for a caller that has found the entry by other means and will use its answers.
  Entry& Found(EntryId id) const { return Found(at(id)); }
  // No call finds it again. Its key and answers stay, for the proofs that may cite them.
  void Remove(const Entry& entry);
  // The same, for entries that include all that their predicates have.
  void RemoveAll(std::span<Entry* const> entries);
  void FreeAnswers(Entry& removed);

  // Apart from the arena.
  size_t index_bytes() const;

 private:
  Entry& Found(Entry& entry) const {
    if (Number(entry.id) <= kept_count_) on_kept_(entry);
    return entry;
  }
  Entry& Insert(Predicate& predicate, const CallKey& key);
  bool IsInTree(const Entry& entry) const;

  Arena& arena_;
  const bool with_used_;
  const bool with_proofs_;
  const bool with_trees_;
  std::vector<Entry*> entries_;
  CallTable by_call_;
  absl::flat_hash_map<PredicateId, SubstitutionTree> trees_;  // A leaf holds an EntryId.
  size_t tree_bytes_ = 0;
  size_t kept_count_ = 0;
  std::function<void(const Entry&)> on_kept_;
};

}  // namespace holt
