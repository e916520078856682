#include "proof/check.h"

#include <optional>
#include <utility>

#include "proof/refusal.h"

namespace holt {
namespace {

CheckedProof Attempt(Program& program, kernel::Checker& checker, const LfQuestion& question,
                     const Witness& witness, ReplayOptions options, Elaborator& elaborator,
                     bool may_guess) {
  CheckedProof checked;
  options.share = [&](uint32_t lemma, const Derivation& derivation) {
    std::optional<Theorem> theorem = elaborator.ElaborateLemma(derivation, may_guess);
    if (!theorem) return false;
    const kernel::Expression constant = checker.Declare({"a lemma", theorem->type, theorem->proof});
    elaborator.Define(lemma, constant, theorem->binders);
    checked.lemmas.push_back({constant, *std::move(theorem)});
    return true;
  };
  ReplayedProof replayed = Replay(program, question.goal, witness, options);
  checked.solution = std::move(replayed.solution);
  std::optional<Theorem> theorem =
      elaborator.ElaborateGoal(replayed.derivation, question.statement, checked.solution.values);
  if (!theorem) Refuse("the type of a variable that the proof leaves free is ambiguous");
  checked.theorem = *std::move(theorem);
  if (checked.solution.constraints.empty()) {
    checker.Declare({"the proof", checked.theorem.type, checked.theorem.proof});
  }
  return checked;
}

}  // namespace

CheckedProof CheckProof(Program& program, kernel::Checker& checker, const LfQuestion& question,
                        const Witness& witness, const Solution* claim, Sharing sharing) {
  const ReplayOptions options{.sharing = sharing, .detail = Detail::kArguments, .claim = claim};
  Elaborator guessing(program, checker, question.constant_of);
  try {
    return Attempt(program, checker, question, witness, options, guessing, true);
  } catch (const Error& error) {
    if (error.diagnostic().code != ErrorCode::kCertificate || !guessing.has_guessed()) throw;
  }
  // A guess may not fit a use. Without guesses, those lemmas take their types from each use.
  Elaborator exact(program, checker, question.constant_of);
  return Attempt(program, checker, question, witness, options, exact, false);
}

}  // namespace holt
