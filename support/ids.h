// Typed ids. An id is an `enum class` over an unsigned integer, so it costs nothing and never
// converts to another kind of number. Its comparisons follow the order in which ids were given out.
#pragma once

#include <cstddef>
#include <type_traits>
#include <utility>
#include <vector>

#include "support/check.h"

namespace holt {

template <typename Id>
requires std::is_enum_v<Id>
constexpr std::underlying_type_t<Id> Number(Id id) {
  return static_cast<std::underlying_type_t<Id>>(id);
}

template <typename Id>
constexpr Id After(Id id) {
  return static_cast<Id>(Number(id) + 1);
}
template <typename Id>
constexpr Id Before(Id id) {
  HOLT_ASSERT(Number(id) > 0);
  return static_cast<Id>(Number(id) - 1);
}

// A sequence that only its own kind of id can index. With a std::deque, elements never move.
template <typename Id, typename Element, typename Sequence = std::vector<Element>>
class IdVector : private Sequence {
 public:
  using Sequence::back;
  using Sequence::begin;
  using Sequence::clear;
  using Sequence::emplace_back;
  using Sequence::empty;
  using Sequence::end;
  using Sequence::pop_back;
  using Sequence::push_back;
  using Sequence::resize;
  using Sequence::size;

  // The id that the next element will have.
  Id next_id() const { return static_cast<Id>(size()); }
  bool contains(Id id) const { return Number(id) < size(); }

  Element& operator[](Id id) {
    HOLT_ASSERT(contains(id));
    return Sequence::operator[](Number(id));
  }
  const Element& operator[](Id id) const {
    HOLT_ASSERT(contains(id));
    return Sequence::operator[](Number(id));
  }
  // Adds default elements as far as `id`, if it is not there yet.
  Element& Reach(Id id) {
    if (!contains(id)) resize(size_t{Number(id)} + 1);
    return (*this)[id];
  }

  size_t bytes() const { return size() * sizeof(Element); }
};

}  // namespace holt
