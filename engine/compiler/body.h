// The first pass of the compiler: a clause taken apart into its head and a straight run of actions.
#pragma once

#include <cstdint>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "term/heap.h"
#include "term/term.h"

namespace holt {

struct Action {
  enum class Kind : uint8_t {
    kCall,    // `term` is an atom.
    kBranch,  // `term` is a kOr, kNot or kIf.
    kSolve,   // `term` is a goal to be interpreted when it is reached.
    kCut,
    kFail,
    kEnter,  // `term` is the slot of the parameter.
    kLeave,
    kAssume,  // `term` is a clause; `context` keeps the context to return to.
    kForget,  // Undoes the kAssume with the same `term` and `context`.
  };
  Kind kind;
  Term term;
  Term context;
  Level depth = 0;  // The number of kEnter around it.
  // Of a kCall or kSolve, or of the first call in a kBranch; see CallSite.
  uint32_t ordinal = 0;
};

// Every variable that a clause binds becomes a slot, in terms that are copied to the heap as far as
// they mention it.
class Flattener {
 public:
  struct Variable {
    Symbol family = Symbol::kNone;
    Level depth = 0;  // Of its binder.
  };

  explicit Flattener(Heap& heap) : heap_(heap) {}

  // Returns the head, and appends the premises in the order they are solved.
  Term OpenClause(Term clause, std::vector<Term>& premises);
  // `ordinal` is that of the first call in `goals`.
  std::vector<Action> Flatten(Terms goals, uint32_t ordinal);
  uint32_t CountCalls(Term goal);
  // Visits each occurrence.
  template <typename Visit>
  void ForEachSlot(Term root, Visit visit) {
    heap_.rewriter().Visit(root, [&](Term term) {
      if (term.is_slot()) visit(term);
      return term.has_arguments() && (term.summary() & kOpen) != 0;
    });
  }

  Term NewSlot(Variable variable);
  void Describe(Term slot, Variable variable) { variables_[slot] = variable; }
  Variable Description(Term slot) const;

 private:
  Term Close(Term term) { return heap_.Substitute(term, {binders_}); }

  Heap& heap_;
  std::vector<Term> binders_;  // The slot for each loose index, outermost first.
  uint32_t next_slot_ = 1U << 31;
  absl::flat_hash_map<Term, Variable> variables_;
};

}  // namespace holt
