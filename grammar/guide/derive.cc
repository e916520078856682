#include "grammar/guide/derive.h"

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "grammar/lookahead.h"

namespace holt::grammar {
namespace {

// A symbol on the stack.
struct Frame {
  StateId state = StateId::kStart;  // After it.
  uint32_t from = 0;
  Precedence left_spine = kClosed;
  Precedence right_spine = kClosed;
  Term derivation;
};

class Deriver {
 public:
  Deriver(const Grammar& grammar, const Skeleton& skeleton, Automaton& automaton,
          const Input& input, Arena& arena, Limits& limits)
      : lexicon_(grammar.lexicon),
        productions_(skeleton.productions()),
        automaton_(automaton),
        input_(input),
        tokens_(input.tokens()),
        arena_(arena),
        limits_(limits),
        trial_budget_(kTrialStepsPerToken * tokens_.size() + kTrialSteps) {}

  Term Run() {
    // A cycle could make reductions go on for ever, without taking the stack any lower.
    const size_t most_idle_steps = 4 * productions_.size() + 64;
    size_t idle_steps = 0;
    size_t lowest = 0;
    for (uint32_t position = 0; idle_steps < most_idle_steps;) {
      Action action = ActionAt(stack_.back().state, position);
      if (action.kind == Action::Kind::kConflict) action = Decide(action, position);
      if (action.kind == Action::Kind::kError) break;
      if (action.kind == Action::Kind::kShift) {
        if (tokens_[position].kind == TokenKind::kEnd)
          return automaton_.overflowed() ? Term() : stack_.back().derivation;
        limits_.Poll();
        stack_.push_back({action.state(), position++});
        lowest = SIZE_MAX;
        continue;
      }
      const Production& production = productions_[action.production()];
      const size_t height = stack_.size() - production.body.size();
      const std::span<const Frame> parts = std::span(stack_).subspan(height);
      Frame frame;
      if (!Reduce(production, stack_[height - 1].state, parts, position, frame)) break;
      frame.derivation = Build(production, parts, position);
      stack_.resize(height + 1);
      stack_.back() = frame;
      idle_steps = height < lowest ? 0 : idle_steps + 1;
      lowest = std::min(lowest, height);
    }
    return {};
  }

 private:
  static constexpr size_t kTrialSteps = 1 << 14;
  static constexpr size_t kTrialStepsPerToken = 32;

  // A stack that is only being tried: the first `height` frames of the real one, and a list on top.
  enum class LinkId : uint32_t { kNone = UINT32_MAX };
  struct Link {
    Frame frame;
    LinkId below;
  };
  struct Trial {
    size_t height;
    LinkId top;
    uint32_t position;
    Action action;  // The next to take.
  };

  Action ActionAt(StateId state, uint32_t position) {
    return automaton_.At(state, SymbolId{Number(tokens_[position].kind)});
  }

  static uint32_t PositionAt(uint32_t offset, std::span<const Frame> parts, uint32_t end) {
    return offset < parts.size() ? parts[offset].from : end;
  }

  // Makes the frame for `parts`, which end at `end`. Returns false if a `not` or a precedence
  // forbids it.
  [[gnu::always_inline]] bool Reduce(const Production& production, StateId below,
                                     std::span<const Frame> parts, uint32_t end, Frame& frame) {
    for (const Production::Guard& guard : production.guards) {
      const TokenKind next = tokens_[PositionAt(guard.offset, parts, end)].kind;
      if (IsForbidden(next, guard.item->forbidden, lexicon_)) return false;
    }
    const Operator& op = production.op;
    if (op.left.call != nullptr) {
      if (parts.front().right_spine < op.left.least) return false;
      frame.left_spine = std::min(op.precedence, parts.front().left_spine);
    }
    if (op.right.call != nullptr) {
      if (parts.back().left_spine < op.right.least) return false;
      frame.right_spine = std::min(op.precedence, parts.back().right_spine);
    }
    const Action next = automaton_.At(below, production.head);
    frame.state = next.state();
    frame.from = PositionAt(0, parts, end);
    return next.kind == Action::Kind::kShift;
  }

