#include "proof/check.h"

#include <optional>
#include <utility>

#include "proof/refusal.h"

namespace holt {
namespace {

// One replay, in which the checker sees each lemma as soon as it is proved, and then the goal.
CheckedProof Attempt(Program& program, kernel::Checker& checker, const TypedGoal& typed,
                     const Witness& witness, ReplayOptions options, TheoremBuilder& builder,
                     bool may_guess) {
  CheckedProof checked;
  options.share = [&](uint32_t lemma, const Derivation& derivation) {
    std::optional<Theorem> theorem = builder.BuildLemma(derivation, may_guess);
    if (!theorem) return false;
    const kernel::Expression constant = checker.Declare({"a lemma", theorem->type, theorem->proof});
    builder.Define(lemma, constant, theorem->binders);
    checked.lemmas.push_back({constant, *std::move(theorem)});
    return true;
  };
  ReplayedProof replayed = Replay(program, typed.goal, witness, options);
  checked.solution = std::move(replayed.solution);
  std::optional<Theorem> theorem =
      builder.BuildGoal(replayed.derivation, typed.statement, checked.solution.values);
  if (!theorem && options.claim != nullptr && !checked.solution.constraints.empty()) {
    // The claim has been found to fit, but it is written with a variable that only its equations
    // tie to the proof, and so has no type. The replay's own form of the answer has none such.
    options.claim = nullptr;
    TheoremBuilder afresh(program, checker, typed.constant_of);
    return Attempt(program, checker, typed, witness, options, afresh, false);
  }
  if (!theorem) Refuse("the type of a variable that the proof leaves free is ambiguous");
  checked.theorem = *std::move(theorem);
  if (checked.solution.constraints.empty()) {
    checker.Declare({"the proof", checked.theorem.type, checked.theorem.proof});
  }
  return checked;
}

}  // namespace

CheckedProof CheckProof(Program& program, kernel::Checker& checker, const TypedGoal& typed,
                        const Witness& witness, const Solution* claim, Sharing sharing) {
  const ReplayOptions options{.sharing = sharing, .detail = Detail::kArguments, .claim = claim};
  TheoremBuilder guessing(program, checker, typed.constant_of);
  try {
    return Attempt(program, checker, typed, witness, options, guessing, true);
  } catch (const Error& error) {
    if (error.diagnostic().code != ErrorCode::kCertificate || !guessing.has_guessed()) throw;
  }
  // A guess may not fit a use. Without guesses, those lemmas take their types from each use.
  TheoremBuilder exact(program, checker, typed.constant_of);
  return Attempt(program, checker, typed, witness, options, exact, false);
}

}  // namespace holt
