// The alternatives of the cut paper's stack semantics.
#pragma once

#include <cstdint>
#include <span>

#include "engine/predicates.h"
#include "index/assumptions.h"
#include "term/term.h"
#include "unify/trail.h"

namespace holt {

// What a branch carries besides its bindings and its postponed equations.
struct Branch {
  Term continuation;
  Context context;
  // The steps so far, newest first: a kCons list of packed Steps. kNil if none are recorded.
  Term witness = Term::Constant(Symbol::kNil);
  Level level = 0;
  // With a table: the evaluation that this branch works for. Otherwise 0.
  uint32_t owner = 0;
  uint32_t depth = 0;          // Of the call, in an observed search.
  bool reached_bound = false;  // Whether iterative deepening needed its whole depth.

  // Field by field: a wide load of fields that were just stored one at a time stalls the processor.
  void CopyFrom(const Branch& other) {
    continuation = other.continuation;
    context = other.context;
    witness = other.witness;
    level = other.level;
    owner = other.owner;
    depth = other.depth;
    reached_bound = other.reached_bound;
  }
};

// `count` saved terms follow it on the choice stack.
struct Choice {
  enum class Kind : uint32_t {
    kBottom,
    kClauses,      // Saves the arguments.
    kAssumptions,  // Saves the arguments, then the next assumption to try, or kNil.
    kGoal,         // The second branch of an interpreted kOr, kNot or kIf; saves that goal.
    kCollected,    // The end of a findall; saves its list.
    kTraced,       // Reports a failure; saves the atom.
    // The TableHook's.
    kAnswers,
    kResumed,
    kGenerator,
  };

  Choice* previous;
  Term* heap_top;
  Trail::Entry* trail_top;
  Branch branch;
  Term postponed;
  Kind kind;
  uint32_t count;
  union {
    struct {
      Predicate* predicate;
      const uint32_t* clauses;
    } call;
    struct {
      void* entry;
      uint32_t cursor;
      uint32_t limit;
    } answers;
  };

  std::span<Term> saved() { return {reinterpret_cast<Term*>(this + 1), count}; }
  Term* end() { return saved().data() + count; }
};

}  // namespace holt
