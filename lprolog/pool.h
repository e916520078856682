// Holds the trees of the front end. They are freed together, so no destructor recurses.
#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <memory>
#include <memory_resource>
#include <span>
#include <string_view>
#include <type_traits>

namespace holt::lprolog {

class Pool {
 public:
  template <typename T>
  T* New(const T& value) {
    return Copy(std::span<const T>(&value, 1)).data();
  }
  template <typename T>
  std::span<T> Array(size_t count) {
    static_assert(std::is_trivially_destructible_v<T>);
    if (count == 0) return {};
    T* items = std::pmr::polymorphic_allocator<T>(&memory_).allocate(count);
    std::uninitialized_value_construct_n(items, count);
    return {items, count};
  }
  template <typename T>
  std::span<T> Copy(std::span<const T> items) {
    const std::span<T> copy = Array<T>(items.size());
    std::copy(items.begin(), items.end(), copy.begin());
    return copy;
  }
  std::string_view Text(std::string_view text) {
    return {Copy(std::span<const char>(text)).data(), text.size()};
  }

 private:
  std::pmr::monotonic_buffer_resource memory_{size_t{1} << 15};
};

}  // namespace holt::lprolog
