// Naive higher-order unification, with substitutions as values.
//
// Every variable is closed, so there are no levels: a name is in a variable's scope if it is among
// its arguments. Patterns are solved as by Miller, and the rest is left to a bounded search, as by
// Huet. The terms given to these functions have no loose index.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "tests/api/generated/term.h"

namespace holt::generated {

// Holds for all values of the names in it.
struct Equation {
  Term left;
  Term right;
};

// A substitution, and the equations outside the pattern fragment that it leaves.
class State {
 public:
  // Has no bound variable at its head.
  Term HeadNormal(Term term) const;
  // Has no bound variable at all, and is eta-short.
  Term Resolve(const Term& term) const;
  const std::vector<Equation>& postponed() const { return postponed_; }

 private:
  friend class Unifier;
  struct Binding {
    VariableId variable;
    Term value;
    std::shared_ptr<const Binding> older;
  };

  std::optional<Term> Lookup(VariableId variable) const;
  Term Substitute(const Term& term) const;
  void Bind(const Term& variable, Term value);

  std::shared_ptr<const Binding> newest_;
  std::vector<Equation> postponed_;
};

enum class Solvable : uint8_t { kNo, kYes, kUnknown };

// Thrown when a term or a search outgrows what a naive method can afford.
struct TooLarge {};

class Unifier {
 public:
  // A new variable, applied to `scope`, which gives a term of this type. New variables are
  // numbered apart from those of canonical terms.
  Term Fresh(Type type, std::span<const Term> scope = {});
  // With new variables in place of those of a canonical term.
  Term Rename(const Term& canonical);

  // False if there is no unifier, which leaves `state` of no use.
  [[nodiscard]] bool Unify(State& state, const Term& left, const Term& right);

  // Visits extensions of `state` that leave no equation, until `visit` returns false or a bound is
  // reached. kNo is certain: it means that the search ended by itself.
  Solvable Search(const State& state, const std::function<bool(const State&)>& visit);
  Solvable Decide(const State& state);

 private:
  enum class Step : uint8_t { kFailed, kSolved, kPruned, kStuck };
  struct Walk;

  bool Simplify(State& state, Term left, Term right);
  Step SolveFor(State& state, const Term& flexible, const Term& other);
  Step MakeFit(State& state, const Term& pattern, const Term& part, bool rigid);
  void Prune(State& state, const Term& flexible, const std::function<bool(size_t)>& keeps);
  std::vector<Term> Guesses(const Term& flexible, const Term& rigid);
  void Explore(const State& state, int depth, Walk& walk);

  uint32_t next_variable_ = 1 << 16;
};

}  // namespace holt::generated
