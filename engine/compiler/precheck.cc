#include "engine/compiler/precheck.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "engine/formula.h"
#include "index/keys.h"

namespace holt {
namespace {

// These bound the work of a precheck, and so the registers that it needs.
constexpr size_t kMostGoals = 8;
constexpr size_t kWidest = 64;
constexpr int kDeepest = 4;

// Not `uvar`, which is a pattern for an input.
bool IsAtomic(Term term) { return !term.has_arguments() && PrincipalKey(term) != kNoKey; }

// Of a clause whose tests are followed by `rest`.
Outcome OutcomeOf(std::span<const Action> rest) {
  if (rest.empty()) return Outcome::kSucceeds;
  if (rest[0].kind != Action::Kind::kCut) return Outcome::kMoreToDo;
  if (rest.size() == 1) return Outcome::kCutsAndSucceeds;
  return rest[1].kind == Action::Kind::kFail ? Outcome::kCutsAndFails : Outcome::kMoreToDo;
}

class PrecheckCompiler {
 public:
  // A slot is read only at its first occurrence, which is where the clause takes its value. Its
  // equation with another may be postponed.
  PrecheckCompiler(Code& code, const Primitives& primitives, Flattener& flattener, Terms patterns)
      : code_(code),
        primitives_(primitives),
        flattener_(flattener),
        next_(static_cast<Register>(patterns.size())) {
    for (uint32_t i = 0; i < patterns.size(); ++i) {
      CountOccurrences(patterns[i]);
      if (!Locates(patterns[i])) continue;
      operands_.emplace(patterns[i], Operand::In(Register{i}));
      Survey(patterns[i], 0);
    }
  }

  Opening Compile(Terms patterns, std::span<const Action> actions) {
    const CodeAddress start = last_test_end_ = code_.end();
    // The index is enough for a fact with constants.
    exact_ = std::ranges::all_of(patterns, [&](Term pattern) {
      return pattern.is_slot() || (IsAtomic(pattern) && !actions.empty());
    });
    for (size_t goals = 0; !actions.empty() && goals < kMostGoals && CompileAction(actions[0]);
         ++goals) {
      actions = actions.subspan(1);
    }
    const Outcome outcome = exact_ ? OutcomeOf(actions) : Outcome::kMoreToDo;
    if (outcome == Outcome::kMoreToDo) {
      code_.Truncate(last_test_end_);
    } else {
      CompileHead(patterns);
    }
    if (code_.end() == start) return {CodeAddress::kNone, outcome};
    code_.Emit({.instruction = {Opcode::kProceed}});
    return {start, outcome};
  }

 private:
  void CompileHead(Terms patterns) {
    for (uint32_t i = 0; i < patterns.size(); ++i) {
      const Operand argument = Operand::In(Register{i});
      const Operand wanted = Calculate(patterns[i]);
      if (wanted.spelling() != argument.spelling()) {
        code_.EmitBinary(Opcode::kEquate, wanted, argument);
      }
    }
  }

  void CountOccurrences(Term term) {
    flattener_.ForEachSlot(term, [&](Term slot) { ++occurrences_[slot]; });
  }
  bool Locates(Term part) const {
    return part.is_slot() ? occurrences_.at(part) == 1 : !IsKnown(part);
  }

  // Notes where the parts of a rigid pattern are.
  void Survey(Term pattern, int depth) {
    const bool rigid = pattern.is_node() && (IsNamedAtom(pattern) || pattern.Is(Symbol::kCons, 2));
    if (!rigid || pattern.is_interned_ground() || depth == kDeepest) return;
    for (uint16_t i = 0; i < std::min(pattern.arity(), kWidest); ++i) {
      const Term part = pattern.argument(i);
      if (Locates(part)) {
        parents_[part] = {pattern, i};
        Survey(part, depth + 1);
      }
    }
  }

  bool IsKnown(Term part) const { return operands_.contains(part) || parents_.contains(part); }
  Register NewRegister() { return std::exchange(next_, After(next_)); }

