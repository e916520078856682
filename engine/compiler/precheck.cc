#include "engine/compiler/precheck.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "engine/formula.h"

namespace holt {
namespace {

// These bound the work of a precheck, and so the registers that it needs.
constexpr size_t kMostGoals = 8;
constexpr size_t kWidest = 64;
constexpr int kDeepest = 4;

class PrecheckCompiler {
 public:
  PrecheckCompiler(Code& code, const Primitives& primitives, Terms patterns)
      : code_(code), primitives_(primitives), next_(static_cast<Register>(patterns.size())) {
    for (uint32_t i = 0; i < patterns.size(); ++i) {
      if (operands_.emplace(patterns[i], Operand::In(Register{i})).second) Survey(patterns[i], 0);
    }
  }

  CodeAddress Compile(std::span<const Action> actions) {
    const CodeAddress start = code_.end();
    last_test_end_ = start;
    for (const Action& action : actions) {
      if (!CompileAction(action)) break;
    }
    code_.Truncate(last_test_end_);
    if (last_test_end_ == start) return CodeAddress::kNone;
    code_.Emit({.instruction = {Opcode::kProceed}});
    return start;
  }

 private:
  // Notes where the parts of a rigid pattern are.
  void Survey(Term pattern, int depth) {
    const bool rigid = pattern.is_node() && (IsNamedAtom(pattern) || pattern.Is(Symbol::kCons, 2));
    if (!rigid || pattern.is_interned_ground() || depth == kDeepest) return;
    for (uint16_t i = 0; i < std::min(pattern.arity(), kWidest); ++i) {
      const Term part = pattern.argument(i);
      if (!IsKnown(part)) {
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
    if (term.is_constant()) return Operand::Ground(term);
    const auto register_of = [&](Term slot) { return Register{Fetch(slot).spelling().slot()}; };
    return primitives_.Compile(term, {code_, register_of, [&] { return NewRegister(); }});
  }

  bool IsLeaf(Term term) const {
    return term.is_slot() ? IsKnown(term) : term.is_small_integer() || term.is_constant();
  }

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
      operands_.insert_or_assign(left, Operand::In(name));
      return true;
    }
    if (opcode == Opcode::kGive) {
      // Of a leaf, only the built-in can tell whether it is an expression.
      if (!IsLeaf(left) || !right.is_node()) return false;
    } else if (!IsLeaf(left) || !IsLeaf(right)) {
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
  Register next_;
  CodeAddress last_test_end_ = CodeAddress::kNone;
  absl::flat_hash_map<Term, Operand> operands_;
  absl::flat_hash_map<Term, std::pair<Term, uint16_t>> parents_;  // The node and the position.
};

}  // namespace

CodeAddress CompilePrecheck(Code& code, const Primitives& primitives, Terms patterns,
                            std::span<const Action> actions) {
  if (actions.empty() || patterns.size() > kWidest) return CodeAddress::kNone;
  // Most clauses start with no test, and their heads need not be looked at.
  const Action& first = actions[0];
  if (first.kind != Action::Kind::kBranch &&
      (first.kind != Action::Kind::kCall ||
       !primitives.Read(first.term, [](Term) { return true; }))) {
    return CodeAddress::kNone;
  }
  return PrecheckCompiler(code, primitives, patterns)
      .Compile(actions.first(std::min(actions.size(), kMostGoals)));
}

}  // namespace holt
