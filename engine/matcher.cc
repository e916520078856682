#include "engine/matcher.h"

#include <utility>

#include "absl/container/inlined_vector.h"
#include "index/keys.h"
#include "support/check.h"
#include "term/freeze.h"

namespace holt {

bool Matcher::Match(Term pattern, Term subject) {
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
      heap_.limits().Poll();
      for (size_t i = pattern.arity(); i-- > 0;) {
        agenda.emplace_back(pattern.argument(i), subject.argument(i));
      }
    } else {
      const bool equal = unifier_.MatchPart(pattern, subject) ||
                         (mismatch_ == Mismatch::kUnifies && unifier_.Equate(pattern, subject));
      if (!equal || !unifier_.Settle()) return false;
    }
  }
  return true;
}

// When a variable is split, the parameters that it can see count among its arguments.
bool Matcher::MatchFlexible(Term pattern, Term subject) {
  subject = EtaShort(heap_, terms_, subject);
  if (!subject.is_flexible()) return false;
  tested_variable_ = true;
  if (pattern.arity() == 0) return true;
  if (pattern.arity() == 1) return unifier_.Equate(pattern.argument(0), subject);
  subject = unifier_.Raise(subject);
  return unifier_.Equate(pattern.argument(0), subject.head()) &&
         unifier_.Equate(pattern.argument(1), heap_.List(subject.spine()));
}

bool Matcher::Resolve(Terms patterns, Terms arguments, uint64_t inputs) {
  HOLT_ASSERT(patterns.size() == arguments.size());
  for (size_t i = 0; i < patterns.size(); ++i) {
    if (patterns[i] == arguments[i]) continue;
    const bool equal = IsInput(inputs, i) ? Match(patterns[i], arguments[i])
                                          : unifier_.Equate(patterns[i], arguments[i]);
    if (!equal) return false;
  }
  return true;
}

}  // namespace holt
