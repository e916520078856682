// The alternatives of the cut paper's stack semantics.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "engine/machine/branch.h"
#include "term/term.h"
#include "term/trail.h"

namespace holt {

// `count` saved terms follow it on the choice stack.
struct Choice {
  enum class Kind : uint32_t {
    kBottom,
    kClauses,      // Saves the arguments. Its payload is the next ClauseHandle*.
    kAssumptions,  // Saves the arguments, then the next assumption to try. Payload: the Predicate*.
    kBranch,       // The second branch of an interpreted kOr, kNot or kIf; saves that goal.
    kFindAll,      // The end of a findall; saves that goal.
    kGuard,        // A constraint rule does not apply; saves the state of its round.
    kTraced,       // Reports a failure; saves the atom.
    // The TableHook's; see table/scheduling/scheduler.h.
    kGenerator,
    kConsumer,
    kResumed,
  };

  Choice* previous;
  Term* heap_top;
  Trail::Entry* trail_top;
  SavedBranch branch;
  Kind kind;
  uint32_t count;
  alignas(Term) std::byte storage[16];

  // What the owner of this kind of choice keeps in it, other than heap terms.
  template <typename Payload>
  Payload& payload() {
    // NOLINTNEXTLINE(bugprone-sizeof-expression): a payload may be a pointer.
    static_assert(sizeof(Payload) <= sizeof(storage) && std::is_trivially_copyable_v<Payload>);
    return *reinterpret_cast<Payload*>(storage);
  }
  std::span<Term> saved() { return {reinterpret_cast<Term*>(this + 1), count}; }
  Term* end() { return saved().data() + count; }
};

// The barrier of a cut that was copied with its consumer, and so has nothing to return to.
inline constexpr Term kLostBarrier = Term::Barrier(0);

}  // namespace holt
