// Whether postponed equations have a solution: a bounded form of Huet's pre-unification.
//
// An answer may carry its equations as conditions. A cut may not: it throws other proofs away on
// the strength of this one, so this one must be a proof.
#pragma once

#include "unify/unifier.h"

namespace holt {

enum class Solvability { kSolvable, kUnsolvable, kUnknown };

// Binds nothing. Requires that no equation waits to be woken.
//
// Terms have no types here, so only steps that are well typed at any types are taken: a variable
// may ignore its arguments, imitate the other side's head, or project onto an argument that has
// that head, under its lambdas if it has any. Where another projection might have helped, or the
// bound is reached, it cannot tell.
Solvability DecidePostponed(Unifier& unifier);

}  // namespace holt
