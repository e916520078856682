// Random choices that are the same for a seed under every compiler and library.
#pragma once

#include <cstdint>
#include <random>
#include <utility>
#include <vector>

namespace holt::generated {

enum class Seed : uint64_t {};

// Draw at most once among the arguments of a call or the operands of an operator, since the order
// of their evaluation is the compiler's. The elements of a braced list are evaluated in order.
class Random {
 public:
  explicit Random(Seed seed) : bits_(static_cast<uint64_t>(seed)) {}

  size_t Below(size_t bound) { return bits_() % bound; }
  size_t Between(size_t least, size_t most) { return least + Below(most - least + 1); }
  bool Percent(size_t chance) { return Below(100) < chance; }

  template <typename Element>
  Element Among(const std::vector<Element>& elements) {
    return elements[Below(elements.size())];
  }

  template <typename Element>
  void Shuffle(std::vector<Element>& elements) {
    for (size_t i = elements.size(); i > 1; --i) std::swap(elements[i - 1], elements[Below(i)]);
  }

 private:
  std::mt19937_64 bits_;
};

}  // namespace holt::generated
