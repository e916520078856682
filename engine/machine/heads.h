// What the instructions for heads do, apart from Matcher. Each returns whether the test holds.
#pragma once

#include <cstddef>
#include <utility>

#include "engine/compiler/code.h"
#include "engine/machine/arithmetic.h"
#include "engine/machine/state.h"

namespace holt {

// Only a variable that sees every parameter can do without the scope check too.
[[gnu::noinline]] inline bool EquateWithoutOccursCheck(MachineState& state, Term left, Term right) {
  state.heap().HeadNormal(left, right);
  if (right.is_variable()) std::swap(left, right);
  if (left.is_variable() && right.is_node() && left.cell().level() == state.branch().level) {
    return state.unifier().Bind(left, right);
  }
  return state.Equate(left, right);
}

[[gnu::always_inline]] inline bool EquateInHead(MachineState& state, Term left, Term right,
                                                bool occurs_check) {
  left = Dereference(left);
  right = Dereference(right);
  if (left == right) return true;
  if (AreAtomic(left, right)) return false;
  if (left.is_small_integer() && right.is_variable()) return state.unifier().Bind(right, left);
  if (right.is_small_integer() && left.is_variable()) return state.unifier().Bind(left, right);
  return occurs_check ? state.Equate(left, right) : EquateWithoutOccursCheck(state, left, right);
}

// The general case of kUnifyStructure: `structure`, its header and operands, is built and left to
// the unifier.
[[gnu::noinline]] inline bool UnifyBuiltStructure(MachineState& state, const CodeWord* structure,
                                                  Term subject, Registers registers) {
  Heap& heap = state.heap();
  const size_t count = structure->term.header_arity();
  Term* node = heap.Allocate(count + 1);
  *node = Term::FromBits(structure->term.bits() | kOpen);
  for (size_t i = 1; i <= count; ++i) {
    const Operand& operand = structure[i].operand;
    if (operand.is_first_occurrence()) {
      registers[operand.receiver()] = node[i] =
          heap.NewVariable(Term::Unbound(state.branch().level, operand.family()));
    } else {
      node[i] = operand.Value(registers);
    }
  }
  return state.Equate(subject, Term::FromPointer(node, Term::kNodeTag));
}

// The next two take the instruction, and are also compiled for a fixed arity, which unrolls them.
inline constexpr size_t kAnyArity = 0;

// The WAM's write mode. The new variables take the level of `variable`, so only a repeated one
// needs a check.
template <size_t kArity>
[[gnu::always_inline]] inline bool BuildStructure(MachineState& state, const CodeWord* pc,
                                                  Term variable, Registers registers) {
  Heap& heap = state.heap();
  const CodeWord* structure = pc + 1;
  const size_t count = kArity == kAnyArity ? pc->instruction.count : kArity;
  const Level level = variable.cell().level();
  Term* node = heap.Allocate(count + 1);
  Summary summary = 0;
#pragma GCC unroll 2
  for (size_t i = 1; i <= count; ++i) {
    const Operand operand = structure[i].operand;
    if (operand.is_first_occurrence()) {
      registers[operand.receiver()] = node[i] =
          heap.NewVariable(Term::Unbound(level, operand.family()));
      summary |= kOpen;
      continue;
    }
    node[i] = Dereference(operand.Value(registers));
    if (node[i].is_small_integer()) continue;
    const Summary part = node[i].summary();
    summary |= part;
    if ((part & (kOpen | kHasParameter)) == 0) continue;
    if (!pc->instruction.plain() && level == state.branch().level) continue;
    state.unifier().set_scope(state.branch().level);
    const bool admitted = node[i].is_variable()
                              ? node[i] != variable && node[i].cell().level() <= level
                              : state.unifier().Admits(variable, node[i]);
    if (!admitted) return UnifyBuiltStructure(state, structure, variable, registers);
  }
  *node = Term::FromBits(structure->term.bits() | summary);
  return state.unifier().Bind(variable, Term::FromPointer(node, Term::kNodeTag));
}

template <size_t kArity>
[[gnu::always_inline]] inline bool UnifyStructure(MachineState& state, const CodeWord* pc,
                                                  Registers registers) {
  const CodeWord* structure = pc + 1;
  const Term subject = state.heap().HeadNormal(registers[pc->instruction.target]);
  if (subject.is_variable()) return BuildStructure<kArity>(state, pc, subject, registers);
  if (!subject.is_node() || subject.bare_header() != structure->term) {
    return (subject.is_flex() || subject.is_lambda()) &&
           UnifyBuiltStructure(state, structure, subject, registers);
  }
  const Term* arguments = subject.pointer();
  const size_t count = kArity == kAnyArity ? pc->instruction.count : kArity;
#pragma GCC unroll 2
  for (size_t i = 1; i <= count; ++i) {
    const Operand operand = structure[i].operand;
    if (operand.is_first_occurrence()) [[likely]] {
      registers[operand.receiver()] = arguments[i];
    } else if (!EquateInHead(state, operand.Value(registers), arguments[i],
                             pc->instruction.plain())) {
      return false;
    }
  }
  return true;
}

}  // namespace holt
