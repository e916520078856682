#include "engine/machine/snapshot.h"

#include <cstdint>

#include "engine/machine/choice.h"

namespace holt {
namespace {

constexpr uint64_t kInternal = uint64_t{1} << 63;

bool IsHeapPointer(Term term) { return term.tag() <= Term::kFlexTag; }

Term Internal(size_t offset, Term::Tag tag) {
  return Term::FromBits(kInternal | offset * sizeof(Term) | tag);
}

}  // namespace

// Cheney's algorithm. What has been copied holds, for the moment, a slot that names its copy.
Term Snapshot::Copier::Copy(const Heap& heap, Term term, const Term* shared_below) {
  term = Dereference(term);
  if (term.is_slot()) return Internal(term.slot(), Term::kVariableTag);
  if (term.is_barrier()) return kLostBarrier;
  if (!IsHeapPointer(term) || !heap.Contains(term.pointer())) return term;
  Term* const original = term.pointer();
  if (term.is_variable() && original < shared_below) return term;
  if (!original->is_slot()) {
    const auto offset = static_cast<uint32_t>(words_.size());
    words_.insert(words_.end(), original, original + 1 + term.arity());
    forwarded_.emplace_back(original, std::exchange(*original, Term::Slot(offset)));
  }
  return Internal(original->slot(), term.tag());
}

Snapshot Snapshot::Copier::Take(const Heap& heap, Terms roots, const Term* shared_below) {
  words_.assign(roots.begin(), roots.end());
  for (size_t next = 0; next < words_.size(); ++next) {
    const Term copy = Copy(heap, words_[next], shared_below);
    words_[next] = copy;
  }
  for (const auto& [word, old] : forwarded_) *word = old;
  forwarded_.clear();
  Snapshot snapshot;
  snapshot.words_ = words_;
  return snapshot;
}

void Snapshot::ListSharedVariables(std::vector<Term*>& roots) {
  for (Term& word : words_) {
    if (word.is_variable() && (word.bits() & kInternal) == 0) roots.push_back(&word);
  }
}

const Term* Snapshot::Restore(Heap& heap) const {
  Term* const copy = heap.Allocate(words_.size());
  const uint64_t shift = reinterpret_cast<uint64_t>(copy) - kInternal;
  for (size_t i = 0; i < words_.size(); ++i) {
    const Term word = words_[i];
    const bool internal = IsHeapPointer(word) && (word.bits() & kInternal) != 0;
    copy[i] = Term::FromBits(word.bits() + (internal ? shift : 0));
  }
  return copy;
}

}  // namespace holt
