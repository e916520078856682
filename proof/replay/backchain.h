// One resolution step of a replay: a clause, read as a term, against an atom.
#pragma once

#include <cstdint>
#include <vector>

#include "term/heap.h"
#include "term/term.h"
#include "unify/unifier.h"

namespace holt {

// The body of `\x. body`, or of the eta-expansion of any other term.
Term BodyOf(Heap& heap, Term abstraction);

class Backchainer {
 public:
  // The instance of one binder or premise of the clause.
  struct Part {
    Term term;
    bool is_premise = false;
  };

  explicit Backchainer(Unifier& unifier) : unifier_(unifier), heap_(unifier.heap()) {}

  // Unifies the head of `clause` with `atom`, making the clause's variables at `level`. A clause
  // has slots or logic variables, never both. On failure some bindings may remain.
  [[nodiscard]] bool Resolve(Term clause, uint32_t slot_count, Term atom, Level level);
  // Of the clause just resolved, outermost first.
  const std::vector<Part>& parts() const { return parts_; }

 private:
  struct Equation {
    Term pattern;
    Term subject;
  };

  Term Peel(Term clause);
  bool MatchLinearPart(Term head, Term atom);
  bool MatchFlexible(Term pattern, Term subject);
  Term Instantiate(Term term, size_t binders);

  Unifier& unifier_;
  Heap& heap_;
  std::vector<Part> parts_;
  // The values of the clause's variables, null until they have one.
  std::vector<Term> slots_;
  std::vector<Term> bound_;
  std::vector<Symbol> families_;  // For bound_.
  std::vector<Equation> agenda_;
  std::vector<Equation> residual_;
};

}  // namespace holt
