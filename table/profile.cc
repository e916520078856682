#include "table/profile.h"

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

namespace holt {
namespace {

// The number of symbols and assumptions in a call, up to a bound. An integer counts by its
// magnitude, so that a counter that runs away is seen to grow.
size_t SizeOf(const Entry& entry, const ContextSets& sets) {
  constexpr size_t kEnough = 100000;
  size_t size = sets.context(entry.key.set).size();
  std::vector<Term> parts(entry.key.words.begin() + CallKey::kAssumptions, entry.key.words.end());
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

Profile MakeProfile(Program& program, const Machine& machine, const Entries& entries,
                    const ContextSets& sets) {
  Predicates& predicates = program.predicates();
  std::vector<Profile::Row> rows(predicates.size());
  for (size_t id = 0; id < machine.samples().size(); ++id) {
    rows[id].steps = machine.samples()[id] * Machine::kPollInterval;
  }
  for (const Entry* entry : entries.all()) ++rows[entry->predicate->id].entries;

  Profile profile{{}, machine.sampled_calls(), CallsGrow(entries.all(), sets)};
  for (uint32_t id = 0; id < rows.size(); ++id) {
    const Predicate& predicate = predicates.at(id);
    if (predicate.symbol == Symbol::kNone || rows[id].steps + rows[id].entries == 0) continue;
    profile.rows.push_back(
        {predicate.symbol, rows[id].entries > 0, rows[id].steps, rows[id].entries});
  }
  std::ranges::stable_sort(profile.rows, std::greater(), [](const Profile::Row& row) {
    return std::pair(row.steps, row.entries);
  });
  return profile;
}

}  // namespace holt
