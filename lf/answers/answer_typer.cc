#include "lf/answers/answer_typer.h"

#include <memory>
#include <utility>

#include "lf/answers/answer_checker.h"
#include "lf/answers/kernel_reader.h"
#include "lf/answers/readback.h"
#include "lf/terms/telescope.h"
#include "proof/replay/replay.h"
#include "support/check.h"

namespace holt::lf {
namespace {

// Whether the proof, written out as a tree, is large and many times the size of its witness.
bool NeedsLemmas(const Witness& witness) {
  constexpr double kLargeTree = 1000;
  constexpr double kMuchLarger = 10;
  if (witness.lemmas.empty()) return false;
  const WitnessSize size = MeasureWitness(witness);
  return size.tree_steps > kLargeTree &&
         size.tree_steps > kMuchLarger * static_cast<double>(size.steps);
}

}  // namespace

// What step 1 hands to step 2: a solution with no proof, with a tree, or with lemmas.
struct AnswerTyper::Untyped {
  Solution solution;
  Term tree;
  std::unique_ptr<AnswerChecker> checker;  // Holds the terms of `with_lemmas`.
  std::optional<CheckedProof> with_lemmas;
};

AnswerTyper::AnswerTyper(Program& program, const Signature& signature,
                         const QueryDescription& query, bool has_definitions)
    : program_(program), signature_(signature), query_(query) {
  if (has_definitions && query.equations.empty()) folder_.emplace(signature, query);
}

TypedAnswer AnswerTyper::Type(const Solution& solution, const Witness* witness, bool with_proof) {
  HOLT_ASSERT(witness != nullptr || !with_proof);
  HOLT_ASSERT(solution.values.size() == query_.variable_count());
  const bool folds =
      witness != nullptr && solution.constraints.empty() && folder_ && folder_->Reserve(*witness);
  const Untyped untyped =
      with_proof || folds ? ReplayWitness(*witness, with_proof) : Untyped{solution};
  TypedAnswer answer = ReadBack(untyped);
  if (folds && !untyped.with_lemmas && answer.constraints.empty()) folder_->Fold(answer);
  if (!with_proof) answer.proof = nullptr;
  return answer;
}

AnswerTyper::Untyped AnswerTyper::ReplayWitness(const Witness& witness, bool with_proof) const {
  // A %solve defines one constant, so it has nowhere to put lemmas.
  if (with_proof && query_.plan.kind != QueryKind::kSolve && NeedsLemmas(witness)) {
    auto checker = std::make_unique<AnswerChecker>(program_, signature_);
    CheckedProof proof = checker->Check(query_, witness, nullptr);
    Solution solution = proof.solution;
    return {std::move(solution), Term(), std::move(checker), std::move(proof)};
  }
  auto [solution, tree] = ReplayAsTree(program_, query_.plan.goal, witness);
  // The equations of the query stand before its goal, and need no proof.
  while (tree.symbol() == Symbol::kAnd) tree = tree.arguments().back();
  return {std::move(solution), tree};
}

TypedAnswer AnswerTyper::ReadBack(const Untyped& untyped) const {
  const Solution& solution = untyped.solution;
  const size_t count = query_.variable_count();
  Readback readback(signature_);
  const Expr* binder = query_.statement;
  for (size_t i = 0; i < count; ++i, binder = binder->body()) {
    readback.InferSlots(solution.values[i], binder->domain());
  }
  if (!untyped.tree.is_null()) readback.InferSlots(untyped.tree, binder);

  const Expr** values = signature_.store().NewArray(count);
  Telescope telescope(signature_, query_.statement, count);
  for (size_t i = 0; i < count; ++i) {
    values[i] = readback.Read(solution.values[i], telescope.Domain());
    telescope.Supply(values[i]);
  }
  TypedAnswer answer{.values = {values, count},
                     .untyped_values = solution.values,
                     .constraints = solution.constraints};
  if (!untyped.tree.is_null()) answer.proof = readback.Read(untyped.tree, telescope.Rest());
  for (uint32_t slot = 0; slot < solution.variables.size(); ++slot) {
    answer.variables.push_back(readback.variable(slot));
  }
  answer.is_ambiguous = readback.is_ambiguous();

  if (untyped.with_lemmas) {
    KernelReader reader(untyped.checker->signature());
    for (const CheckedLemma& lemma : untyped.with_lemmas->lemmas) {
      answer.lemmas.push_back(reader.ReadLemma(lemma));
    }
    reader.Open(untyped.with_lemmas->theorem, answer.variables);
    answer.proof = reader.ReadProof();
  }
  return answer;
}

}  // namespace holt::lf
