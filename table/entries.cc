#include "table/entries.h"

#include <algorithm>
#include <new>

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
  return left.scopes == right.scopes &&
         SameWords(left.words.data(), right.words.data(), left.words.size());
}

}  // namespace

Entries::~Entries() {
  for (Entry* entry : entries_) entry->~Entry();
  arena_.ResetTo(arena_.base());
  arena_.Trim();
}

bool Entries::Same::operator()(Filed filed, const HashedCall& call) const {
  if (filed.hash != call.hash) return false;
  const Entry& entry = entries->at(filed.id);
  return entry.predicate == call.predicate && IsVariant(entry.key, *call.key);
}

Entry& Entries::Insert(Predicate& predicate, const CallKey& key) {
  constexpr size_t kEntryWords = sizeof(Entry) / sizeof(Term);
  Term* memory = arena_.Allocate(kEntryWords + key.words.size());
  std::ranges::copy(key.words, memory + kEntryWords);
  auto* entry = new (memory)
      Entry{&predicate, key, AnswerSet(std::max(key.variable_count, 1U), with_proofs_ ? 1 : 0),
            static_cast<uint32_t>(entries_.size() + 1)};
  entry->key.words = Terms(memory + kEntryWords, key.words.size());
  return *entries_.emplace_back(entry);
}

Entry& Entries::FindOrInsert(Predicate& predicate, const CallKey& key) {
  size_t allowance = 512;
  if (key.variable_count == 0 || !IsSmall(key.words, allowance)) {
    const HashedCall call{&predicate, &key,
                          HashWords(predicate.id, key.words.data(), key.words.size())};
    const auto found = hashed_.lazy_emplace(call, [&](const auto& construct) {
      construct(Filed{Insert(predicate, key).id, call.hash});
    });
    return at(found->id);
  }

  if (predicate.id >= trees_.size()) trees_.resize(predicate.id + 1);
  if (trees_[predicate.id] == nullptr) trees_[predicate.id] = std::make_unique<SubstitutionTree>();
  uint32_t& leaf = trees_[predicate.id]->FindOrInsert(key.words);
  for (uint32_t id = leaf; id != 0; id = at(id).next_in_leaf) {
    if (IsVariant(at(id).key, key)) return at(id);
  }
  Entry& entry = Insert(predicate, key);
  entry.next_in_leaf = std::exchange(leaf, entry.id);
  return entry;
}

Entry* Entries::FindGeneral(const Predicate& predicate, const CallKey& key,
                            absl::FunctionRef<bool(const Entry&)> acceptable) {
  if (predicate.id >= trees_.size() || trees_[predicate.id] == nullptr) return nullptr;
  Entry* found = nullptr;
  trees_[predicate.id]->ForEachGeneralisation(key.words, [&](uint32_t id) {
    while (id != 0 && !acceptable(at(id))) id = at(id).next_in_leaf;
    if (id != 0) found = &at(id);
    return id != 0;
  });
  return found;
}

size_t Entries::bytes() const {
  size_t total =
      arena_.bytes() + entries_.capacity() * sizeof(void*) + hashed_.capacity() * sizeof(Filed);
  for (const auto& tree : trees_) total += tree != nullptr ? tree->bytes() : 0;
  return total;
}

}  // namespace holt
