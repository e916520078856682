#include "engine/compiler/registers.h"

#include <algorithm>

#include "support/diagnostic.h"

namespace holt {
namespace {

constexpr uint16_t kPackSize = 32;
constexpr uint32_t kMostRegisters = 1 << 22;

}  // namespace

Register RegisterAllocator::NewRegister() {
  if (Number(next_) == kMostRegisters) {
    throw Error(ErrorCode::kLimit, "a clause has over four million subterms with variables");
  }
  if (Number(next_) >= SearchMemory::kLeastRegisters) memory_.ReserveRegisters(Number(next_) + 1);
  return std::exchange(next_, After(next_));
}

void RegisterAllocator::Receive(Terms slots) {
  registers_.clear();
  next_ = {};
  for (const Term slot : slots) Assign(slot);
}

Register RegisterAllocator::RegisterOf(Term slot) {
  if (const auto known = registers_.find(slot); known != registers_.end()) return known->second;
  HOLT_ASSERT(packed_.contains(slot));
  const auto [record, position] = packed_[slot];
  const Operand source = Operand::In(RegisterOf(record));
  const Register name = Assign(slot);
  code_.Emit({.instruction = {Opcode::kUnpack, Variant::kPlain, position, name}});
  code_.Emit({.operand = source});
  return name;
}

std::vector<Term> RegisterAllocator::SlotsToSave(size_t position) {
  std::vector<Term> live;
  for (const auto& [slot, name] : registers_) {
    const auto use = last_use_.find(slot);
    if (use != last_use_.end() && use->second > position && !packed_.contains(slot)) {
      live.push_back(slot);
    }
  }
  std::ranges::sort(live, {}, [&](Term slot) { return std::pair(last_use_[slot], slot.bits()); });
  for (uint32_t tier = 0; live.size() >= kPackSize && tier <= highest_tier_; ++tier) {
    std::vector<Term> rest;
    std::vector<Term> members;
    for (const Term slot : live) {
      const auto known = tiers_.find(slot);
      ((known == tiers_.end() ? 0 : known->second) == tier ? members : rest).push_back(slot);
      if (members.size() == kPackSize) rest.push_back(Pack(std::exchange(members, {}), tier + 1));
    }
    live = std::move(rest);
    live.insert(live.end(), members.begin(), members.end());
  }
  return live;
}

// Returns the slot of the record.
Term RegisterAllocator::Pack(const std::vector<Term>& members, uint32_t tier) {
  const Term record = flattener_.NewSlot({});
  code_.Emit({.instruction = {Opcode::kNewNode, Variant::kPlain, kPackSize, Assign(record)}});
  code_.Emit({.term = Term::Header(Symbol::kRecord, kPackSize)});
  size_t last_use = 0;
  for (uint16_t i = 0; i < kPackSize; ++i) {
    code_.Emit({.operand = Operand::In(registers_[members[i]])});
    packed_[members[i]] = {record, i};
    last_use = std::max(last_use, last_use_[members[i]]);
  }
  last_use_[record] = last_use;
  highest_tier_ = std::max(highest_tier_, tiers_[record] = tier);
  return record;
}

}  // namespace holt
