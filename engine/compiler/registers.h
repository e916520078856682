// The compiler's account of where each variable of a clause is: in a register, inside a record that
// is in one, or not made yet. A call keeps only the variables that are used after it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/compiler/body.h"
#include "engine/compiler/code.h"
#include "engine/search_memory.h"

namespace holt {

// Variables are named by their slots, and moments by positions among the clause's actions.
class RegisterAllocator {
 public:
  RegisterAllocator(Code& code, SearchMemory& memory, Flattener& flattener)
      : code_(code), memory_(memory), flattener_(flattener) {}

  Register NewRegister();
  Register next_register() const { return next_; }
  // A new register, which holds `slot` from now on.
  Register Assign(Term slot) { return registers_[slot] = NewRegister(); }
  void Assign(Term slot, Register name) { registers_[slot] = name; }
  // Starts afresh, as after a call, with the values of these slots in the first registers.
  void Receive(Terms slots);

  bool HasValue(Term slot) const { return registers_.contains(slot) || packed_.contains(slot); }
  // Requires HasValue. May emit code that takes it out of its record.
  Register RegisterOf(Term slot);

  // Uses are noted in order, before any code is emitted for the body.
  void NoteUse(Term slot, size_t position) { last_use_[slot] = position; }
  bool IsUsed(Term slot) const { return last_use_.contains(slot); }
  // The slots, each in a register, that keep all that is used after `position`. Each call copies
  // them, which would make a long body quadratic, so when there are many this emits code that packs
  // them into records, and those into records.
  std::vector<Term> SlotsToSave(size_t position);

 private:
  Term Pack(const std::vector<Term>& members, uint32_t tier);

  Code& code_;
  SearchMemory& memory_;
  Flattener& flattener_;
  Register next_{};
  absl::flat_hash_map<Term, Register> registers_;
  absl::flat_hash_map<Term, size_t> last_use_;
  absl::flat_hash_map<Term, std::pair<Term, uint16_t>> packed_;  // The record and the position.
  absl::flat_hash_map<Term, uint32_t> tiers_;  // Of the records: 1 for those of plain slots.
  uint32_t highest_tier_ = 0;
};

}  // namespace holt
