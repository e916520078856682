// The checker's own unifier: Miller's patterns, with pruning and the occurs check as Abel and
// Pientka state them. Any other equation is postponed.
//
// Variables are closed, so each equation holds for all values of its own parameters. Terms have no
// loose indices. After a failure, some bindings may remain for Try to undo.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/functional/function_ref.h"
#include "proof/harrop/terms.h"

namespace holt::harrop {

class Unifier {
 public:
  using Equation = std::pair<Term, Term>;

  explicit Unifier(Store& store) : store_(&store) {}

  // Returns the number of the first.
  uint32_t AddVariables(uint32_t count);
  Term NewVariable(Terms arguments) {
    return store_->Make(Kind::kVariable, AddVariables(1), arguments);
  }
  // `stored`, with its variables numbered from `first` and applied to `names`.
  Term Copy(Term stored, uint32_t first, Terms names);
  // With the values of its bound variables: all of them, or only as far as shows its head.
  Term Resolve(Term term);
  Term ResolveHead(Term term);
  // Resolved, as long as nothing has been bound since Unify.
  const std::vector<Equation>& postponed() const { return postponed_; }

  struct Moment {
    size_t variables;
    size_t trailed;
  };
  Moment now() const { return {values_.size(), trail_.size()}; }
  // Whether a variable that was unbound then is bound now.
  bool HasBound(Moment since) const;
  // Whether any value has ever had one.
  bool has_input_pattern() const { return has_input_pattern_; }

  // Runs `work`, and then undoes its variables, bindings and equations.
  bool Try(absl::FunctionRef<bool()> work);

  // Complete: whatever solves the postponed equations and makes the terms equal is an instance of
  // the bindings that result, and solves the equations that remain. So false means that none does.
  [[nodiscard]] bool Unify(Term left, Term right) { return Equate(left, right) && Wake(); }

  // Sound: true means that the terms are now equal wherever the postponed equations hold. It binds
  // only variables from `first_free` up, and adds no equation. False means nothing.
  [[nodiscard]] bool Match(Term left, Term right, uint32_t first_free);

  // Whether `holds` is true as things stand, or else in each of some cases that together have all
  // the solutions of the postponed equations. There may be no case. `holds` binds nothing,
  // and nor does this.
  bool InEveryCase(absl::FunctionRef<bool()> holds);

 private:
  // Bounds on the searches of Match and InEveryCase, which then return false.
  static constexpr int kDeepest = 32;
  static constexpr int kMostGuesses = 1000;
  static constexpr int kMostSplits = 200;
  // What lies above a subterm of a value: only lambdas; constants too; or a name, which an argument
  // of the variable could replace.
  enum class Path : uint8_t { kLambdas, kConstants, kName };
  using Visited = absl::flat_hash_set<std::pair<Term, Path>>;

  bool IsFree(Term term) const { return term->kind == Kind::kVariable && term->number >= frozen_; }
  bool IsPattern(Term term);
  void Bind(Term flexible, Term value);
  bool Equate(Term left, Term right);
  bool EquateArguments(Term left, Term right);
  bool EquateFlexible(Term left, Term right);
  bool Assign(Term flexible, Term value);
  bool Narrow(Term pattern, Term part, Path path, Visited& visited);
  bool Escapes(Term pattern, Term part);
  void Prune(Term flexible, absl::FunctionRef<bool(size_t position)> drops);
  bool Wake();

  std::vector<Equation> Readings(std::span<const Equation> equations);
  bool Discharge(const std::vector<Equation>& given, int guesses, int& fuel);
  bool Align(Term flexible, Term target);
  bool HoldsOrSplits(absl::FunctionRef<bool()> holds, int depth, int& fuel);
  bool Split(Equation equation, absl::FunctionRef<bool()> holds);
  bool SplitHeads(Equation equation, absl::FunctionRef<bool()> holds);
  // Like Try, but keeps the work of a success.
  bool Attempt(absl::FunctionRef<bool()> work, bool keeps = true);

  Store* store_;
  std::vector<Term> values_;                      // Null for an unbound variable.
  std::vector<std::pair<uint32_t, Term>> trail_;  // Variables, with their earlier values.
  std::vector<Equation> postponed_;
  uint64_t bindings_ = 0;   // Only grows.
  uint32_t mentioned_ = 0;  // No value has a variable from here up.
  bool has_input_pattern_ = false;
  uint32_t frozen_ = 0;  // The variables below this may not be bound.
};

}  // namespace holt::harrop