  // Of a part of the head, or of a slot that has been given a value.
  Operand Fetch(Term part) {
    if (const auto found = operands_.find(part); found != operands_.end()) return found->second;
    const auto [parent, position] = parents_.at(part);
    const Operand node = Fetch(parent);
    const Register name = NewRegister();
    code_.Emit({.instruction = {Opcode::kTake, Variant::kPlain, position, name}});
    code_.Emit({.operand = node});
    code_.Emit(
        {.operand = Operand::Ground(Term::SmallInteger(static_cast<int64_t>(parent.functor())))});
    return operands_.emplace(part, Operand::In(name)).first->second;
  }

  // Of an expression, or of a constant.
  Operand Calculate(Term term) {
    if (IsAtomic(term)) return Operand::Ground(term);
    const auto register_of = [&](Term slot) { return Register{Fetch(slot).spelling().slot()}; };
    return primitives_.Compile(term, {code_, register_of, [&] { return NewRegister(); }});
  }

  bool IsLeaf(Term term) const { return term.is_slot() ? IsKnown(term) : IsAtomic(term); }

  // Returns whether later actions may be looked at.
  bool CompileAction(const Action& action) {
    const bool negated = action.kind == Action::Kind::kBranch && FormOf(action.term) == Form::kNot;
    if (!negated && action.kind != Action::Kind::kCall) return false;
    const std::optional<PrimitiveGoal> goal = primitives_.Read(
        negated ? action.term.argument(0) : action.term, [&](Term slot) { return IsKnown(slot); });
    if (!goal) return false;
    const auto [opcode, left, right] = *goal;
    if (opcode == Opcode::kLess || opcode == Opcode::kAtMost) {
      const Opcode opposite = opcode == Opcode::kLess ? Opcode::kAtMost : Opcode::kLess;
      negated ? EmitTest(opposite, right, left) : EmitTest(opcode, left, right);
      return true;
    }
    if (opcode == Opcode::kGive && left.is_slot() && !negated) {
      // The sum stops the precheck unless the value is a small integer.
      const Operand value = Calculate(right);
      const Register name = NewRegister();
      code_.EmitBinary(Opcode::kAdd, value, Operand::Ground(Term::SmallInteger(0)), name);
      if (++occurrences_[left] == 1) {
        operands_.emplace(left, Operand::In(name));
      } else {
        exact_ = false;
      }
      return true;
    }
    if (opcode == Opcode::kGive) {
      // Of a leaf, only the built-in can tell whether it is an expression.
      if (!IsLeaf(left) || !right.is_node()) return false;
    } else if (!IsLeaf(left) || !IsLeaf(right)) {
      exact_ = false;
      CountOccurrences(action.term);
      return !negated;  // An equation has no effect that outlasts failure.
    }
    EmitTest(negated ? Opcode::kDiffer : Opcode::kEquate, left, right);
    return true;
  }

  void EmitTest(Opcode opcode, Term left, Term right) {
    const Operand first = Calculate(left);
    const Operand second = Calculate(right);
    code_.EmitBinary(opcode, first, second);
    last_test_end_ = code_.end();
  }

  Code& code_;
  const Primitives& primitives_;
  Flattener& flattener_;
  Register next_;
  CodeAddress last_test_end_ = CodeAddress::kNone;
  bool exact_ = false;  // Whether the head and the goals so far hold whenever the precheck does.
  absl::flat_hash_map<Term, size_t> occurrences_;  // Of each slot, so far.
  absl::flat_hash_map<Term, Operand> operands_;
  absl::flat_hash_map<Term, std::pair<Term, uint16_t>> parents_;  // The node and the position.
};

}  // namespace

Opening CompilePrecheck(Code& code, const Primitives& primitives, Flattener& flattener,
                        Terms patterns, std::span<const Action> actions) {
  // Most clauses neither start with a test nor have a flat head, and need no closer look.
  const bool flat = std::ranges::none_of(patterns, &Term::has_arguments);
  const bool may_test =
      !actions.empty() && (actions[0].kind == Action::Kind::kBranch ||
                           (actions[0].kind == Action::Kind::kCall &&
                            primitives.Read(actions[0].term, [](Term) { return true; })));
  const bool may_end = flat && (actions.empty() ? std::ranges::all_of(patterns, &Term::is_slot)
                                                : actions[0].kind == Action::Kind::kCut);
  if (patterns.size() > kWidest || (!may_test && !may_end)) return {};
  return PrecheckCompiler(code, primitives, flattener, patterns).Compile(patterns, actions);
}

}  // namespace holt
