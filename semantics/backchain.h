// What the two semantics share: the meaning of one atom under one substitution. This is `bc` in
// "Operational semantics for Prolog with Cut in Rocq and its application to determinacy analysis".
//
// The paper has only calls and cuts. Here `;`, `not` and `if` are predicates of two clauses, a
// built-in has one answer or none, and `pi`, `sigma` and `=>` unfold in place, so that a cut sees
// through them. Clauses are scanned, with no index and no table.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/program.h"
#include "semantics/substitutions.h"
#include "table/search.h"

namespace holt::semantics {

struct Atom {
  Term goal;
  Level level = 0;
  Term assumptions = Term::Constant(Symbol::kNil);  // A list, newest first.
  bool is_committed = false;  // A cut follows already, as a deterministic predicate asks.
};

// A list; null is the empty one.
struct Atoms {
  Atom first;
  const Atoms* rest = nullptr;
};

// A clause whose head unifies with the call.
struct Candidate {
  enum class Origin { kClause, kAssumption, kBuiltin, kConnective };
  const Sigma* sigma = nullptr;
  const Atoms* premises = nullptr;
  Origin origin = Origin::kConnective;
  ClauseId clause = {};
};

struct Meaning {
  enum class Kind { kCut, kConjunction, kCall };
  Kind kind = Kind::kCall;
  const Atoms* conjuncts = nullptr;
  std::vector<Candidate> candidates;
};

class Backchainer {
 public:
  // `program` must not change while this lives.
  Backchainer(Program& program, const Goal& goal);

  Program& program() const { return program_; }
  Substitutions& substitutions() { return substitutions_; }
  const Atoms* query() const { return query_; }
  Terms query_variables() const { return variables_; }

  // Runs built-ins. Throws Error as the machine would.
  Meaning Interpret(const Atom& atom, const Sigma* sigma);
  // The values of the query's variables.
  Solution SolutionUnder(const Sigma* sigma);

 private:
  struct StoredClause {
    ClauseId id;
    uint32_t slot_count;
  };
  // One call, while its candidates are collected.
  struct Call {
    const Atom& atom;
    Term goal;
    const Sigma* sigma;
    std::vector<Candidate> candidates;
  };

  Heap& heap() { return substitutions_.heap(); }
  Term NewVariable(Level level) { return heap().NewVariable(Term::Unbound(level)); }
  Term Open(Term quantified, Term value);
  const Atoms* Conjuncts(Terms goals, Atom scope);
  Meaning InterpretCall(const Atom& atom, Term goal, const Sigma* sigma);
  // Whether the postponed equations of `sigma` have a solution; see MayCommit.
  bool IsProof(const Sigma* sigma);
  Meaning FindAll(const Atom& atom, Term goal, const Sigma* sigma);
  void Offer(Call& call, Term clauses, Candidate origin);

  Program& program_;
  Substitutions substitutions_;
  absl::flat_hash_map<Symbol, std::vector<StoredClause>> clauses_;
  std::deque<Atoms> atoms_;
  std::vector<Term> variables_;
  const Atoms* query_ = nullptr;
};

}  // namespace holt::semantics
