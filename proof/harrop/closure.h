// Checks that a table is closed under the clauses, so that it lacks no answer (Miller and Tiu,
// "Extracting proofs from tabled proof search").
//
// An entry claims: however its variables are instantiated, over any constants, if its goal then
// follows from its assumptions, the instantiation is an instance of one of its answers. The checker
// resolves the goal with each assumption and clause, and solves the premises depth first, taking
// the answers of a tabled premise from an entry that covers it. If all that comes out is among the
// entry's answers, for every entry, then all the claims hold, by induction on proofs.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "proof/harrop/program.h"
#include "proof/harrop/terms.h"
#include "proof/harrop/unifier.h"

namespace holt::harrop {

struct Entry {
  uint32_t level = 0;  // The number of its parameters.
  uint32_t variables = 0;
  Term goal = nullptr;
  std::vector<Term> set;     // Assumptions without variables.
  std::vector<Term> listed;  // The others.
  // Each is a tuple of three tuples, with no parameters: the values of the variables, and the left
  // and the right sides of the equations on which it rests.
  std::vector<Term> answers;
};

// The parameters of each equation become its bound variables.
Term MakeAnswer(Store& store, Terms values, std::span<const Unifier::Equation> equations);

bool HasEquations(Term answer);
// Whether every other answer is an instance of it, because it binds nothing and has no equation.
bool IsMostGeneral(Term answer);

// A tabled premise. Its terms are resolved.
struct Call {
  Term atom = nullptr;
  uint32_t level = 0;
  std::vector<Term> assumptions;  // Single clauses, newest first.
};

// That a call is an instance of an entry, and that the entry has each assumption that it can use.
struct Citation {
  const Entry* entry = nullptr;  // If null, the call is supposed to hold, which is always safe.
  // The call's level for each of the entry's parameters. They are distinct, and one that is not
  // below the call's level is new. To the entry, the call's other parameters are constants.
  std::span<const uint32_t> levels;
  // The position in the call's assumptions of each that the entry lists.
  std::span<const uint32_t> positions;
};

// What steers the check. Nothing that it returns is trusted.
class Guide {
 public:
  virtual ~Guide() = default;
  // Asked at each atom that is not built in. The others are resolved with their clauses.
  virtual bool IsTabled(Symbol predicate) = 0;
  virtual Citation Cite(const Call& call) = 0;
  // The entry in hand lacks this answer. Throws, or adds it to the entry.
  virtual void Lacks(Term answer) = 0;
};

class Closure {
 public:
  Closure(Program& program, Guide& guide)
      : program_(program), store_(program.store()), guide_(guide), unifier_(store_) {}

  // These throw Beyond, or Error(kCertificate) for a malformed entry or a false citation. The claim
  // of a query holds once it has been checked, and so has every entry that any check has cited.
  void CheckQuery(const Entry& query) { Check(query, /*is_query=*/true); }
  void CheckEntry(const Entry& entry) { Check(entry, /*is_query=*/false); }

  // For a guide, during Cite.
  bool Covers(const Call& call, const Citation& citation);

 private:
  struct Assumption {
    Term clause;
    Term head;
    const Assumption* older;
  };
  // A goal with its scope, and the goals that follow it.
  struct Goal {
    Term formula;
    uint32_t level;
    const Assumption* context;
    ClauseNumber clause;
    const Goal* next;
  };

  void Check(const Entry& entry, bool is_query);
  void Solve(const Goal* goal);
  void SolveAtom(const Goal& goal);
  // Pushes single clauses on `goal`'s context. They live in `cells`.
  void Assume(Terms formulas, Goal& goal, std::vector<Assumption>& cells);
  void Unfold(const Goal& goal);
  void LookUp(const Goal& goal);
  Term Instance(const Call& call, const Citation& citation, std::vector<Term>& constants);
  bool IsAnswered();
  void Conclude();
  Term Variables(uint32_t count);
  [[noreturn]] static void Stop(const Goal& goal, const std::string& cause);

  Program& program_;
  Store& store_;
  Guide& guide_;
  Unifier unifier_;
  Call call_;  // The latest.
  // Of the entry in hand.
  const Entry* entry_ = nullptr;
  Term variables_ = nullptr;
  absl::flat_hash_set<Term> unconditional_;  // The values of such answers.
};

}  // namespace holt::harrop
