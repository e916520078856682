#include "table/entries/repeat_filter.h"

namespace holt {

RepeatFilter::View RepeatFilter::For(const Entry& target, Terms pattern, const Entry& source,
                                     uint32_t begin, uint32_t end) {
  // Bits must cost less than the rows that they are for.
  constexpr uint32_t kFewRows = 8;
  constexpr size_t kValuesPerRow = 128;
  const uint32_t count = end - begin;
  if (source.key.variable_count != 1 || count < kFewRows ||
      value_numbers_.size() > kValuesPerRow * end)
    return {};

  std::vector<uint32_t>& numbers = row_numbers_[source.id];
  while (numbers.size() < end) {
    const Term value = source.answers[static_cast<uint32_t>(numbers.size())].words()[0];
    const auto [entry, is_new] =
        value_numbers_.try_emplace(value, static_cast<uint32_t>(value_numbers_.size()));
    numbers.push_back(entry->second);
    bytes_ += sizeof(uint32_t) + (is_new ? sizeof(*entry) : 0);
  }
  const auto [entry, is_new] = bits_.try_emplace({target.id, {pattern.begin(), pattern.end()}});
  std::vector<uint64_t>& bits = entry->second;
  if (is_new) bytes_ += sizeof(*entry);
  if (const size_t words = value_numbers_.size() / 64 + 1;
      words > bits.size() && value_numbers_.size() <= kValuesPerRow * count) {
    bytes_ += (words - bits.size()) * sizeof(uint64_t);
    bits.resize(words);
  }
  return {numbers, bits};
}

}  // namespace holt
