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
  left = state.heap().HeadNormal(left);
  right = state.heap().HeadNormal(right);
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
  return occurs_check ? state.Equate(left, right) : EquateWithoutOccursCheck(state, left, right);
}

// In the three that follow, `structure` is the header and the operands of a kUnifyStructure.

// The general case: the structure is built, and left to the unifier.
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

// The WAM's write mode. The new variables take the level of `variable`, so only a repeated one
// needs a check.
[[gnu::always_inline]] inline bool BuildStructure(MachineState& state, const CodeWord* structure,
                                                  Term variable, Registers registers,
                                                  bool occurs_check) {
  Heap& heap = state.heap();
  const size_t count = structure->term.header_arity();
  const Level level = variable.cell().level();
  Term* node = heap.Allocate(count + 1);
  Summary summary = 0;
  for (size_t i = 1; i <= count; ++i) {
    const Operand& operand = structure[i].operand;
    if (operand.is_first_occurrence()) {
      registers[operand.receiver()] = node[i] =
          heap.NewVariable(Term::Unbound(level, operand.family()));
      summary |= kOpen;
      continue;
    }
    node[i] = Dereference(operand.Value(registers));
    const Summary part = node[i].summary();
    summary |= part;
    if ((part & (kOpen | kHasParameter)) == 0) continue;
    if (!occurs_check && level == state.branch().level) continue;
    state.unifier().set_scope(state.branch().level);
    const bool admitted = node[i].is_variable()
                              ? node[i] != variable && node[i].cell().level() <= level
                              : state.unifier().Admits(variable, node[i]);
    if (!admitted) return UnifyBuiltStructure(state, structure, variable, registers);
  }
  *node = Term::FromBits(structure->term.bits() | summary);
  return state.unifier().Bind(variable, Term::FromPointer(node, Term::kNodeTag));
}

[[gnu::always_inline]] inline bool UnifyStructure(MachineState& state, const CodeWord* structure,
                                                  Term subject, Registers registers,
                                                  bool occurs_check) {
  subject = state.heap().HeadNormal(subject);
  if (subject.is_variable())
    return BuildStructure(state, structure, subject, registers, occurs_check);
  if (!subject.is_node() || subject.bare_header() != structure->term) {
    return (subject.is_flex() || subject.is_lambda()) &&
           UnifyBuiltStructure(state, structure, subject, registers);
  }
  const Term* arguments = subject.pointer();
  for (size_t i = 1, count = structure->term.header_arity(); i <= count; ++i) {
    const Operand& operand = structure[i].operand;
    if (operand.is_first_occurrence()) {
      registers[operand.receiver()] = arguments[i];
    } else if (!EquateInHead(state, operand.Value(registers), arguments[i], occurs_check)) {
      return false;
    }
  }
  return true;
}

}  // namespace holt
