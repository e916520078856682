#include "table/profile.h"

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "engine/machine/machine.h"

namespace holt {
namespace {

// The number of symbols and assumptions in a call, up to a bound. An integer counts by its
// magnitude, so that a counter that runs away is seen to grow.
size_t SizeOf(const Entry& entry, const ContextSets& sets) {
  constexpr size_t kEnough = 100000;
  size_t size = sets.context(entry.key.set).size();
  std::vector<Term> parts(entry.key.words.begin() + CallKey::kConditions, entry.key.words.end());
  for (; !parts.empty() && size < kEnough; ++size) {
    const Term part = parts.back();
    parts.pop_back();
    if (part.is_small_integer()) size += static_cast<size_t>(std::abs(part.small_integer()));
    parts.insert(parts.end(), part.arguments().begin(), part.arguments().end());
  }
  return size;
}

bool CallsGrow(std::span<Entry* const> entries, const ContextSets& sets) {
  constexpr size_t kCompared = 16;
  constexpr size_t kFactor = 4;
  if (entries.size() < 2 * kCompared) return false;
  const auto largest = [&](std::span<Entry* const> some) {
    size_t size = 0;
    for (const Entry* entry : some) size = std::max(size, SizeOf(*entry, sets));
    return size;
  };
  return largest(entries.last(kCompared)) > kFactor * largest(entries.first(kCompared));
}

}  // namespace

Profile MakeProfile(Program& program, const Sampler& sampler, const Entries& entries,
                    const ContextSets& sets) {
  Predicates& predicates = program.predicates();
  IdVector<PredicateId, uint64_t> entry_counts;
  entry_counts.resize(predicates.size());
  for (const Entry* entry : entries.all()) ++entry_counts[entry->predicate->id];

  Profile profile{{}, sampler.calls(), CallsGrow(entries.all(), sets)};
  for (PredicateId id{}; entry_counts.contains(id); id = After(id)) {
    const Symbol symbol = predicates.at(id).symbol;
    const uint64_t steps = sampler.count(id) * Machine::kPollInterval;
    if (symbol == Symbol::kNone || steps + entry_counts[id] == 0) continue;
    profile.rows.push_back({symbol, entry_counts[id] > 0, steps, entry_counts[id]});
  }
  std::ranges::stable_sort(profile.rows, std::greater(), [](const Profile::Row& row) {
    return std::pair(row.steps, row.entries);
  });
  return profile;
}

}  // namespace holt
