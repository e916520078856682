#include "engine/machine/collector.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

namespace holt {
namespace {

// Every heap word says by its tag whether it is a pointer, so a bit for each is all that is needed.
class Collector {
 public:
  explicit Collector(Heap& heap) : heap_(heap), live_(heap.bytes() / sizeof(Term) / 64 + 1) {}

  void Mark(Term root) {
    for (pending_.push_back(root); !pending_.empty();) {
      const Term term = pending_.back();
      pending_.pop_back();
      if (!PointsIn(term) || IsLive(term.pointer())) continue;
      const Term* first = term.pointer();
      for (const Term* word = first + term.arity(); word >= first; --word) {
        live_[Offset(word) / 64] |= uint64_t{1} << Offset(word) % 64;
        if (PointsIn(*word)) pending_.push_back(*word);
      }
    }
  }

  bool IsLive(const Term* word) const {
    return (live_[Offset(word) / 64] >> Offset(word) % 64 & 1) != 0;
  }

  // After marking.
  void Count() {
    live_before_.reserve(live_.size());
    uint32_t count = 0;
    for (const uint64_t bits : live_) {
      live_before_.push_back(count);
      count += static_cast<uint32_t>(std::popcount(bits));
    }
  }

  // Where the first live word from `word` on will be.
  Term* Moved(const Term* word) const {
    const size_t offset = Offset(word);
    const uint64_t earlier = live_[offset / 64] & ((uint64_t{1} << offset % 64) - 1);
    return heap_.base() + live_before_[offset / 64] + std::popcount(earlier);
  }
  Term Moved(Term term) const {
    return PointsIn(term) ? Term::FromPointer(Moved(term.pointer()), term.tag()) : term;
  }

  void Slide() {
    Term* to = heap_.base();
    for (size_t block = 0; block < live_.size(); ++block) {
      for (uint64_t bits = live_[block]; bits != 0; bits &= bits - 1) {
        *to++ = Moved(heap_.base()[block * 64 + static_cast<size_t>(std::countr_zero(bits))]);
      }
    }
    heap_.ResetTo(to);
  }

 private:
  size_t Offset(const Term* word) const { return static_cast<size_t>(word - heap_.base()); }
  bool PointsIn(Term term) const {
    return term.tag() <= Term::kFlexTag && heap_.Contains(term.pointer());
  }

  Heap& heap_;
  std::vector<uint64_t> live_;
  std::vector<uint32_t> live_before_;
  std::vector<Term> pending_;
};

template <typename Update>
void UpdateTerms(Choice& choice, Update update) {
  for (Term& term : choice.saved()) term = update(term);
  for (Term* root : choice.branch.roots()) *root = update(*root);
}

}  // namespace

void CollectGarbage(Heap& heap, Trail& trail, Choice* newest, std::span<Term* const> roots) {
  std::vector<Choice*> choices;
  for (Choice* choice = newest; choice != nullptr; choice = choice->previous) {
    choices.push_back(choice);
  }
  std::ranges::reverse(choices);

  // Undoing a trailed write never brings back a pointer, so the heap as it stands reaches all that
  // an older state of it could.
  Collector collector(heap);
  for (const Term* root : roots) collector.Mark(*root);
  for (Choice* choice : choices) {
    UpdateTerms(*choice, [&](Term term) {
      collector.Mark(term);
      return term;
    });
  }
  collector.Count();

  // Drops the entries for dead words, and those that only a cut choice needed.
  Trail::Entry* kept = trail.base();
  for (size_t i = 0; i < choices.size(); ++i) {
    Choice& choice = *choices[i];
    const Trail::Entry* end = i + 1 < choices.size() ? choices[i + 1]->trail_top : trail.top();
    for (const Trail::Entry* entry = std::exchange(choice.trail_top, kept); entry != end; ++entry) {
      if (entry->word < choice.heap_top && collector.IsLive(entry->word)) {
        *kept++ = {collector.Moved(entry->word), entry->old};
      }
    }
    choice.heap_top = collector.Moved(choice.heap_top);
    UpdateTerms(choice, [&](Term term) { return collector.Moved(term); });
  }
  trail.Truncate(kept);
  trail.set_boundary(newest->heap_top);
  for (Term* root : roots) *root = collector.Moved(*root);
  collector.Slide();
}

}  // namespace holt
