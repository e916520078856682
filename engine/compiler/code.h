// The instructions that clauses compile to.
//
// Code is a run of CodeWords: an Instruction, then the words that it lists below. A call's
// arguments arrive in the first registers.
#pragma once

#include <cstddef>
#include <cstdint>

#include "support/check.h"
#include "support/ids.h"
#include "term/arena.h"
#include "term/term.h"

namespace holt {

struct Predicate;

enum class Register : uint32_t {};

// A bank of registers.
class Registers {
 public:
  explicit Registers(Term* bank) : bank_(bank) {}
  Term& operator[](Register name) const { return bank_[Number(name)]; }
  // Where the arguments of a call start.
  Term* data() const { return bank_; }

 private:
  Term* bank_;
};

// A register or a ground term. In kUnifyStructure it may also be the first occurrence of a
// variable.
//
// Each has a *spelling* as a term: a ground term is itself, register n is Slot(n), and a first
// occurrence is an Unbound. So the compiler can build operands with the walk that builds terms.
class Operand {
 public:
  static Operand Ground(Term term) {
    HOLT_ASSERT(term.is_interned_ground());
    return Operand(term);
  }
  static Operand In(Register name) { return Operand(Term::Slot(Number(name))); }
  static Operand FirstOccurrence(Register receiver, Symbol family) {
    return Operand(Term::Unbound(Number(receiver), family));
  }
  // The inverse of spelling().
  static Operand Spelled(Term word) { return word.is_slot() ? Operand(word) : Ground(word); }
  Term spelling() const { return word_; }

  Term Value(Registers registers) const {
    HOLT_ASSERT(!is_first_occurrence());
    // A slot is the one even spelling, and is its register's offset in bytes plus its tag.
    if ((word_.bits() & 1) != 0) [[unlikely]] {
      return word_;
    }
    const auto* bank = reinterpret_cast<const std::byte*>(registers.data());
    return *reinterpret_cast<const Term*>(bank + word_.bits() - Term::kSlotTag);
  }
  bool is_first_occurrence() const {
    return static_cast<uint8_t>(word_.bits()) == Term::Unbound(0).bits();
  }
  Register receiver() const { return Register{word_.level()}; }
  Symbol family() const { return word_.family(); }

 private:
  explicit Operand(Term word) : word_(word) {}
  Term word_;
};

enum class Opcode : uint8_t {
  // Heads. Each tests the register `target`.
  kUnify,           // An operand.
  kUnifyStructure,  // A header, and `count` operands.
  kMatch,           // An operand, which is a pattern for an input.
  kMatchStructure,  // A header, and a register from which on the `count` arguments are received.

  // Terms. Each sets the register `target`.
  kNewVariable,  // An Unbound, whose level is how far below the current one the variable lives.
  kNewNode,      // A header and `count` operands.
  kNewLambda,    // An operand.
  kNewApply,     // `count` operands, head first.
  kUnpack,       // An operand, which is a node. Its argument at position `count` is taken.

  // Primitives. Each has two operands. One that small integers decide goes on `count` words from
  // its start, which skips the call of the built-in if that comes next.
  //
  // These set the register `target`.
  kAdd,
  kSubtract,
  kMultiply,
  kQuotient,
  kRemainder,
  kMinimum,
  kMaximum,
  // These are goals.
  kLess,
  kAtMost,
  kGive,    // Unifies the first operand with the second, a value.
  kEquate,  // Unifies any two terms, and needs no built-in.
  // Only in a precheck.
  kDiffer,
  kTake,  // Argument `count` of the first operand, if the second is its functor, goes to `target`.

