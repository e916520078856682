// One resolution step of a replay: a clause, read as a term, against an atom.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/matcher.h"
#include "engine/program.h"
#include "term/heap.h"
#include "term/term.h"
#include "unify/unifier.h"

namespace holt {

// A head is unified in just the order that the search used. With postponed equations the order
// decides which variables are bound, and a later built-in or input may look at that.
class Backchainer {
 public:
  // The instance of one binder or premise of the clause.
  struct Part {
    Term term;
    bool is_premise = false;
  };

  Backchainer(Program& program, Unifier& unifier)
      : program_(program),
        unifier_(unifier),
        heap_(unifier.heap()),
        matcher_(unifier, program.terms(), Matcher::Mismatch::kUnifies) {}

  // Each unifies the head of a clause with `atom`, making the clause's variables at `level`. On
  // failure some bindings may remain.
  [[nodiscard]] bool ResolveWithClause(Term stored, uint32_t slot_count, Term atom, Level level);
  [[nodiscard]] bool ResolveWithAssumption(Term clause, Term atom, Level level);
  // Of the clause just resolved, outermost first.
  const std::vector<Part>& parts() const { return parts_; }
  // The values of its slots.
  Terms slots() const { return slots_; }
  bool TakeTestedVariable() { return matcher_.TakeTestedVariable(); }

 private:
  // That `pattern`, a part of the head, fits `subject`.
  struct Test {
    Term pattern;
    Term subject;
    bool input;
  };

  Term Open(Term clause, uint32_t slot_count, Level level);
  bool UnifyHead(Term head, Term atom);
  bool Decompose(const Test& test);
  bool Equate(const Test& test);
  Term* ValueOf(Term pattern);
  Term NewVariable(Term pattern);
  void GiveValues(Term pattern);
  Term Instantiate(Term term, size_t binders);
  bool Close();

  Program& program_;
  Unifier& unifier_;
  Heap& heap_;
  Matcher matcher_;
  Level level_ = 0;
  std::vector<Part> parts_;
  // The values of the clause's variables, null until they have one.
  std::vector<Term> slots_;
  std::vector<Term> bound_;
  std::vector<Symbol> families_;  // For bound_.
  std::vector<Test> agenda_;
  std::vector<Test> residuals_;
};

}  // namespace holt
