#include "proof/replay/backchain.h"

#include <algorithm>

#include "absl/container/inlined_vector.h"
#include "engine/formula.h"
#include "index/keys.h"

namespace holt {
namespace {

// In a stored head, the loose indices are variables of the clause, as the slots are.
bool IsGround(Term pattern) {
  return pattern.is_interned_ground() && pattern.binders_needed() == 0;
}

}  // namespace

bool Backchainer::ResolveWithClause(Term stored, uint32_t slot_count, Term atom, Level level) {
  const Term head = Open(stored, slot_count, level);
  return head.head() == atom.head() && head.arity() == atom.arity() && UnifyHead(head, atom) &&
         Close();
}

bool Backchainer::ResolveWithAssumption(Term clause, Term atom, Level level) {
  Term head = Open(clause, 0, level);
  if (FormOf(head) != Form::kAtom || head.symbol() != atom.symbol() ||
      head.arity() != atom.arity()) {
    return false;
  }
  for (size_t i = 0; i < bound_.size(); ++i)
    bound_[i] = heap_.NewVariable(Term::Unbound(level, families_[i]));
  head = Instantiate(head, bound_.size());
  return matcher_.Resolve(AtomArguments(head), AtomArguments(atom),
                          program_.traits(atom.symbol()).inputs) &&
         Close();
}

// Returns the head. It and the premises keep their loose indices, so that all the binders are
// substituted in one pass.
Term Backchainer::Open(Term clause, uint32_t slot_count, Level level) {
  level_ = level;
  slots_.assign(slot_count, Term());
  parts_.clear();
  bound_.clear();
  families_.clear();
  const auto note = [&](ClauseLayer layer) {
    parts_.push_back({layer.is_binder() ? Term() : layer.premise(), !layer.is_binder()});
    if (!layer.is_binder()) return;
    bound_.emplace_back();
    families_.push_back(layer.family());
  };
  return clause.is_interned() ? PeelClause(program_.terms(), clause, note)
                              : PeelClause(heap_, clause, note);
}

bool Backchainer::Close() {
  for (Term& value : slots_) {
    if (value.is_null()) value = heap_.NewVariable(Term::Unbound(level_));
  }
  for (size_t i = 0; i < bound_.size(); ++i) {
    if (bound_[i].is_null()) bound_[i] = heap_.NewVariable(Term::Unbound(level_, families_[i]));
  }
  size_t binders = 0;
  for (Part& part : parts_) {
    part.term = part.is_premise ? Instantiate(part.term, binders) : bound_[binders++];
  }
  return unifier_.Settle();
}

// The order is that of engine/compiler/compiler.h. A variable's first occurrence takes its part of
// the atom with no occurs check, which would make a long derivation over a large term quadratic.
bool Backchainer::UnifyHead(Term head, Term atom) {
  const uint64_t inputs = program_.traits(head.symbol()).inputs;
  agenda_.clear();
  residuals_.clear();
  for (size_t i = head.arity(); i-- > 0;) {
    agenda_.push_back({head.argument(i), atom.argument(i), IsInput(inputs, i)});
  }
  while (!agenda_.empty()) {
    heap_.limits().Poll();
    const Test test = agenda_.back();
    agenda_.pop_back();
    Term* const value = ValueOf(test.pattern);
    if (value != nullptr && value->is_null()) {
      *value = test.subject;
    } else if (test.pattern.Is(Symbol::kAs, 2)) {
      agenda_.push_back({test.pattern.argument(1), test.subject, test.input});
      agenda_.push_back({test.pattern.argument(0), test.subject, test.input});
    } else if (!IsGround(test.pattern) && PrincipalKey(test.pattern) != kNoKey) {
      if (!Decompose(test)) return false;
    } else if (inputs != 0 || IsGround(test.pattern)) {
      if (!Equate(test)) return false;
    } else {
      residuals_.push_back(test);
    }
  }
  return std::ranges::all_of(residuals_, [&](const Test& test) { return Equate(test); });
}

// Takes one rigid symbol of the pattern, and adds tests for what lies below it.
bool Backchainer::Decompose(const Test& test) {
  const Term pattern = test.pattern;
  const Term subject = heap_.HeadNormal(test.subject);
  const bool reads = subject.is_node() && subject.functor() == pattern.functor();
  if (test.input && !reads) return Equate(test);
  const auto waiting = static_cast<ptrdiff_t>(agenda_.size());
  absl::InlinedVector<Term, 8> written;
  for (size_t i = 0; i < pattern.arity(); ++i) {
    const Term part = pattern.argument(i);
    Term* const value = ValueOf(part);
    if (!test.input && (IsGround(part) || (value != nullptr && !value->is_null()))) {
      written.push_back(value != nullptr ? *value : part);
      if (reads && !unifier_.Equate(written.back(), subject.argument(i))) return false;
      continue;
    }
    written.push_back(reads ? subject.argument(i) : NewVariable(part));
    if (!test.input && value != nullptr) {
      *value = written.back();
    } else {
      agenda_.push_back({part, written.back(), test.input});
    }
  }
  std::reverse(agenda_.begin() + waiting, agenda_.end());
  return reads || unifier_.Equate(subject, heap_.Node(pattern.symbol(), written));
}

bool Backchainer::Equate(const Test& test) {
  GiveValues(test.pattern);
  const Term pattern = Instantiate(test.pattern, bound_.size());
  return test.input ? matcher_.Match(pattern, test.subject)
                    : unifier_.Equate(pattern, test.subject);
}

// Null unless the pattern is a variable of the clause.
Term* Backchainer::ValueOf(Term pattern) {
  if (pattern.is_slot()) return &slots_[pattern.slot()];
  return pattern.is_bound() ? &bound_[bound_.size() - 1 - pattern.index()] : nullptr;
}

Term Backchainer::NewVariable(Term pattern) {
  const Symbol family =
      pattern.is_bound() ? families_[bound_.size() - 1 - pattern.index()] : Symbol::kNone;
  return heap_.NewVariable(Term::Unbound(level_, family));
}

// Makes the variables of the clause that occur in `pattern` for the first time.
void Backchainer::GiveValues(Term pattern) {
  const auto enter = [&](Term& term, uint32_t depth) {
    if (term.has_arguments()) return (term.summary() & kOpen) != 0 || MayHaveLooseFrom(term, depth);
    if (term.is_bound() && term.index() < depth) return false;
    const Term variable = term.is_bound() ? Term::Bound(term.index() - depth) : term;
    Term* const value = ValueOf(variable);
    if (value != nullptr && value->is_null()) *value = NewVariable(variable);
    return false;
  };
  heap_.rewriter().Run(pattern, enter, [](Term node, Terms) { return node; });
}

Term Backchainer::Instantiate(Term term, size_t binders) {
  if (!slots_.empty()) term = heap_.Thaw(term, slots_);
  return heap_.Substitute(term, {Terms(bound_).first(binders)});
}

}  // namespace holt
