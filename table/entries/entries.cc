#include "table/entries/entries.h"

#include <algorithm>
#include <new>
#include <type_traits>

#include "term/words.h"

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

// For entries of one predicate. With the skeleton the same, the words are the same exactly when the
// residual equations are.
bool IsVariant(const CallKey& left, const CallKey& right) {
  return left.scopes == right.scopes && left.fixed_level == right.fixed_level &&
         SameWords(left.words.data(), right.words.data(), left.words.size());
}

}  // namespace

Entries::~Entries() {
  for (Entry* entry : entries_) entry->answers.Release(arena_.memory());
  arena_.Clear();
}

bool Entries::Same::operator()(Member member, const HashedCall& call) const {
  if (member.hash != call.hash) return false;
  const Entry& entry = entries->at(member.id);
  return entry.predicate == call.predicate && IsVariant(entry.key, *call.key);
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

Entry& Entries::FindOrInsert(Predicate& predicate, const CallKey& key) {
  size_t allowance = 512;
  if (key.variable_count == 0 || !IsSmall(key.words, allowance)) {
    const HashedCall call{&predicate, &key};
    const auto found = hashed_.lazy_emplace(call, [&](const auto& construct) {
      construct(Member{Insert(predicate, key).id, call.hash});
    });
    return at(found->id);
  }

  std::unique_ptr<SubstitutionTree>& tree = trees_.Reach(predicate.id);
  if (tree == nullptr) tree = std::make_unique<SubstitutionTree>();
  uint32_t& leaf = tree->FindOrInsert(key.words);
  for (EntryId id{leaf}; id != EntryId::kNone; id = at(id).next_in_leaf) {
    if (IsVariant(at(id).key, key)) return at(id);
  }
  Entry& entry = Insert(predicate, key);
  entry.next_in_leaf = EntryId{std::exchange(leaf, Number(entry.id))};
  return entry;
}

Entry* Entries::FindGround(const Predicate& predicate, const CallKey& key) const {
  HOLT_ASSERT(key.variable_count == 0);
  const auto found = hashed_.find(HashedCall{&predicate, &key});
  return found == hashed_.end() ? nullptr : &at(found->id);
}

Entry* Entries::FindGeneral(const Predicate& predicate, const CallKey& key,
                            absl::FunctionRef<bool(const Entry&)> acceptable) {
  if (!trees_.contains(predicate.id) || trees_[predicate.id] == nullptr) return nullptr;
  Entry* found = nullptr;
  trees_[predicate.id]->ForEachGeneralisation(key.words, [&](uint32_t leaf) {
    EntryId id{leaf};
    while (id != EntryId::kNone && !acceptable(at(id))) id = at(id).next_in_leaf;
    if (id != EntryId::kNone) found = &at(id);
    return id != EntryId::kNone;
  });
  return found;
}

size_t Entries::index_bytes() const {
  size_t total = entries_.capacity() * sizeof(void*) + hashed_.capacity() * sizeof(Member);
  for (const auto& tree : trees_) total += tree != nullptr ? tree->bytes() : 0;
  return total;
}

}  // namespace holt
