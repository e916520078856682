// Checks proofs of hereditary Harrop formulas. A proof gives the value of every variable that it
// instantiates, so this substitutes and compares, and never unifies.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "proof/harrop/program.h"
#include "proof/harrop/terms.h"

namespace holt::harrop {

// For all values of its variables and its parameters, the assumptions imply the conclusion.
struct Theorem {
  uint32_t level = 0;  // Above its parameters.
  // Those that a use of it gives values to: its first so many variables, and then these levels.
  uint32_t variables = 0;
  std::vector<uint32_t> parameters;
  std::vector<Term> assumptions;
  Term conclusion = nullptr;
};

// A proof is its choices, depth first and left to right.
struct Choice {
  enum class Kind : uint8_t {
    kValue,       // `term`: for a `sigma`, or for the next variable of a clause or a lemma.
    kBranch,      // `number`: 0 or 1.
    kClause,      // `number`: a ClauseNumber. Values follow, for its variables and its binders.
    kAssumption,  // `term`: a single clause. Values follow, for its binders.
    kLemma,       // `number`. Values follow.
  };
  Kind kind = Kind::kValue;
  uint32_t number = 0;
  Term term = nullptr;
};

class ProofChecker {
 public:
  explicit ProofChecker(Program& program) : program_(program), store_(program.store()) {}

  // Throws Error(kCertificate) if the choices do not prove it, and Beyond if they need more than
  // logic. A cut is read as true, and so `if C T E` follows from C and T.
  void Check(const Theorem& theorem, std::span<const Choice> choices);
  // The same, and later proofs may then cite it.
  void AddLemma(uint32_t number, Theorem theorem, std::span<const Choice> choices);

 private:
  struct Goal {
    Term formula;
    uint32_t level;
    size_t assumed;  // How many of context_ are in scope.
  };

  void Prove(Goal goal);
  // Returns the premises that are left, or null.
  Term ProveAtom(const Goal& goal);
  Term UseLemma(const Goal& goal, const Theorem& lemma);
  void Assume(Term formula);
  void RequireAssumed(Term clause) const;
  const Choice& Take();
  Term TakeValue(uint32_t level);

  Program& program_;
  Store& store_;
  absl::flat_hash_map<uint32_t, Theorem> lemmas_;
  // Of the proof in hand.
  std::span<const Choice> choices_;
  std::vector<Goal> goals_;
  std::vector<Term> context_;
  absl::flat_hash_map<Term, uint32_t> assumed_;  // How often each is in context_.
};

}  // namespace holt::harrop
