// Holds the trees of the front end. They are freed together, so no destructor recurses.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <string_view>
#include <type_traits>
#include <vector>

namespace holt::lprolog {

class Pool {
 public:
  Pool() = default;
  ~Pool();
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;

  template <typename T>
  T* New(const T& value) {
    return std::construct_at(Allocate<T>(1), value);
  }
  template <typename T>
  std::span<T> Array(size_t count) {
    T* items = Allocate<T>(count);
    std::uninitialized_value_construct_n(items, count);
    return {items, count};
  }
  template <typename T>
  std::span<T> Copy(std::span<const T> items) {
    T* copy = Allocate<T>(items.size());
    std::uninitialized_copy(items.begin(), items.end(), copy);
    return {copy, items.size()};
  }
  std::string_view Text(std::string_view text) {
    return {Copy(std::span<const char>(text)).data(), text.size()};
  }

 private:
  static constexpr size_t kAlignment = 8;

  template <typename T>
  T* Allocate(size_t count) {
    static_assert(std::is_trivially_destructible_v<T> && alignof(T) <= kAlignment);
    const size_t bytes = (sizeof(std::array<T, 1>) * count + kAlignment - 1) & ~(kAlignment - 1);
    if (bytes > free_.size()) Grow(bytes);
    T* items = reinterpret_cast<T*>(free_.data());
    free_ = free_.subspan(bytes);
    return items;
  }
  void Grow(size_t bytes);

  std::span<std::byte> free_;
  std::vector<void*> blocks_;
  size_t next_block_bytes_ = size_t{32} << 10;
};

}  // namespace holt::lprolog
