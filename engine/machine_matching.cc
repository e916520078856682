// Head arguments that are not simply unified: inputs, and those without an occurs check.
#include <utility>

#include "absl/container/inlined_vector.h"
#include "engine/machine.h"
#include "term/freeze.h"

namespace holt {

bool Machine::MatchPattern(Term pattern, Term subject) {
  unifier_.set_scope(branch_.level);
  absl::InlinedVector<std::pair<Term, Term>, 8> agenda = {{pattern, subject}};
  while (!agenda.empty()) {
    pattern = heap_.HeadNormal(agenda.back().first);
    subject = heap_.HeadNormal(agenda.back().second);
    agenda.pop_back();
    if (pattern == subject) continue;
    if (pattern.symbol() == Symbol::kFlexible) {
      if (!MatchFlexible(pattern, subject)) return false;
    } else if (pattern.Is(Symbol::kAs, 2)) {
      agenda.emplace_back(pattern.argument(1), subject);
      agenda.emplace_back(pattern.argument(0), subject);
    } else if (pattern.is_node() && subject.is_node() && !pattern.is_lambda() &&
               pattern.functor() == subject.functor()) {
      program_.limits().Poll();
      for (size_t i = pattern.arity(); i-- > 0;) {
        agenda.emplace_back(pattern.argument(i), subject.argument(i));
      }
    } else if (!unifier_.Match(pattern, subject)) {
      return false;
    }
  }
  return true;
}

bool Machine::MatchFlexible(Term pattern, Term subject) {
  if (subject.is_lambda()) subject = EtaContract(subject);
  if (!subject.is_variable() && !subject.is_flex()) return false;
  if (pattern.arity() < 2) return pattern.arity() == 0 || Equate(pattern.argument(0), subject);
  Term list = Term::Constant(Symbol::kNil);
  const Terms spine = subject.spine();
  for (auto argument = spine.rbegin(); argument != spine.rend(); ++argument) {
    list = heap_.Node(Symbol::kCons, {*argument, list});
  }
  return Equate(pattern.argument(0), subject.head()) && Equate(pattern.argument(1), list);
}

// The interner knows eta, and matching a lambda against a structure is too rare to need better.
Term Machine::EtaContract(Term lambda) {
  Freezer freezer(heap_, program_.terms());
  const Term stored = freezer.Freeze(lambda);
  if (stored.is_lambda()) return lambda;
  const std::vector<Term> variables(freezer.variables().begin(), freezer.variables().end());
  freezer.Reset();
  return heap_.Thaw(stored, variables);
}

// Only a variable that sees every parameter can do without the scope check too.
bool Machine::EquateUnchecked(Term left, Term right) {
  left = heap_.HeadNormal(left);
  right = heap_.HeadNormal(right);
  if (right.is_variable()) std::swap(left, right);
  if (left.is_variable() && right.is_node() && left.cell().level() == branch_.level) {
    return unifier_.Bind(left, right);
  }
  return Equate(left, right);
}

}  // namespace holt
