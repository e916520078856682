// Most rows that a join derives are repeats. Where rows differ only in one column, which comes from
// a table of one column, a bit for each value tells a repeat without hashing the row:
//
//   path a Z :- path a b, path b Z.      The values of Z that `path a _` has been given, by any b.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/inlined_vector.h"
#include "table/entries/entry.h"

namespace holt {

class RepeatFilter {
 public:
  // For one target and one choice of its other columns. Valid until the next For.
  class View {
   public:
    View() = default;
    View(std::span<const uint32_t> numbers, std::span<uint64_t> bits)
        : numbers_(numbers), bits_(bits) {}

    // Whether the source's row at `position` has passed before. It may say no wrongly.
    bool IsRepeat(uint32_t position) {
      if (bits_.empty() || numbers_[position] / 64 >= bits_.size()) return false;
      uint64_t& word = bits_[numbers_[position] / 64];
      const uint64_t bit = uint64_t{1} << numbers_[position] % 64;
      if ((word & bit) != 0) return true;
      word |= bit;
      return false;
    }

   private:
    std::span<const uint32_t> numbers_;
    std::span<uint64_t> bits_;
  };

  // `pattern` is the target's row, with a slot wherever the source's value goes. The caller will
  // ask about the rows of `source` from `begin` to `end`, which are ground, and add each that
  // passes.
  View For(const Entry& target, Terms pattern, const Entry& source, uint32_t begin, uint32_t end);

  size_t bytes() const { return bytes_; }

 private:
  absl::flat_hash_map<Term, uint32_t> value_numbers_;
  absl::flat_hash_map<EntryId, std::vector<uint32_t>> row_numbers_;  // Of a source's rows so far.
  absl::flat_hash_map<std::pair<EntryId, absl::InlinedVector<Term, 2>>, std::vector<uint64_t>>
      bits_;
  size_t bytes_ = 0;
};

}  // namespace holt