  // Goals.
  kCall,      // A predicate and `count` operands; then the header of the continuation, its resume
              // word at level 0, and the registers that it saves, which return as the first.
  kTailCall,  // A predicate and `count` operands.
  kBuiltin,   // A predicate and `count` operands.
  kProceed,
  kFail,
  kNeckCut,      // A cut before the clause's first call.
  kSaveBarrier,  // Into `target`, before the clause's first call.
  kCut,          // To the barrier in `target`.
  kEnter,  // A Parameter at level 0; one of its family, at the current level, goes to `target`.
  kLeave,
  kAssumeFact,  // A predicate and an operand.
  kForget,      // The newest assumption.
  kAssume,      // An operand.
  kSaveContext,
  kRestoreContext,

  // The machine's own continuations; the comments list their registers.
  kSolve,    // A goal and its barrier.
  kCollect,  // A findall's template.
  kExit,     // The depth to return to, and the atom to trace or the empty list.
  kAnswer,   // The variables of a generator's call.
  kJoined,   // What the table saved before it called the joins of a lattice.
  kRecall,   // The id and the arguments of a call that constraints interrupted.
  kFire,     // What Propagation saved before it called the guard of a rule.
  kHalt,     // The variables of the query.
};

// Each applies to the instructions named.
enum class Variant : uint8_t {
  kPlain,
  kNoOccursCheck,  // kUnify and kUnifyStructure.
  kReduce,         // kNewApply, of a term without loose indices: see LazyBinders::Apply.
  kDynamicHeads,   // kAssume: see HasStaticHeads.
  // kCall, when later goals of the clause are variables, any of which might be a cut. The first
  // `target` saved registers hold their heads: all of them, or just those that exist by now.
  kBeforeVariableGoals,
  kBeforeUnknownGoals,
};

struct Instruction {
  Opcode opcode;
  Variant variant = Variant::kPlain;
  uint16_t count = 0;
  Register target{};

  bool plain() const { return variant == Variant::kPlain; }
};

// Of an instruction with two operands, in words.
inline constexpr uint16_t kBinaryLength = 3;

// An offset in the Code. No clause starts at kNone.
enum class CodeAddress : uint32_t { kNone };

// What a clause comes to if it is nothing but its precheck, and that holds.
enum class Outcome : uint8_t {
  kMoreToDo,
  kSucceeds,
  kCutsAndSucceeds,
  kCutsAndFails,
};

// How the machine may try a clause without pushing a choice, or a continuation.
struct Opening {
  CodeAddress precheck = CodeAddress::kNone;  // See precheck.h.
  Outcome outcome = Outcome::kMoreToDo;
  // Whether only built-ins come before a kNeckCut. The arguments stay in their registers till then.
  bool cuts_early = false;
};

// The instruction before a word says which member it holds.
union CodeWord {
  Instruction instruction;
  Operand operand;
  Register name;
  Term term;
  Predicate* predicate;
  Opening opening;
};

// All the code of a program. It never moves.
class Code {
 public:
  explicit Code(EngineMemory& memory) : words_(memory) {}

  CodeAddress end() const { return static_cast<CodeAddress>(words_.top() - words_.base()); }
  void Emit(CodeWord word) { *words_.AllocateObject<CodeWord>() = word; }
  void EmitBinary(Opcode opcode, Operand left, Operand right, Register target = {}) {
    Emit({.instruction = {opcode, Variant::kPlain, kBinaryLength, target}});
    Emit({.operand = left});
    Emit({.operand = right});
  }
  // For the compiler, to finish or take back what it has just emitted.
  CodeWord* at(CodeAddress address) {
    return reinterpret_cast<CodeWord*>(words_.base()) + Number(address);
  }
  void Truncate(CodeAddress end) { words_.ResetTo(words_.base() + Number(end)); }
  const CodeWord* base() const { return reinterpret_cast<const CodeWord*>(words_.base()); }

  // Before the code of a clause come its head, its packed Step as a small integer, and its Opening.
  static Term HeadBefore(const CodeWord* clause) { return clause[-3].term; }
  static Term StepBefore(const CodeWord* clause) { return clause[-2].term; }
  static const Opening& OpeningBefore(const CodeWord* clause) { return clause[-1].opening; }

 private:
  Arena words_;
};

}  // namespace holt
