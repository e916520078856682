// The SLR(1) automaton of a skeleton (DeRemer, "Simple LR(k) grammars"), built as an input reaches
// its states. It keeps every action of a conflict, so no derivation is lost. It leaves out only
// operators that no operand in the state could have.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "grammar/follow.h"
#include "grammar/guide/skeleton.h"

namespace holt::grammar {

enum class StateId : uint32_t { kStart };

struct Action {
  enum class Kind : uint8_t { kUnknown, kError, kShift, kReduce, kConflict };
  Kind kind = Kind::kUnknown;
  uint32_t number = 0;

  StateId state() const { return StateId{number}; }
  ProductionId production() const { return ProductionId{number}; }
};

// Shifting kEnd accepts the input.
class Automaton {
 public:
  Automaton(const Grammar& grammar, const Skeleton& skeleton, const NextTokens& next,
            NonterminalId start);

  // For a token, what to do when it comes next. For any other symbol, a kShift to the state after
  // it. Never kUnknown, but kError once the table is too large.
  Action At(StateId state, SymbolId symbol) {
    const Action action = table_[Number(state) * width_ + Number(symbol)];
    return action.kind != Action::Kind::kUnknown ? action : Fill(state, symbol);
  }
  // Shifts and reductions. Valid until the next At.
  std::span<const Action> Choices(Action conflict) const { return conflicts_[conflict.number]; }
  // Whether a kError may stand for a state that there was no room for.
  bool overflowed() const { return overflowed_; }

 private:
  struct DottedRule {
    ProductionId production;
    uint32_t dot;
    friend bool operator<(DottedRule left, DottedRule right) {
      return std::pair(left.production, left.dot) < std::pair(right.production, right.dot);
    }
  };
  using DottedRules = std::vector<DottedRule>;
  // The goal `start kEnd`.
  static constexpr ProductionId kGoal{UINT32_MAX};

  Action Fill(StateId state, SymbolId symbol);
  std::span<const SymbolId> BodyOf(ProductionId production) const;
  bool MayReduce(const Production& production, TokenKind next) const;
  Action ShiftTo(DottedRules kernel);
  DottedRules Closure(DottedRules rules) const;

  const Grammar& grammar_;
  const Skeleton& skeleton_;
  const NextTokens& next_;
  const std::vector<SymbolId> goal_;
  const size_t width_;
  std::vector<Action> table_;  // By state and symbol.
  std::vector<std::vector<Action>> conflicts_;
  IdVector<StateId, DottedRules> closures_;
  std::map<DottedRules, StateId> states_;  // By kernel.
  bool overflowed_ = false;
};

}  // namespace holt::grammar
