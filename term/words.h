// Hashing, copying and comparing the few words of a node, a call or an answer.
#pragma once

#include <cstddef>
#include <cstdint>

#include "term/term.h"

namespace holt {

inline uint64_t MixWord(uint64_t state, uint64_t word) {
  const __uint128_t product = static_cast<__uint128_t>(state ^ word) * 0x9e3779b97f4a7c15U;
  return static_cast<uint64_t>(product) ^ static_cast<uint64_t>(product >> 64);
}

inline uint32_t HashWords(uint64_t seed, const Term* words, size_t count) {
  uint64_t state = MixWord(0x2545f4914f6cdd1dU, seed);
  for (size_t i = 0; i < count; ++i) state = MixWord(state, words[i].bits());
  return static_cast<uint32_t>(state >> 32) ^ static_cast<uint32_t>(state);
}

// For so few words a loop beats memcpy.
[[gnu::always_inline]] inline void CopyWords(const Term* from, size_t count, Term* to) {
  for (size_t i = 0; i < count; ++i) {
    to[i] = from[i];
    asm("");  // Keeps the compiler from turning the loop into memcpy after all.
  }
}

inline bool SameWords(const Term* left, const Term* right, size_t count) {
  for (size_t i = 0; i < count; ++i) {
    if (left[i] != right[i]) return false;
  }
  return true;
}

}  // namespace holt
