// What the caller of a nonterminal wants of it. The mode is an argument of each tabled call, so one
// nonterminal may have its trees shared for one caller and spelt out for another.
#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "grammar/flow.h"
#include "grammar/rules.h"

namespace holt::grammar {

enum class Use : uint8_t {
  kDropped,    // Nothing needs the value.
  kPacked,     // It only becomes part of the final tree, so it goes into the forest.
  kInspected,  // Anything else. It is in the table, and each value is another answer.
};

enum class Role : uint8_t {
  kReading,
  kLookahead,  // Within `not`. What it reads counts for no error message.
  kShape,      // Goals and arguments are left out; see translate.h.
};

struct Mode {
  NonterminalId nonterminal{};
  Role role = Role::kReading;
  Precedence least = 0;  // For the left spine.
  std::vector<Use> uses;

  bool packs() const { return std::ranges::find(uses, Use::kPacked) != uses.end(); }
  friend bool operator<(const Mode& left, const Mode& right) {
    return std::tie(left.nonterminal, left.role, left.least, left.uses) <
           std::tie(right.nonterminal, right.role, right.least, right.uses);
  }
};

enum class ModeId : uint32_t {};
// For items that need only a role.
inline constexpr ModeId kAnyReading{0};
inline constexpr ModeId kAnyLookahead{1};

class Modes {
 public:
  // With `inspect_all`, no argument of a call is dropped or packed.
  Modes(const Grammar& grammar, const Flow& flow, bool inspect_all);

  const Mode& operator[](ModeId id) const { return modes_[id]; }
  ModeId Intern(Mode mode);

  // That of the call `site`, in a rule that runs in the mode `caller`. Nothing if the call is a
  // left operand, and its operator binds too loosely for the caller.
  std::optional<ModeId> Callee(ModeId caller, ItemId site) {
    const auto [entry, is_new] = callees_.try_emplace({caller, site});
    if (is_new) entry->second = Derive(modes_[caller], grammar_.items[site]);
    return entry->second;
  }

 private:
  std::optional<ModeId> Derive(const Mode& caller, const Item& call);
  Use UseOf(const ArgumentFlow& argument, const Mode& caller) const;

  const Grammar& grammar_;
  const Flow& flow_;
  const bool inspect_all_;
  IdVector<ModeId, Mode, std::deque<Mode>> modes_;
  std::map<Mode, ModeId> ids_;
  absl::flat_hash_map<std::pair<ModeId, ItemId>, std::optional<ModeId>> callees_;
};

}  // namespace holt::grammar
