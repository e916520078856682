// A set of the enumerators of `Flag`, each of which is one bit. It is as cheap as the bare integer.
#pragma once

#include <initializer_list>
#include <type_traits>

namespace holt {

template <typename Flag>
class Flags {
 public:
  using Bits = std::underlying_type_t<Flag>;

  constexpr Flags() = default;
  constexpr Flags(std::initializer_list<Flag> flags) {
    for (const Flag flag : flags) Add(flag);
  }
  static constexpr Flags FromBits(Bits bits) {
    Flags flags;
    flags.bits_ = bits;
    return flags;
  }

  constexpr Bits bits() const { return bits_; }
  constexpr bool empty() const { return bits_ == 0; }
  constexpr bool Has(Flag flag) const { return (bits_ & static_cast<Bits>(flag)) != 0; }
  constexpr void Add(Flag flag) { bits_ |= static_cast<Bits>(flag); }
  constexpr void Remove(Flag flag) { bits_ &= ~static_cast<Bits>(flag); }

  friend constexpr Flags operator|(Flags left, Flags right) {
    return FromBits(left.bits_ | right.bits_);
  }
  friend constexpr Flags operator&(Flags left, Flags right) {
    return FromBits(left.bits_ & right.bits_);
  }
  friend constexpr bool operator==(Flags, Flags) = default;

 private:
  Bits bits_ = 0;
};

}  // namespace holt
