#include "table/entries/entries.h"

#include <algorithm>
#include <memory>
#include <new>
#include <type_traits>

namespace holt {
namespace {

// Whether the skeletons of `terms`, as trees, have fewer symbols than `allowance`.
bool IsSmall(Terms terms, size_t& allowance) {
  if (terms.size() >= allowance) return false;
  allowance -= terms.size();
  return std::ranges::all_of(terms, [&](Term term) {
    return term.is_interned_ground() || IsSmall(term.arguments(), allowance);
  });
}

}  // namespace

Entries::~Entries() {
  for (Entry* entry : entries_) entry->answers.Release(arena_.memory());
  arena_.Clear();
}

Entry& Entries::Insert(Predicate& predicate, const CallKey& key) {
  static_assert(std::is_trivially_destructible_v<Entry>);
  auto* memory = arena_.AllocateObject<Entry>(key.words.size());
  Term* words = reinterpret_cast<Term*>(memory + 1);
  std::ranges::copy(key.words, words);
  auto* entry = new (memory) Entry{&predicate, key,
                                   AnswerSet(std::max(key.variable_count, 1U),
                                             with_used_ && key.set != SetId::kEmpty, with_proofs_),
                                   static_cast<EntryId>(entries_.size() + 1)};
  entry->key.words = Terms(words, key.words.size());
  return *entries_.emplace_back(entry);
}

bool Entries::IsInTree(const Entry& entry) const {
  size_t allowance = 512;
  return with_trees_ && entry.key.variable_count > 0 && IsSmall(entry.key.words, allowance);
}

Entry& Entries::FindOrInsert(Predicate& predicate, const CallKey& key) {
  const CallTable::Probe probe = by_call_.Find(predicate, key);
  if (probe.entry != nullptr) return Found(*probe.entry);
  Entry& entry = Insert(predicate, key);
  by_call_.Insert(probe, entry);
  if (!IsInTree(entry)) return entry;

  const auto [known, added] = trees_.try_emplace(predicate.id);
  SubstitutionTree& tree = known->second;
  const size_t bytes_before = added ? 0 : tree.bytes();
  entry.next_in_leaf = EntryId{std::exchange(tree.FindOrInsert(key.words), Number(entry.id))};
  tree_bytes_ += tree.bytes() - bytes_before;
  return entry;
}

Entry* Entries::Find(const Predicate& predicate, const CallKey& key) const {
  Entry* const entry = by_call_.Find(predicate, key).entry;
  return entry == nullptr ? nullptr : &Found(*entry);
}

Entry* Entries::FindGeneral(const Predicate& predicate, const CallKey& key,
                            absl::FunctionRef<bool(const Entry&)> acceptable) {
  HOLT_ASSERT(with_trees_);
  const auto tree = trees_.find(predicate.id);
  if (tree == trees_.end()) return nullptr;
  // A kept entry may be from a query that began with other parameters.
  const auto serves = [&](const Entry& entry) {
    return entry.key.fixed_level == key.fixed_level && acceptable(entry);
  };
  Entry* found = nullptr;
  tree->second.ForEachGeneralisation(key.words, [&](uint32_t leaf) {
    EntryId id{leaf};
    while (id != EntryId::kNone && !serves(at(id))) id = at(id).next_in_leaf;
    if (id != EntryId::kNone) found = &Found(id);
    return id != EntryId::kNone;
  });
  return found;
}

void Entries::Remove(const Entry& entry) {
  by_call_.Remove(entry);
  const auto tree = trees_.find(entry.predicate->id);
  if (tree == trees_.end() || !IsInTree(entry)) return;
  uint32_t& leaf = tree->second.FindOrInsert(entry.key.words);
  if (leaf == Number(entry.id)) {
    leaf = Number(entry.next_in_leaf);
    return;
  }
  Entry* before = &at(EntryId{leaf});
  while (before->next_in_leaf != entry.id) before = &at(before->next_in_leaf);
  before->next_in_leaf = entry.next_in_leaf;
}

void Entries::RemoveAll(std::span<Entry* const> entries) {
  for (Entry* entry : entries) {
    if (const auto tree = trees_.extract(entry->predicate->id))
      tree_bytes_ -= tree.mapped().bytes();
    Remove(*entry);
  }
}

void Entries::FreeAnswers(Entry& removed) {
  removed.answers.Release(arena_.memory());
  std::construct_at(&removed.answers, 1, false, false);
}

size_t Entries::index_bytes() const {
  return entries_.capacity() * sizeof(void*) + by_call_.bytes() + tree_bytes_;
}

}  // namespace holt
