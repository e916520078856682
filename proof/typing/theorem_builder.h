// Turns a derivation into a closed LF term and its type, for the checker. This is not trusted.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/program.h"
#include "proof/kernel/checker.h"
#include "proof/replay/derivation.h"
#include "proof/typing/missing_types.h"

namespace holt {

// The checker's constant for a symbol of the program. May declare it, and may throw.
using ConstantOf = std::function<kernel::Expression(Symbol)>;

// `proof` has one lambda, and `type` one Pi, for each of `binders`.
struct Theorem {
  // For a variable that only the proof leaves free.
  static constexpr uint32_t kUnstated = std::numeric_limits<uint32_t>::max();
  kernel::Expression type = kernel::Expression::kNone;
  kernel::Expression proof = kernel::Expression::kNone;
  // Outermost first: a position among the Statement's variables, parameters and assumptions.
  std::vector<uint32_t> binders;
};

// For the derivations of one witness.
class TheoremBuilder {
 public:
  TheoremBuilder(Program& program, kernel::Checker& checker, ConstantOf constant_of)
      : program_(program),
        checker_(checker),
        store_(checker.store()),
        constant_of_(std::move(constant_of)) {}

  // These return nothing if they cannot find the type of a variable.
  std::optional<Theorem> BuildLemma(const Derivation& derivation, bool may_guess);
  // `statement` is the goal under a Pi for each of its variables, whose values are `values`.
  std::optional<Theorem> BuildGoal(const Derivation& derivation, kernel::Expression statement,
                                   Terms values);
  // Later derivations may cite `lemma` as `constant`.
  void Define(uint32_t lemma, kernel::Expression constant, std::vector<uint32_t> binders) {
    lemmas_[lemma] = {constant, std::move(binders)};
  }
  // Whether the type of any lemma so far rests on MissingTypes::Guess.
  bool has_guessed() const { return has_guessed_; }

 private:
  using Expression = kernel::Expression;
  struct DefinedLemma {
    Expression constant;
    std::vector<uint32_t> binders;
  };

  // Makes open_ of the derivation, all but its conclusion.
  void Begin(const Derivation& derivation);
  Expression FamilyConstant(Symbol family);
  // These give expressions under the binders of binders_, and `inner` more. A free variable is an
  // index past all of those.
  Expression Translate(Term term, uint32_t inner = 0);
  Expression TranslateLeaf(Term leaf, uint32_t inner);
  Expression TranslateFormula(Term formula);
  Expression Combine(const Inference& inference, std::span<const Expression> arguments);
  Expression Assumption(InferenceId made_by);
  Expression Free(size_t number, uint32_t inner);
  Expression Raise(Expression variable, Level level, uint32_t inner);
  // Binds the free variables of open_, whose types are all known.
  std::optional<Theorem> Close();

  Program& program_;
  kernel::Checker& checker_;
  kernel::Expressions& store_;
  ConstantOf constant_of_;
  absl::flat_hash_map<uint32_t, DefinedLemma> lemmas_;
  absl::flat_hash_map<Term, Expression> closed_terms_;
  bool has_guessed_ = false;

  // Of the derivation in hand. Its free variables are its assumptions, newest first, then its
  // parameters, its slots, and those that its lemmas leave unstated.
  const Derivation* derivation_ = nullptr;
  std::optional<Binders> binders_;
  OpenTheorem open_;
  size_t first_slot_ = 0;
  absl::flat_hash_map<std::tuple<Term, uint32_t, uint32_t>, Expression> open_terms_;
};

}  // namespace holt
