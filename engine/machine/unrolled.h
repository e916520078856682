// Loops over the few words of an instruction, a continuation or a choice.
#pragma once

#include <cstddef>

#include "term/term.h"

namespace holt {

// Sets to[i] to word(i) for each i below `count`, in no particular order. One jump into straight
// code takes half the instructions of a loop.
template <typename Word>
[[gnu::always_inline]] inline void FillWords(Term* to, size_t count, Word word) {
  switch (count) {
    default:
      for (size_t i = 6; i < count; ++i) {
        to[i] = word(i);
        asm("");  // As in CopyWords.
      }
      [[fallthrough]];
    case 6:
      to[5] = word(5);
      [[fallthrough]];
    case 5:
      to[4] = word(4);
      [[fallthrough]];
    case 4:
      to[3] = word(3);
      [[fallthrough]];
    case 3:
      to[2] = word(2);
      [[fallthrough]];
    case 2:
      to[1] = word(1);
      [[fallthrough]];
    case 1:
      to[0] = word(0);
      [[fallthrough]];
    case 0:
      return;
  }
}

[[gnu::always_inline]] inline void CopyUnrolled(const Term* from, size_t count, Term* to) {
  FillWords(to, count, [from](size_t i) { return from[i]; });
}

}  // namespace holt
