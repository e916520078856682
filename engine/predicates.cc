#include "engine/predicates.h"

#include <initializer_list>
#include <utility>

#include "engine/code.h"
#include "engine/compiler.h"

namespace holt {

Predicates::Predicates(Program& program)
    : program_(program), registers_(2 * kRegisterCount), heap_(program.limits()), unifier_(heap_) {
  NewAnonymous(2).flags = Predicate::kSolver;
  const auto stub = [&](std::initializer_list<Opcode> opcodes) {
    const auto offset = static_cast<uint32_t>(code_.top() - code_.base());
    for (const Opcode opcode : opcodes) *code_.Allocate(1) = Instruction{opcode}.Encode();
    return offset;
  };
  stubs_ = {.solve = stub({Opcode::kSolve}),
            .cut = stub({Opcode::kCut, Opcode::kProceed}),
            .cut_and_fail = stub({Opcode::kCut, Opcode::kFail}),
            .collect = stub({Opcode::kCollect}),
            .exit = stub({Opcode::kExit}),
            .answer = stub({Opcode::kAnswer}),
            .halt = stub({Opcode::kHalt})};
}

Predicate& Predicates::NewAnonymous(size_t arity) {
  Predicate& predicate = predicates_.emplace_back();
  predicate.id = static_cast<uint32_t>(predicates_.size() - 1);
  predicate.arity = static_cast<uint32_t>(arity);
  return predicate;
}

Predicate& Predicates::Find(Symbol symbol, size_t arity) {
  const auto number = static_cast<size_t>(symbol);
  if (number >= by_symbol_.size()) by_symbol_.resize(number + 1);
  for (Predicate* known = by_symbol_[number]; known != nullptr; known = known->other_arity) {
    if (known->arity == arity) return *known;
  }
  Predicate& predicate = NewAnonymous(arity);
  predicate.symbol = symbol;
  predicate.other_arity = std::exchange(by_symbol_[number], &predicate);
  ApplyTraits(predicate);
  return predicate;
}

void Predicates::ApplyTraits(Predicate& predicate) {
  const PredicateTraits& traits = predicate.traits = program_.traits(predicate.symbol);
  predicate.flags =
      (predicate.flags & Predicate::kAssumed) | Predicate::kNamed | Predicate::kUnindexed;
  if (traits.tabled) predicate.flags |= Predicate::kTabled;
  if (traits.deterministic) predicate.flags |= Predicate::kDeterministic;
  if (traits.is_builtin()) predicate.flags |= Predicate::kBuiltin;
  for (Rule& rule : predicate.rules) rule.code = 0;
}

void Predicates::TraitsChanged(Symbol symbol) {
  const auto number = static_cast<size_t>(symbol);
  if (number >= by_symbol_.size()) return;
  for (Predicate* known = by_symbol_[number]; known != nullptr; known = known->other_arity) {
    ApplyTraits(*known);
  }
}

void Predicates::AddRule(Term formula, Term head, ClauseId id) {
  Predicate& predicate = Of(head);
  predicate.rules.push_back({formula, head, {Step::Kind::kClause, static_cast<uint32_t>(id)}});
  predicate.flags |= Predicate::kUnindexed;
}

void Predicates::Index(Predicate& predicate) {
  std::vector<Term> heads;
  heads.reserve(predicate.rules.size());
  for (const Rule& rule : predicate.rules) heads.push_back(rule.head);
  const auto code_of = [this, &predicate](uint32_t number) {
    Rule& rule = predicate.rules[number];
    if (rule.code == 0) rule.code = CompileRule(*this, predicate, rule);
    return rule.code;
  };
  predicate.index.emplace(std::move(heads), predicate.traits.inputs, code_of);
  predicate.flags &= ~Predicate::kUnindexed;
}

}  // namespace holt
