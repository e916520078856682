#include "grammar/modes.h"

namespace holt::grammar {

Modes::Modes(const Grammar& grammar, const Flow& flow, bool inspect_all)
    : grammar_(grammar), flow_(flow), inspect_all_(inspect_all) {
  Intern({.role = Role::kReading});
  Intern({.role = Role::kLookahead});
  HOLT_ASSERT(modes_[kAnyLookahead].role == Role::kLookahead);
}

ModeId Modes::Intern(Mode mode) {
  const auto [entry, is_new] = ids_.emplace(mode, modes_.next_id());
  if (is_new) modes_.push_back(std::move(mode));
  return entry->second;
}

std::optional<ModeId> Modes::Derive(const Mode& caller, const Item& call) {
  const Site& site = flow_.sites[call.id];
  Mode mode = {call.nonterminal, site.in_lookahead ? Role::kLookahead : caller.role};
  const Operator& op = grammar_.rules[site.rule].op;
  if (&call == op.right.call) mode.least = op.right.least;
  if (&call == op.left.call) {
    if (op.precedence < caller.least) return std::nullopt;
    mode.least = caller.least;
  }
  if (mode.role != Role::kShape) {
    for (const ArgumentFlow& argument : site.arguments)
      mode.uses.push_back(UseOf(argument, caller));
  }
  return Intern(std::move(mode));
}

Use Modes::UseOf(const ArgumentFlow& argument, const Mode& caller) const {
  if (inspect_all_ || !argument.carried) return Use::kInspected;
  Use use = Use::kDropped;
  for (const uint32_t target : argument.targets) use = std::max(use, caller.uses[target]);
  return use;
}

}  // namespace holt::grammar
