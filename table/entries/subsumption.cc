#include "table/entries/subsumption.h"

#include <algorithm>

#include "term/freeze.h"

namespace holt {

// The call's slots are rigid here, so it is enough that the entry's variables see all that they do.
bool Subsumption::IsInstance(const CallKey& call, const Entry& entry) {
  Heap& heap = state_.heap();
  Level deepest = 0;
  for (uint32_t i = 0; i < call.variable_count; ++i) deepest = std::max(deepest, call.LevelOf(i));
  instance_.clear();
  for (uint32_t i = 0; i < entry.key.variable_count; ++i) {
    if (entry.key.LevelOf(i) < deepest) return false;
    instance_.push_back(heap.NewVariable(Term::Unbound(entry.key.LevelOf(i))));
  }
  Unifier& unifier = state_.unifier();
  unifier.set_scope(Unifier::kAnyScope);
  return unifier.Try([&] {
    unifier.set_postponed(kEmptyList);
    for (size_t i = 0; i < call.words.size(); ++i) {
      if (!unifier.Match(heap.Thaw(entry.key.words[i], instance_), call.words[i])) return false;
    }
    if (unifier.postponed() != kEmptyList) return false;
    Freezer freezer(heap, state_.program().terms());
    for (Term& value : instance_) value = freezer.Freeze(value);
    return freezer.variables().empty();
  });
}

AnswerTemplate Subsumption::Generalise(const CallKey& call, AnswerTemplate own) {
  used_ = true;
  answers_.ExpectGeneralTemplates();
  template_.assign(own.words().begin(), own.words().begin() + AnswerTemplate::kVariables);
  for (const Term value : instance_) {
    template_.push_back(answers_.ForCaller(call, own, value, own.variables()));
  }
  return AnswerTemplate(template_);
}

// One stored term for the template as it stands, with its scope and the postponed equations.
Term Subsumption::Describe(AnswerTemplate into) {
  Interner& terms = state_.program().terms();
  Freezer freezer(state_.heap(), terms);
  std::vector<Term> values = {Term::SmallInteger(state_.branch().level),
                              freezer.Freeze(into.words()[AnswerTemplate::kRenaming])};
  for (const Term variable : into.variables()) values.push_back(freezer.Freeze(variable));
  const std::vector<Term> equations = FreezeEquations(freezer, state_.unifier().postponed());
  std::vector<Term> scopes;
  for (const Term scope : freezer.scopes()) scopes.push_back(Term::Unbound(scope.level()));
  return AnswerRow::Mark(terms, {values, equations, scopes});
}

bool Subsumption::FindRepeat(const Entry& entry, uint32_t position, AnswerTemplate into) {
  Unifier& unifier = state_.unifier();
  // The caller's own equations play no part, just as they would not in an entry of its own.
  const auto apart = [&](auto work) {
    unifier.Try([&] {
      unifier.set_postponed(kEmptyList);
      work();
      return true;
    });
  };
  Instances* instances = nullptr;
  apart([&] { instances = &instances_[{entry.id, Describe(into)}]; });
  while (instances->repeats.size() <= position) {
    state_.heap().limits().Poll();
    const AnswerRow row = entry.answers[static_cast<uint32_t>(instances->repeats.size())];
    apart([&] {
      const bool fits = answers_.Apply(entry.key, row, into) && unifier.Settle();
      const bool is_new = fits && instances->seen.insert(Describe(into)).second;
      instances->repeats.push_back(!is_new);
      seen_count_ += is_new ? 1 : 0;
    });
  }
  return instances->repeats[position];
}

}  // namespace holt
