// A cut, a negation or a findall acts on a proof, so the proof may not be merely conditional.
#pragma once

#include "engine/program.h"
#include "unify/unifier.h"

namespace holt {

// Whether the postponed equations have a solution. Throws Error(kRuntime) if that cannot be told.
// Binds nothing. Requires that no equation waits to be woken.
[[nodiscard]] bool MayCommit(Program& program, Unifier& unifier);

}  // namespace holt
