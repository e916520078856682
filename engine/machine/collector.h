// Frees what a long deterministic run leaves behind.
#pragma once

#include <span>

#include "engine/machine/choice.h"
#include "term/heap.h"
#include "term/trail.h"

namespace holt {

// Slides the live words of `heap` down. That keeps their order, which backtracking and the trail
// rely on. Updates `roots`, the trail, and the choices from `newest` down, which are roots too.
void CollectGarbage(Heap& heap, Trail& trail, Choice* newest, std::span<Term* const> roots);

}  // namespace holt
