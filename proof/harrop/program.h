// A program as the checker reads it: hereditary Harrop formulas over the connectives of
// term/symbols.h, with equality, and with built-ins that are functions on ground terms.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/container/node_hash_map.h"
#include "absl/functional/function_ref.h"
#include "proof/harrop/terms.h"

namespace holt::harrop {

enum class ClauseNumber : uint32_t { kNone = UINT32_MAX };

// Thrown where logic alone does not say what a goal means. The claim in hand may yet be true.
struct Beyond : std::runtime_error {
  // `cause` is a noun phrase.
  explicit Beyond(const std::string& cause) : std::runtime_error(cause) {}
  ClauseNumber clause = ClauseNumber::kNone;  // Where the goal is written.
};

enum class Form : uint8_t { kAtom, kTrue, kFail, kAnd, kOr, kImplies, kNeck, kPi, kSigma, kOther };
Form FormOf(Term formula);

struct Definition {
  enum class Sort : uint8_t {
    kClauses,
    kEquality,
    kOutput,    // Always true.
    kFunction,  // See Source::Run.
    kImpure,    // Any other built-in.
  };
  Sort sort = Sort::kClauses;
  std::string name;
  uint64_t inputs = 0;    // Bit i is set if a search matches argument i.
  std::string departure;  // Any other way in which a search departs from the clauses.
  std::vector<std::pair<ClauseNumber, Term>> clauses;  // In order of number.
};

// All that the checker takes on trust.
class Source {
 public:
  virtual ~Source() = default;
  virtual Definition Define(Symbol predicate) = 0;
  // Runs a built-in whose arguments are distinct variables, or have no variable or parameter.
  // Returns the atom as it stands afterwards, or null if it fails. Throws Beyond if it cannot run.
  virtual Term Run(Term atom) = 0;
};

struct Rule {
  Term head = nullptr;
  Term body = nullptr;  // Null for a fact.
};

class Program {
 public:
  struct Clause : Rule {
    ClauseNumber number = ClauseNumber::kNone;
    uint32_t variables = 0;  // Its own, and then one for each binder, outermost first.
  };
  struct Predicate : Definition {
    std::vector<Clause> rules;
  };

  Program(Store& store, Source& source) : store_(store), source_(source) {}

  Store& store() const { return store_; }
  // Of kNone, for an atom that a parameter heads: one with no clauses.
  const Predicate& Of(Symbol predicate);
  // Positions in the rules of its predicate, in order: all whose heads may unify with `atom`.
  std::vector<uint32_t> Candidates(Term atom, absl::FunctionRef<Term(Term)> resolve_head);

  // Adds the single clauses of an assumed formula, the last written first.
  void Split(Term formula, std::vector<Term>& clauses);
  // Of a single clause, with the variables of its binders loose.
  Term HeadOf(Term clause);
  // The instance of a single clause in which each binder, outermost first, is the next `value`.
  Rule Peel(Term clause, absl::FunctionRef<Term()> value);

  // The one ground instance of a resolved atom of Sort::kFunction that can hold, or null if there
  // is none. Throws Beyond unless its ground arguments decide that.
  Term Evaluate(Term atom);

  // Strengthening: the heads of the clauses that a proof of `atom` from `assumptions` could use.
  // All are resolved, and the assumptions are single clauses.
  struct Reach {
    bool Uses(Term head) const { return everything || predicates.contains(head->symbol()); }
    bool everything = false;
    absl::flat_hash_set<Symbol> predicates;
  };
  const Reach& ReachOf(Term atom, Terms assumptions);

 private:
  // By the head of one argument: the rules that have it there. Those under null may have any.
  using Index = absl::flat_hash_map<Term, std::vector<uint32_t>>;
  Term KeyOf(Term argument);
  // The clause inside the outermost binder or premise, or null if there is none.
  Term Inner(Term clause);

  Store& store_;
  Source& source_;
  absl::node_hash_map<Symbol, Predicate> predicates_;
  absl::node_hash_map<std::pair<Symbol, size_t>, Index> indexes_;
  absl::node_hash_map<Term, Reach> reaches_;  // By the predicate and the assumed rules.
};

}  // namespace holt::harrop
