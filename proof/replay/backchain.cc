#include "proof/replay/backchain.h"

namespace holt {

Term BodyOf(Heap& heap, Term abstraction) {
  abstraction = heap.HeadNormal(abstraction);
  if (abstraction.is_lambda()) return abstraction.body();
  const Term index = Term::Bound(0);
  return heap.Apply(heap.Shift(abstraction, 1), {&index, 1});
}

bool Backchainer::Resolve(Term clause, uint32_t slot_count, Term atom, Level level) {
  slots_.assign(slot_count, Term());
  if (!MatchLinearPart(Peel(clause), atom)) return false;
  for (Term& value : slots_) {
    if (value.is_null()) value = heap_.NewVariable(Term::Unbound(level));
  }
  for (size_t i = 0; i < bound_.size(); ++i) {
    if (bound_[i].is_null()) bound_[i] = heap_.NewVariable(Term::Unbound(level, families_[i]));
  }
  for (const auto [pattern, subject] : residual_) {
    if (!unifier_.Unify(Instantiate(pattern, bound_.size()), subject)) return false;
  }
  size_t binders = 0;
  for (Part& part : parts_) {
    part.term = part.is_premise ? Instantiate(part.term, binders) : bound_[binders++];
  }
  return true;
}

// Returns the head. It and the premises keep their loose indices, so that all the binders are
// substituted in one pass.
Term Backchainer::Peel(Term clause) {
  parts_.clear();
  bound_.clear();
  families_.clear();
  while (true) {
    heap_.rewriter().limits().Poll();
    clause = heap_.HeadNormal(clause);
    if (clause.Is(Symbol::kPi, 1) || clause.Is(Symbol::kTypedPi, 2)) {
      parts_.emplace_back();
      bound_.emplace_back();
      families_.push_back(clause.arity() == 2 ? clause.argument(0).symbol() : Symbol::kNone);
      clause = BodyOf(heap_, clause.arguments().back());
    } else if (clause.Is(Symbol::kImplies, 2)) {
      parts_.push_back({clause.argument(0), true});
      clause = clause.argument(1);
    } else if (clause.Is(Symbol::kNeck, 2)) {
      parts_.push_back({clause.argument(1), true});
      clause = clause.argument(0);
    } else {
      return clause;
    }
  }
}

// A variable's first occurrence takes its part of the atom with no occurs check, which would make a
// long derivation over a large term quadratic. Everything else is left in residual_.
bool Backchainer::MatchLinearPart(Term head, Term atom) {
  residual_.clear();
  agenda_.assign({{head, atom}});
  while (!agenda_.empty()) {
    heap_.rewriter().limits().Poll();
    const Term pattern = heap_.HeadNormal(agenda_.back().pattern);
    const Term subject = heap_.HeadNormal(agenda_.back().subject);
    agenda_.pop_back();
    Term* value = nullptr;
    if (pattern.is_slot()) value = &slots_[pattern.slot()];
    if (pattern.is_bound()) value = &bound_[bound_.size() - 1 - pattern.index()];
    if (value != nullptr && value->is_null()) {
      *value = subject;
    } else if (pattern.Is(Symbol::kAs, 2) && pattern.symbol() != subject.symbol()) {
      agenda_.push_back({pattern.argument(1), subject});
      agenda_.push_back({pattern.argument(0), subject});
    } else if (pattern.symbol() == Symbol::kFlexible && pattern.symbol() != subject.symbol()) {
      if (!MatchFlexible(pattern, subject)) return false;
    } else if (pattern != subject && pattern.is_node() && subject.is_node() &&
               pattern.functor() == subject.functor() && !pattern.is_lambda() &&
               pattern.symbol() != Symbol::kApply) {
      for (size_t i = pattern.arity(); i-- > 0;) {
        agenda_.push_back({pattern.argument(i), subject.argument(i)});
      }
    } else if (pattern != subject) {
      residual_.push_back({pattern, subject});
    }
  }
  return true;
}

bool Backchainer::MatchFlexible(Term pattern, Term subject) {
  if (!subject.is_variable() && !subject.is_flex()) return false;
  if (pattern.arity() == 1) agenda_.push_back({pattern.argument(0), subject});
  if (pattern.arity() == 2) {
    const Terms spine = subject.spine();
    Term list = Term::Constant(Symbol::kNil);
    for (size_t i = spine.size(); i-- > 0;) list = heap_.Node(Symbol::kCons, {spine[i], list});
    agenda_.push_back({pattern.argument(1), list});
    agenda_.push_back({pattern.argument(0), subject.head()});
  }
  return true;
}

Term Backchainer::Instantiate(Term term, size_t binders) {
  if (!slots_.empty()) term = heap_.Thaw(term, slots_);
  return heap_.Substitute(term, {Terms(bound_).first(binders)});
}

}  // namespace holt