  Term Build(const Production& production, std::span<const Frame> parts, uint32_t end) {
    using Kind = Production::Capture::Kind;
    if (production.is_transparent) return parts[production.captures[0].offset].derivation;
    if (production.captures.empty()) return Term::Constant(production.constructor);
    Term* const node = arena_.Allocate(production.captures.size() + 1);
    Term* word = node;
    *word = Term::Header(production.constructor, production.captures.size());
    for (const auto& [kind, offset, item] : production.captures) {
      *++word = kind == Kind::kDerivation ? parts[offset].derivation
                : kind == Kind::kValue    ? input_.ValueAt(parts[offset].from)
                                          : Term::SmallInteger(PositionAt(offset, parts, end));
    }
    return Term::FromPointer(node, Term::kNodeTag);
  }

  // The one action of the conflict that may lead to a parse, or kError.
  Action Decide(Action conflict, uint32_t position) {
    constexpr uint32_t kFurthest = 1024;
    const std::span<const Action> all = automaton_.Choices(conflict);
    absl::InlinedVector<Action, 4> actions(all.begin(), all.end());
    for (uint32_t distance = 1; distance <= kFurthest && trial_budget_ > 0; distance *= 2) {
      for (size_t i = 0; i < actions.size() && actions.size() > 1;) {
        if (MayReach({stack_.size(), LinkId::kNone, position, actions[i]}, position + distance)) {
          ++i;
        } else {
          actions.erase(actions.begin() + i);
        }
      }
      if (actions.size() == 1) return actions[0];
    }
    return {Action::Kind::kError};
  }

  // False only if every way on from `first` fails before `target`.
  bool MayReach(Trial first, uint32_t target) {
    links_.clear();
    trials_.assign(1, first);
    for (size_t steps = kTrialSteps + 2 * stack_.size(); !trials_.empty();
         --steps, --trial_budget_) {
      limits_.Poll();
      if (steps == 0 || trial_budget_ == 0) {
        trial_budget_ = 0;
        return true;
      }
      Trial trial = trials_.back();
      trials_.pop_back();
      Frame frame;
      if (trial.action.kind == Action::Kind::kShift) {
        if (tokens_[trial.position].kind == TokenKind::kEnd || trial.position + 1 == target)
          return true;
        frame = {trial.action.state(), trial.position++};
      } else if (!TryToReduce(trial, frame)) {
        continue;
      }
      links_.push_back({frame, std::exchange(trial.top, links_.next_id())});
      trial.action = ActionAt(frame.state, trial.position);
      if (trial.action.kind == Action::Kind::kConflict) {
        for (const Action choice : automaton_.Choices(trial.action))
          trials_.emplace_back(trial).action = choice;
      } else if (trial.action.kind != Action::Kind::kError) {
        trials_.push_back(trial);
      }
    }
    return false;
  }

  bool TryToReduce(Trial& trial, Frame& frame) {
    const Production& production = productions_[trial.action.production()];
    const auto top = [&] {
      return trial.top != LinkId::kNone ? links_[trial.top].frame : stack_[trial.height - 1];
    };
    absl::InlinedVector<Frame, 8> parts(production.body.size());
    for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
      *part = top();
      if (trial.top == LinkId::kNone) {
        --trial.height;
      } else {
        trial.top = links_[trial.top].below;
      }
    }
    return Reduce(production, top().state, parts, trial.position, frame);
  }

  const Lexicon& lexicon_;
  const IdVector<ProductionId, Production>& productions_;
  Automaton& automaton_;
  const Input& input_;
  const std::span<const Token> tokens_;
  Arena& arena_;
  Limits& limits_;
  std::vector<Frame> stack_ = {Frame()};
  IdVector<LinkId, Link> links_;
  std::vector<Trial> trials_;
  size_t trial_budget_;
};

}  // namespace

Term Derive(const Grammar& grammar, const Skeleton& skeleton, Automaton& automaton,
            const Input& input, Arena& arena, Limits& limits) {
  return Deriver(grammar, skeleton, automaton, input, arena, limits).Run();
}

}  // namespace holt::grammar
