// The entries of one search, and the way from a call to its entry.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/functional/function_ref.h"
#include "index/substitution_tree.h"
#include "table/entries/entry.h"
#include "term/arena.h"
#include "term/words.h"

namespace holt {

// Calls with variables are in a substitution tree for each predicate, whose leaves list the entries
// that differ only in their residual equations and scopes. A ground call is a few interned words,
// with nothing to share or retrieve, so it is simply hashed. So is a call with a large skeleton,
// which the tree would hold without its sharing; such a call subsumes no other.
class Entries {
 public:
  // Entries live in `arena`, which is emptied with them.
  Entries(Arena& arena, bool with_used, bool with_proofs)
      : arena_(arena), with_used_(with_used), with_proofs_(with_proofs) {}
  ~Entries();
  Entries(const Entries&) = delete;
  Entries& operator=(const Entries&) = delete;

  Entry& FindOrInsert(Predicate& predicate, const CallKey& key);
  // For a key without variables. Null if it has no entry.
  Entry* FindGround(const Predicate& predicate, const CallKey& key) const;
  // The first entry with variables whose skeleton matches `key` and that is `acceptable`; or null.
  Entry* FindGeneral(const Predicate& predicate, const CallKey& key,
                     absl::FunctionRef<bool(const Entry&)> acceptable);

  Entry& at(EntryId id) const {
    HOLT_ASSERT(id != EntryId::kNone && Number(id) <= entries_.size());
    return *entries_[Number(id) - 1];
  }
  const std::vector<Entry*>& all() const { return entries_; }
  // Apart from the arena.
  size_t index_bytes() const;

 private:
  struct HashedCall {
    const Predicate* predicate;
    const CallKey* key;
    uint32_t hash = HashWords(Number(predicate->id), key->words.data(), key->words.size());
  };
  // The hash is kept beside the id, so that growing the set reads no entry.
  struct Member {
    EntryId id;
    uint32_t hash;
  };
  struct Hash {
    using is_transparent = void;
    size_t operator()(const auto& item) const { return item.hash * size_t{0x9e3779b97f4a7c15U}; }
  };
  struct Same {
    using is_transparent = void;
    bool operator()(Member left, Member right) const { return left.id == right.id; }
    bool operator()(Member member, const HashedCall& call) const;
    const Entries* entries;
  };

  Entry& Insert(Predicate& predicate, const CallKey& key);

  Arena& arena_;
  const bool with_used_;
  const bool with_proofs_;
  std::vector<Entry*> entries_;
  absl::flat_hash_set<Member, Hash, Same> hashed_{0, Hash(), Same{this}};
  IdVector<PredicateId, std::unique_ptr<SubstitutionTree>> trees_;  // A leaf holds an EntryId.
};

}  // namespace holt
