// The memory that the searches of one program take turns with, so that a small query maps none.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "support/limits.h"
#include "term/arena.h"
#include "term/heap.h"
#include "term/lazy_binders.h"
#include "unify/unifier.h"

namespace holt {

struct SearchMemory {
  // Enough for the arguments of any call.
  static constexpr size_t kLeastRegisters = kMaxArity + 1;

  explicit SearchMemory(Limits& limits)
      : heap(limits),
        choices(limits.memory()),
        table(limits.memory()),
        register_banks{Arena(limits.memory(), kLeastRegisters * sizeof(Term)),
                       Arena(limits.memory(), kLeastRegisters * sizeof(Term))} {
    ReserveRegisters(kLeastRegisters);
  }

  // The banks grow in place, so the compiler may call this while the machine runs.
  void ReserveRegisters(size_t count) {
    for (Arena& bank : register_banks) {
      bank.Allocate(count - std::min(count, bank.bytes() / sizeof(Term)));
    }
  }

  Heap heap;  // The compiler borrows the space above its top.
  Unifier unifier{heap};
  LazyBinders binders{heap, unifier.trail()};
  Arena choices;
  Arena table;
  std::array<Arena, 2> register_banks;
  bool in_use = false;
};

}  // namespace holt
