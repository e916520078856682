// Making and using assumptions. An assumed clause stays a term: most are facts, or are used too few
// times to repay compiling.
#include <algorithm>
#include <array>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "engine/formula.h"
#include "engine/machine.h"

namespace holt {
namespace {

// Whether a head is ruled out by the outermost symbol of some argument, which is head-normal.
bool Clashes(Term head, Terms arguments, uint64_t inputs) {
  for (size_t i = 0; i < head.arity(); ++i) {
    const uint64_t key = PrincipalKey(arguments[i]);
    if (key == kNoKey) continue;
    Term pattern = Dereference(head.argument(i));
    while (pattern.Is(Symbol::kAs, 2)) pattern = Dereference(pattern.argument(0));
    if (pattern.symbol() == Symbol::kFlexible && i < 64 && (inputs >> i & 1) != 0) return true;
    if (PrincipalKey(pattern) != kNoKey && PrincipalKey(pattern) != key) return true;
  }
  return false;
}

}  // namespace

// Returns the conclusion of `clause`, and appends the binders and implications around it, outermost
// first.
Term Machine::PrefixOf(Term clause, std::vector<Term>& prefix) {
  while (true) {
    clause = heap_.HeadNormal(clause);
    if (!IsPi(clause) && !clause.Is(Symbol::kImplies, 2) && !clause.Is(Symbol::kNeck, 2))
      return clause;
    prefix.push_back(clause);
    if (!IsPi(clause)) {
      clause = clause.argument(clause.symbol() == Symbol::kImplies ? 1 : 0);
    } else if (const Term scope = heap_.HeadNormal(clause.arguments().back()); scope.is_lambda()) {
      clause = scope.body();
    } else {
      clause = heap_.Apply(heap_.Shift(scope, 1), std::array{Term::Bound(0)});
    }
  }
}

Context Machine::AssumeOne(Arena& arena, Context older, Term formula) {
  std::vector<Term> prefix;
  const Term head = PrefixOf(formula, prefix);
  if (!IsAtom(head)) Refuse("the head of an assumed clause must be a predicate: ", formula);
  Predicate& predicate = predicates_.Of(head);
  if (predicate.traits.is_builtin()) Refuse("a built-in cannot be assumed: ", formula);
  predicate.flags |= Predicate::kAssumed;
  // A link outside the heap must not point into it, which the head does if it was eta-expanded.
  const bool stays = &arena == &heap_ || !head.has_arguments() || head.is_interned();
  return assumptions_.Assume(arena, older, prefix.empty() ? head : formula,
                             stays ? head : Term::Slot(0), predicate.id);
}

void Machine::Assume(Term clauses, bool unforeseen) {
  // The last written is assumed first, so that the first written is tried first.
  absl::InlinedVector<Term, 8> agenda = {clauses};
  std::vector<Term> prefix;
  while (!agenda.empty()) {
    program_.limits().Poll();
    const Term clause = agenda.back();
    agenda.pop_back();
    prefix.clear();
    const Term conclusion = PrefixOf(clause, prefix);
    if (IsTruth(conclusion)) continue;
    if (!IsConjunction(conclusion)) {
      branch_.context = AssumeOne(heap_, branch_.context, clause);
      if (unforeseen && !prefix.empty() && table_ != nullptr) table_->Unforeseen(clause);
      continue;
    }
    for (Term part : conclusion.arguments()) {
      for (auto outer = prefix.rbegin(); outer != prefix.rend(); ++outer) {
        absl::InlinedVector<Term, 2> arguments(outer->arguments().begin(),
                                               outer->arguments().end());
        if (IsPi(*outer)) part = heap_.Lambda(part);
        (outer->symbol() == Symbol::kNeck ? arguments.front() : arguments.back()) = part;
        part = heap_.Node(outer->symbol(), arguments);
      }
      agenda.push_back(part);
    }
  }
}

// Assumptions come before the program, newest first. When retrying, the call's choice is on top.
Next Machine::ResolveWithAssumptions(Context from, bool retrying) {
  const Terms arguments(registers_, predicate_->arity);
  if (retrying) PopChoice();
  // The index does not reduce, and neither should each candidate have to.
  for (size_t i = 0; i < arguments.size(); ++i) registers_[i] = heap_.HeadNormal(registers_[i]);
  auto [first, second] = assumptions_.Find(branch_.context, from, predicate_->id, arguments);
  if (first.empty()) return Next::kClauses;
  // The indexes only tell their own clauses apart. A function that is assumed for a new name must
  // leave no choice, so the later candidates are checked against the call.
  const auto clashes = [&](Term head) {
    return Clashes(head, arguments, predicate_->traits.inputs);
  };
  while (!second.empty() && clashes(second.head())) {
    second = assumptions_.Find(branch_.context, second.older(), predicate_->id, arguments)[0];
  }
  const auto clause_remains = [&] {
    const uint32_t* clause = predicate_->index->Select(registers_, heap_);
    while (*clause != 0 && clashes(code_[*clause - 2])) ++clause;
    return *clause != 0;
  };
  const Choice* barrier = choice_;
  if (!second.empty() || clause_remains()) {
    Choice& choice = PushChoice(Choice::Kind::kAssumptions, arguments.size() + 1);
    choice.call.predicate = predicate_;
    std::ranges::copy(arguments, choice.saved().begin());
    choice.saved().back() = second.link();
  }
  return UseAssumption(first, BarrierAt(barrier));
}

Next Machine::UseAssumption(Context assumption, Term barrier) {
  if (recording_) {
    // The table notes, in each link that it shares, the number by which it knows the formula.
    Record(heap_.Contains(assumption.link().pointer())
               ? Step{Step::Kind::kAssumption, assumption.position()}
               : Step{Step::Kind::kOuterAssumption,
                      static_cast<uint32_t>(assumption.note().small_integer())});
  }
  Term head = assumption.formula();
  Term body;
  if (head != assumption.head()) {
    absl::InlinedVector<Term, 8> values;
    const auto close = [&](Term term) { return heap_.Substitute(term, {values}); };
    while (true) {
      if (IsPi(head)) {
        const Term variable = heap_.NewVariable(Term::Unbound(branch_.level, BinderFamily(head)));
        const Term scope = head.arguments().back();
        head = scope.is_lambda() ? scope.body() : heap_.Apply(close(scope), {&variable, 1});
        if (scope.is_lambda()) values.push_back(variable);
      } else if (head.Is(Symbol::kImplies, 2) || head.Is(Symbol::kNeck, 2)) {
        const size_t premise = head.symbol() == Symbol::kImplies ? 0 : 1;
        const Term goal = close(head.argument(premise));
        body = body.is_null() ? goal : heap_.Node(Symbol::kAnd, {goal, body});
        head = head.argument(1 - premise);
      } else if (IsAtom(head)) {
        break;
      } else {
        head = heap_.HeadNormal(close(head));
      }
    }
    head = close(head);
  }

  const Terms patterns = AtomArguments(head);
  const uint64_t inputs = predicate_->traits.inputs;
  for (size_t i = 0; i < patterns.size(); ++i) {
    if (patterns[i] == registers_[i]) continue;
    const bool input = i < 64 && (inputs >> i & 1) != 0;
    if (!(input ? MatchPattern(patterns[i], registers_[i]) : Equate(patterns[i], registers_[i]))) {
      return Next::kFail;
    }
  }
  return body.is_null() ? Next::kProceed : Solve(body, barrier);
}

}  // namespace holt
