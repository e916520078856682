// The instructions that clauses compile to.
//
// Code is a run of words: an Instruction, then the words that it lists below. An operand is a
// Term::Slot, for that register, or a ground term. A call's arguments arrive in the first
// registers.
#pragma once

#include <bit>
#include <cstdint>

#include "term/term.h"

namespace holt {

enum class Opcode : uint8_t {
  // Heads. Each tests the register `target`. With kUnchecked, there is no occurs check.
  kUnify,           // An operand.
  kUnifyStructure,  // A header, and `count` operands. An Unbound one is the first occurrence of a
                    // variable, and its level names the register that receives it.
  kMatch,           // An operand, which is a pattern for an input.
  kMatchStructure,  // A header. The arguments go to `count` registers from the one in the next
                    // word.

  // Terms. Each sets the register `target`.
  kNewVariable,  // An Unbound, whose level is how far below the current one the variable lives.
  kNewNode,      // A header and `count` operands.
  kNewLambda,    // An operand.
  kNewApply,     // `count` operands, head first. With kReduce, the result is made head-normal.
  kUnpack,       // An operand, which is a node. Its argument at position `count` is taken.

  // Goals.
  kCall,  // A Predicate* and `count` operands; then the header of the continuation, its resume
          // word at level 0, and the `target` registers that it saves, which return as the first.
  kTailCall,  // A Predicate* and `count` operands.
  kBuiltin,   // A Predicate* and `count` operands.
  kProceed,
  kFail,
  kNeckCut,      // A cut before the clause's first call.
  kSaveBarrier,  // Into `target`, before the clause's first call.
  kCut,          // To the barrier in `target`.
  kEnter,  // A Parameter at level 0; one of its family, at the current level, goes to `target`.
  kLeave,
  kAssumeFact,  // A Predicate* and an operand.
  kForget,      // The newest assumption.
  kAssume,      // An operand. With kUnforeseen, the compiler has not seen what it is.
  kSaveContext,
  kRestoreContext,

  // The machine's own continuations; the comments list their registers.
  kSolve,    // A goal and its barrier.
  kCollect,  // A findall's template.
  kExit,     // The depth to return to, and the atom to trace or kNil.
  kAnswer,   // The variables of a generator's call.
  kHalt,     // The variables of the query.
};

struct Instruction {
  static constexpr uint8_t kUnchecked = 1;
  static constexpr uint8_t kReduce = 1;
  static constexpr uint8_t kUnforeseen = 1;

  Opcode opcode;
  uint8_t flags = 0;
  uint16_t count = 0;
  uint32_t target = 0;

  Term Encode() const { return Term::FromBits(std::bit_cast<uint64_t>(*this)); }
  static Instruction Decode(Term word) { return std::bit_cast<Instruction>(word.bits()); }
};

// What is left to do after a call: the goals of the cut paper's stack semantics. A continuation is
// an immutable kRecord node that holds only the variables still needed, so the collector needs no
// liveness maps, and suspending a consumer is copying a term.
struct Continuation {
  enum Field : size_t { kResume, kParent, kContext, kSaved };

  // Header bits, which a continuation inherits from its parent.
  static constexpr Summary kCutAhead = LooseBit(0);      // Also set for `not` and findall.
  static constexpr Summary kOrderMatters = LooseBit(1);  // Not set for `not`.
  static constexpr Summary kCommits = kCutAhead | kOrderMatters;

  static constexpr int kLevelBits = 28;
  static Term Resume(uint32_t code, Level level) {
    return Term::SmallInteger(static_cast<int64_t>(uint64_t{code} << kLevelBits | level));
  }
  static uint32_t CodeOf(Term resume) {
    return static_cast<uint32_t>(resume.bits() >> (kLevelBits + 3));
  }
  static Level LevelOf(Term resume) {
    return static_cast<Level>(resume.bits() >> 3) & ((1U << kLevelBits) - 1);
  }
};

// The barrier of a cut that was suspended with its consumer, and so has nothing to return to.
inline constexpr Term kLostBarrier = Term::Barrier(0);

}  // namespace holt
