// Decomposition of rigid terms, the assignments that need no rewriting, and postponement.
#include "unify/unifier.h"

#include <utility>

#include "term/lazy_binders.h"

namespace holt {
namespace {

// Of two variables, the one that sees more, or else the newer, is assigned.
std::pair<Level, uint64_t> Rank(Term variable) {
  return {variable.cell().level(), variable.bits()};
}

// Whether a dereferenced term that is not a node of the heap may be part of the variable's value.
bool AdmitsLeaf(Term variable, Level level, Term leaf) {
  if (leaf.is_variable()) return leaf != variable && leaf.cell().level() <= level;
  return leaf.level_needed() <= level;
}

bool IsHeapNode(Term term) { return term.has_arguments() && !term.is_interned(); }

}  // namespace

bool Unifier::Solve(Term left, Term right, Mode mode) {
  const size_t base = agenda_.size();
  const bool quick = mode == Mode::kUnify && shortcuts_;
  Limits& limits = heap_.limits();
  Pairs rest{nullptr, nullptr, 0, 0};  // The top of the agenda, kept out of memory.
  const auto put_aside = [&] {
    if (rest.count > 0)
      agenda_.emplace_back(rest.left, rest.right, std::exchange(rest.count, 0), rest.depth);
  };
  while (true) {
    left = Dereference(left);
    right = Dereference(right);
    if (left.is_flex() || right.is_flex()) [[unlikely]] {
      if (quick && AssignThunk(left, right)) {
        left = right;
      } else if (left != right) {
        heap_.HeadNormal(left, right);
      }
    }
    if (left == right) {
      // Nothing to do.
    } else if (left.is_node() && right.is_node() && left.functor() == right.functor()) {
      if (left.is_interned() && right.is_interned()) break;
      limits.Poll();
      put_aside();
      rest = {left.pointer() + 1, right.pointer() + 1,
              static_cast<uint32_t>(left.pointer()->header_arity()),
              rest.depth + (left.is_lambda() ? 1 : 0)};
    } else if (quick && left.is_variable() && right.is_variable()) {
      if (Rank(left) < Rank(right)) std::swap(left, right);
      Bind(left, right);
    } else if (quick && rest.depth == 0 &&
               (left.is_variable() ? Admits(left, right)
                                   : right.is_variable() && Admits(right, left))) {
      left.is_variable() ? Bind(left, right) : Bind(right, left);
    } else {
      put_aside();
      if (!Decompose(left, right, rest.depth, mode)) break;
    }
    if (rest.count == 0) {
      if (agenda_.size() == base) return true;
      rest = agenda_.back();
      agenda_.pop_back();
    }
    left = *rest.left++;
    right = *rest.right++;
    --rest.count;
  }
  agenda_.erase(agenda_.begin() + static_cast<ptrdiff_t>(base), agenda_.end());
  return false;
}

// Spares forcing it. The terms are dereferenced.
bool Unifier::AssignThunk(Term left, Term right) {
  if (right.is_variable()) std::swap(left, right);
  return left.is_variable() && right.is_thunk() && Admits(left, right) && Bind(left, right);
}

// The terms are head-normal, and have no rigid head in common.
inline bool Unifier::Decompose(Term left, Term right, uint32_t depth, Mode mode) {
  if (mode == Mode::kCompare && left.is_flex() && right.is_flex() &&
      left.arity() == right.arity()) {
    agenda_.emplace_back(left.pointer() + 1, right.pointer() + 1,
                         static_cast<uint32_t>(left.arity()), depth);
    return true;
  }
  if (left.is_flexible() ? mode != Mode::kCompare : right.is_flexible() && mode == Mode::kUnify) {
    return SolveFlexible(left, right, depth, mode);
  }
  if (!left.is_lambda() && !right.is_lambda()) return false;
  GoUnderLambda(left, right, depth);
  return true;
}

// Eta-expands the side that is not a lambda.
void Unifier::GoUnderLambda(Term left, Term right, uint32_t depth) {
  const auto body = [&](Term term) {
    const Term index = Term::Bound(0);
    return term.is_lambda() ? term.body() : heap_.Apply(heap_.Shift(term, 1), {&index, 1});
  };
  const Term* pair = heap_.Node(Symbol::kRecord, {body(left), body(right)}).pointer();
  agenda_.emplace_back(pair + 1, pair + 2, 1, depth + 1);
}

bool Unifier::SolveFlexible(Term left, Term right, uint32_t depth, Mode mode) {
  const bool symmetric = mode == Mode::kUnify && left.is_flexible() && right.is_flexible();
  if (!left.is_flexible() || (symmetric && Rank(left.head()) < Rank(right.head())))
    std::swap(left, right);

  if (shortcuts_) {
    if (AssignLinear(left, right, depth)) return true;
    if (symmetric && AssignLinear(right, left, depth)) return true;
  }
  if (right.is_lambda()) {
    GoUnderLambda(left, right, depth);
    return true;
  }
  if (LazyBinders* binders = heap_.binders()) {
    binders->Discharge(left);
    binders->Discharge(right);
    heap_.HeadNormal(left, right);
  }
  Outcome outcome = Outcome::kStuck;
  if (left.head() == right.head()) {
    outcome = Intersect(left, right);
  } else {
    outcome = AssignPattern(left, right);
    if (outcome == Outcome::kStuck && symmetric) {
      // Pruning may have replaced the head of `right`.
      outcome = AssignPattern(heap_.HeadNormal(right), left);
    }
  }
  if (outcome == Outcome::kStuck) {
    Postpone(left, right, depth);
    // From now on it is an equation like any other, which may be solved for the subject.
    if (mode == Mode::kMatch) overwritten_ |= Term::kWatched;
  }
  return outcome != Outcome::kFailed;
}

// The linear patterns of Pientka and Pfenning: a variable applied to the innermost bound variables,
// in order, takes the other side as it is. Returns false, having bound nothing, if in any doubt.
bool Unifier::AssignLinear(Term flexible, Term value, uint32_t depth) {
  const Terms spine = flexible.spine();
  const auto count = static_cast<uint32_t>(spine.size());
  for (uint32_t i = 0; i < count; ++i) {
    if (spine[i] != Term::Bound(count - 1 - i)) return false;
  }
  const Term variable = flexible.head();
  if ((count < depth && MayHaveLooseFrom(value, count)) || !Admits(variable, value)) return false;
  return Bind(variable, heap_.Lambdas(count, value));
}

bool Unifier::Admits(Term variable, Term value) {
  const Level level = variable.cell().level();
  value = Dereference(value);
  if (!IsHeapNode(value)) return AdmitsLeaf(variable, level, value);
  if (IsPlain(value)) return true;
  if (IsAbstraction(value)) return AdmitsNested(variable, value);
  for (Term argument : value.arguments()) {
    argument = Dereference(argument);
    if (IsHeapNode(argument)) {
      if (!IsPlain(argument)) return AdmitsNested(variable, value);
    } else if (!AdmitsLeaf(variable, level, argument)) {
      return false;
    }
  }
  return true;
}

// Each node is visited once. A term that proves ground is marked so for next time. Abstractions
// come last, since inside one that is in scope only the occurs check is left.
bool Unifier::AdmitsNested(Term variable, Term value) {
  Level level = variable.cell().level();
  Summary suspect = level < scope_ ? kOpen | kHasParameter : kOpen;
  Summary found = 0;
  const auto visit = [&](Term term) {
    term = Dereference(term);
    if (!IsHeapNode(term)) {
      found |= term.summary();
      return AdmitsLeaf(variable, level, term);
    }
    Term& header = *term.pointer();
    if ((header.bits() & suspect) == 0) {
      found |= header.bits();
    } else if (level != kAnyScope && IsAbstraction(term)) {
      abstractions_.push_back(term);
      return Thunk(term).parameter().level() <= level;
    } else if ((header.bits() & kVisited) == 0) {
      visited_.push_back(&header);
      header = Term::FromBits(header.bits() | kVisited);
      if (term.is_flex() && !term.is_thunk()) found |= kOpen;
    }
    return true;
  };

  bool admitted = visit(value);
  for (size_t next = 0; admitted; ++next) {
    if (next == visited_.size()) {
      level = kAnyScope;
      suspect = kOpen;
      for (; !abstractions_.empty(); abstractions_.pop_back()) visit(abstractions_.back());
      if (next == visited_.size()) break;
    }
    const Term* node = visited_[next];
    for (size_t i = node->header_arity(); admitted && i > 0; --i) admitted = visit(node[i]);
  }
  abstractions_.clear();
  for (Term* header : visited_) *header = Term::FromBits(header->bits() & ~kVisited);
  constexpr size_t kWorthMarking = 8;
  if (admitted && (found & kOpen) == 0 && visited_.size() >= kWorthMarking) {
    for (Term* header : visited_) {
      if ((header->bits() & kOpen) == 0) continue;
      trail_.Write(header, Term::FromBits((header->bits() & ~kOpen) | (found & kHasParameter)));
    }
  }
  visited_.clear();
  return admitted;
}

Term Unifier::Raise(Term flexible) {
  HOLT_ASSERT(flexible.is_flexible());
  const Term variable = flexible.head();
  const Term scope = variable.cell();
  if (scope.level() == 0) return flexible;
  std::vector<Term> parameters;
  for (Level level = 0; level < scope.level(); ++level)
    parameters.push_back(Term::Parameter(level));
  Bind(variable, heap_.Apply(heap_.NewVariable(Term::Unbound(0, scope.family())), parameters));
  return heap_.HeadNormal(flexible);
}

void Unifier::Postpone(Term left, Term right, uint32_t depth) {
  const Term equation =
      heap_.Node(Symbol::kRecord, {heap_.Lambdas(depth, left), heap_.Lambdas(depth, right)});
  postponed_ = heap_.Node(Symbol::kCons, {equation, postponed_});
  heap_.rewriter().Visit(equation, [&](Term& term) {
    term = Dereference(term);
    if (!term.is_variable()) return IsHeapNode(term) && (term.summary() & kOpen) != 0;
    Watch(term);
    return false;
  });
}

bool Unifier::Wake() {
  // An equation may come from a scope that has since been left.
  const Level scope = std::exchange(scope_, kAnyScope);
  bool consistent = true;
  while (consistent && (std::exchange(overwritten_, 0) & Term::kWatched) != 0) {
    std::vector<Term> equations;
    for (; postponed_.is_node(); postponed_ = postponed_.argument(1)) {
      equations.push_back(postponed_.argument(0));
    }
    for (; consistent && !equations.empty(); equations.pop_back()) {
      consistent = Solve(equations.back().argument(0), equations.back().argument(1), Mode::kUnify);
    }
  }
  scope_ = scope;
  Alert();
  return consistent;
}

void Unifier::Reset() {
  set_postponed(kEmptyList);
  scope_ = kAnyScope;
  agenda_.clear();
  visited_.clear();
  abstractions_.clear();
}

bool Unifier::Try(absl::FunctionRef<bool()> attempt) {
  Term* boundary = trail_.boundary();
  Trail::Entry* mark = trail_.top();
  const Term postponed = postponed_;
  const uint64_t overwritten = overwritten_;
  trail_.set_boundary(heap_.top());
  const bool succeeded = attempt();
  trail_.UndoTo(mark);
  trail_.set_boundary(boundary);
  postponed_ = postponed;
  overwritten_ = overwritten;
  return succeeded;
}

}  // namespace holt
