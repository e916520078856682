// Decomposition of rigid terms, the assignments that need no rewriting, and postponement.
#include "unify/unifier.h"

#include <utility>

namespace holt {
namespace {

bool IsFlexible(Term term) { return term.is_variable() || term.is_flex(); }

}  // namespace

bool Unifier::Solve(Term left, Term right, Mode mode) {
  const size_t base = agenda_.size();
  uint32_t depth = 0;
  while (true) {
    left = heap_.HeadNormal(left);
    right = heap_.HeadNormal(right);
    if (left != right && !Decompose(left, right, depth, mode)) {
      agenda_.resize(base);
      return false;
    }
    if (agenda_.size() == base) return true;
    Pairs& pairs = agenda_.back();
    left = *pairs.left++;
    right = *pairs.right++;
    depth = pairs.depth;
    if (--pairs.count == 0) agenda_.pop_back();
  }
}

// The terms are head-normal and not the same word.
inline bool Unifier::Decompose(Term left, Term right, uint32_t depth, Mode mode) {
  const bool rigid = left.is_node() && right.is_node();
  if (rigid && left.is_interned() && right.is_interned()) return false;
  if ((rigid || (mode == Mode::kCompare && left.is_flex() && right.is_flex())) &&
      left.functor() == right.functor()) {
    heap_.rewriter().limits().Poll();
    agenda_.push_back({left.pointer() + 1, right.pointer() + 1, static_cast<uint32_t>(left.arity()),
                       depth + (left.is_lambda() ? 1 : 0)});
    return true;
  }
  if (IsFlexible(left) ? mode != Mode::kCompare : IsFlexible(right) && mode == Mode::kUnify) {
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
  agenda_.push_back({pair + 1, pair + 2, 1, depth + 1});
}

bool Unifier::SolveFlexible(Term left, Term right, uint32_t depth, Mode mode) {
  // Of two variables, the one that sees more, or else the newer, is assigned.
  const auto rank = [](Term flexible) {
    const Term variable = flexible.is_variable() ? flexible : flexible.argument(0);
    return std::pair(variable.cell().level(), variable.bits());
  };
  const bool symmetric = mode == Mode::kUnify && IsFlexible(left) && IsFlexible(right);
  if (!IsFlexible(left) || (symmetric && rank(left) < rank(right))) std::swap(left, right);

  if (shortcuts_) {
    if (AssignLinear(left, right, depth)) return true;
    if (symmetric && AssignLinear(right, left, depth)) return true;
  }
  if (right.is_lambda()) {
    GoUnderLambda(left, right, depth);
    return true;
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
  if (outcome == Outcome::kStuck) Postpone(left, right, depth);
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
  for (uint32_t i = 0; i < count; ++i) value = heap_.Lambda(value);
  return Bind(variable, value);
}

// Each node is visited once. A term that proves ground is marked so for next time.
bool Unifier::Admits(Term variable, Term value) {
  const Level level = variable.cell().level();
  const Summary suspect = level < scope_ ? kOpen | kHasParameter : kOpen;
  Summary found = 0;
  const auto visit = [&](Term term) {
    term = Dereference(term);
    if (term.is_variable()) {
      found |= kOpen;
      return term != variable && term.cell().level() <= level;
    }
    if (!term.has_arguments() || term.is_interned()) {
      found |= term.summary();
      return term.level_needed() <= level;
    }
    Term& header = *term.pointer();
    if ((header.bits() & suspect) == 0) {
      found |= header.bits();
    } else if ((header.bits() & kVisited) == 0) {
      visited_.push_back(&header);
      header = Term::FromBits(header.bits() | kVisited);
      if (term.is_flex()) found |= kOpen;
    }
    return true;
  };

  bool admitted = visit(value);
  for (size_t next = 0; admitted && next < visited_.size(); ++next) {
    const Term* node = visited_[next];
    for (size_t i = node->header_arity(); admitted && i > 0; --i) admitted = visit(node[i]);
  }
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

void Unifier::Postpone(Term left, Term right, uint32_t depth) {
  for (; depth > 0; --depth) {
    left = heap_.Lambda(left);
    right = heap_.Lambda(right);
  }
  const Term equation = heap_.Node(Symbol::kRecord, {left, right});
  postponed_ = heap_.Node(Symbol::kCons, {equation, postponed_});
  const auto watch = [&](Term& term, uint32_t) {
    term = Dereference(term);
    if (!term.is_variable()) return (term.summary() & kOpen) != 0;
    trail_.Write(&term.cell(), Term::FromBits(term.cell().bits() | Term::kWatched));
    return false;
  };
  heap_.rewriter().Run(equation, watch, [](Term node, Terms) { return node; });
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
  return consistent;
}

void Unifier::Reset() {
  postponed_ = Term::Constant(Symbol::kNil);
  scope_ = kAnyScope;
  agenda_.clear();
  visited_.clear();
}

bool Unifier::Try(absl::FunctionRef<bool()> attempt) {
  Term* boundary = trail_.boundary();
  Trail::Entry* mark = trail_.top();
  const Term postponed = postponed_;
  trail_.set_boundary(heap_.top());
  const bool succeeded = attempt();
  trail_.UndoTo(mark);
  trail_.set_boundary(boundary);
  postponed_ = postponed;
  return succeeded;
}

}  // namespace holt
