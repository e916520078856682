#include "grammar/guide/automaton.h"

#include <algorithm>

#include "grammar/lookahead.h"

namespace holt::grammar {

Automaton::Automaton(const Grammar& grammar, const Skeleton& skeleton, const NextTokens& next,
                     NonterminalId start)
    : grammar_(grammar),
      skeleton_(skeleton),
      next_(next),
      goal_{skeleton.SymbolOf(start), SymbolId{Number(TokenKind::kEnd)}},
      width_(skeleton.symbol_count()) {
  ShiftTo({{kGoal, 0}});
}

std::span<const SymbolId> Automaton::BodyOf(ProductionId production) const {
  return production == kGoal ? goal_ : skeleton_.productions()[production].body;
}

bool Automaton::MayReduce(const Production& production, TokenKind next) const {
  for (const Production::Guard& guard : production.guards) {
    if (guard.offset == production.body.size() &&
        IsForbidden(next, guard.item->forbidden, grammar_.lexicon)) {
      return false;
    }
  }
  const Precedence spine = production.op.right.call != nullptr ? production.op.precedence : kClosed;
  const TokenSet& follow = production.choice != nullptr
                               ? next_.Follow(*production.choice)
                               : next_.Follow(grammar_.rules[production.rule].nonterminal, spine);
  return follow.MayHold(next, grammar_.lexicon);
}

Action Automaton::Fill(StateId state, SymbolId symbol) {
  const bool is_token = skeleton_.IsToken(symbol);
  const TokenKind kind{Number(symbol)};
  const SymbolId also = is_token ? SymbolId{Number(grammar_.lexicon.Also(kind))} : symbol;
  std::vector<Action> actions;
  DottedRules kernel;
  for (const auto [production, dot] : closures_[state]) {
    const std::span<const SymbolId> body = BodyOf(production);
    if (dot < body.size()) {
      if (body[dot] == symbol || body[dot] == also) kernel.push_back({production, dot + 1});
    } else if (is_token && production != kGoal &&
               MayReduce(skeleton_.productions()[production], kind)) {
      actions.push_back({Action::Kind::kReduce, Number(production)});
    }
  }
  if (!kernel.empty()) actions.push_back(ShiftTo(std::move(kernel)));
  Action action = {Action::Kind::kError};
  if (actions.size() == 1) action = actions[0];
  if (actions.size() > 1 && !overflowed_) {
    action = {Action::Kind::kConflict, static_cast<uint32_t>(conflicts_.size())};
    conflicts_.push_back(std::move(actions));
  }
  return table_[Number(state) * width_ + Number(symbol)] = action;
}

Action Automaton::ShiftTo(DottedRules kernel) {
  std::sort(kernel.begin(), kernel.end());
  if (const auto known = states_.find(kernel); known != states_.end()) {
    return {Action::Kind::kShift, Number(known->second)};
  }
  constexpr size_t kMostActions = size_t{1} << 22;
  overflowed_ = overflowed_ || table_.size() > kMostActions;
  if (overflowed_) return {Action::Kind::kError};
  const StateId state = closures_.next_id();
  closures_.push_back(Closure(kernel));
  table_.resize(table_.size() + width_);
  states_.emplace(std::move(kernel), state);
  return {Action::Kind::kShift, Number(state)};
}

Automaton::DottedRules Automaton::Closure(DottedRules rules) const {
  // For each symbol that is predicted, the loosest operator that may be on its left spine.
  absl::flat_hash_map<SymbolId, Precedence> least;
  for (size_t i = 0; i < rules.size(); ++i) {
    const auto [id, dot] = rules[i];
    const std::span<const SymbolId> body = BodyOf(id);
    if (dot == body.size() || skeleton_.IsToken(body[dot])) continue;
    const Operator op = id == kGoal ? Operator() : skeleton_.productions()[id].op;
    // A left operand has the bound of its rule, which has been predicted already.
    if (dot == 0 && op.left.call != nullptr) continue;
    const Precedence wanted =
        dot + 1 == body.size() && op.right.call != nullptr ? op.right.least : 0;
    const auto [entry, is_new] = least.try_emplace(body[dot], kClosed);
    for (const ProductionId alternative : skeleton_.ProductionsOf(body[dot])) {
      const Operator& other = skeleton_.productions()[alternative].op;
      const bool joins = other.left.call == nullptr
                             ? is_new
                             : wanted <= other.precedence && other.precedence < entry->second;
      if (joins) rules.push_back({alternative, 0});
    }
    entry->second = std::min(entry->second, wanted);
  }
  return rules;
}

}  // namespace holt::grammar
