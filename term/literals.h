// 64-bit integers and floats as terms. `Store` is a Heap or an Interner.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <optional>

#include "term/term.h"

namespace holt {

template <typename Store>
Term BoxBits(Store& store, Symbol kind, uint64_t bits) {
  const std::array halves = {Term::SmallInteger(static_cast<int64_t>(bits >> 32)),
                             Term::SmallInteger(static_cast<int64_t>(bits & 0xffffffff))};
  return store.Node(kind, halves);
}

inline uint64_t UnboxBits(Term box) {
  return static_cast<uint64_t>(Dereference(box.argument(0)).small_integer()) << 32 |
         static_cast<uint64_t>(Dereference(box.argument(1)).small_integer());
}

template <typename Store>
Term MakeInteger(Store& store, int64_t value) {
  if (value >= -Term::kSmallIntegerLimit && value < Term::kSmallIntegerLimit) {
    return Term::SmallInteger(value);
  }
  return BoxBits(store, Symbol::kWideInteger, static_cast<uint64_t>(value));
}

template <typename Store>
Term MakeFloat(Store& store, double value) {
  return BoxBits(store, Symbol::kFloat, std::bit_cast<uint64_t>(value));
}

// `term` is head-normal.
inline std::optional<int64_t> AsInteger(Term term) {
  if (term.is_small_integer()) return term.small_integer();
  if (term.Is(Symbol::kWideInteger, 2)) return static_cast<int64_t>(UnboxBits(term));
  return std::nullopt;
}

// `term` is head-normal.
inline std::optional<double> AsFloat(Term term) {
  if (term.Is(Symbol::kFloat, 2)) return std::bit_cast<double>(UnboxBits(term));
  return std::nullopt;
}

}  // namespace holt
