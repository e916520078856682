// The interpreter behind Replay. It reads the clause language as terms and takes each choice from
// the witness, so it has no choice points, no clause index and no table.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/program.h"
#include "proof/replay/assumptions.h"
#include "proof/replay/backchain.h"
#include "proof/replay/derivation.h"
#include "proof/replay/renaming.h"
#include "proof/replay/replay.h"
#include "proof/replay/stored_terms.h"
#include "table/witness.h"
#include "term/heap.h"
#include "unify/unifier.h"

namespace holt {

class Replayer {
 public:
  // Each lemma of `witness` must cite only those before it.
  Replayer(Program& program, const Witness& witness, Detail detail, bool keeps_decisions);

  // Nothing, if the lemma does not stand on its own.
  std::optional<Derivation> ProveLemma(uint32_t number);
  // From now on, uses of the lemma cite `statement` instead of replaying its steps.
  void Share(uint32_t number, Statement statement) { shared_[number] = std::move(statement); }
  // A lemma that is not shared is replayed on the atom that uses it. With this it is replayed on
  // its own statement, which is then unified with the atom, as the search did. That can leave
  // equations between copies of a variable, so it is a second resort. It is needed where the atom
  // is an instance only provided that postponed equations hold.
  void UseStatements(bool use) { uses_statements_ = use; }
  ReplayedProof ProveGoal(const Goal& goal, const Solution* claim);

 private:
  // The steps of the root, or of a lemma that is being replayed in place.
  struct Frame {
    std::span<const Step> steps;  // Those still to be taken.
    Renaming renaming;
    std::vector<uint32_t> open;  // Where its open assumptions are in assumptions_.
    uint32_t first_own = 0;      // Where the assumptions that it makes start.
  };
  struct Task {
    enum class Kind : uint8_t { kProve, kDropParameter, kDropAssumptions, kLeaveFrame, kEquate };
    Kind kind = Kind::kProve;
    InferenceId inference = InferenceId::kRoot;  // For kProve: the one to fill in.
    Term goal;                                   // For kEquate: a kRecord of the two sides.
    uint32_t kept = 0;                           // For kDropAssumptions.
  };

  void Begin(std::span<const Step> steps, Level level, bool is_lemma);
  void Run(Term goal);
  void Prove(Term goal, InferenceId id);
  uint32_t TakeBranch(Term goal);
  void Collect(Term findall, InferenceId id);
  void AdoptResult(Term recorded, Term goal, std::vector<Term> variables = {});
  void ProveAtom(Term atom, InferenceId id);
  void RunBuiltin(Term atom, InferenceId id);
  void AddParts(bool resolved, Term atom, InferenceId id);
  void UseLemma(uint32_t number, Term atom, InferenceId id);
  void Cite(const Statement& statement, const Frame& use, Term atom, InferenceId id);

  Step TakeStep();
  uint32_t TakeStep(Step::Kind kind);
  Term Formula(uint32_t number);
  uint32_t FindPosition(uint32_t position) const;
  AssumedClause FindGround(Term formula);
  InferenceId Use(const AssumedClause& assumption);

  InferenceId NewInference(Inference::Rule rule = Inference::Rule::kAll, Term subject = {});
  void Conclude(InferenceId id, Inference::Rule rule, uint32_t number, Term subject);
  void AddArgument(InferenceId id, Argument argument);
  void Decide(Decision decision);
  void AddSubgoal(InferenceId id, Term goal);
  void Conjoin(InferenceId id, Term first, Term second);
  std::vector<Term> NewVariables(Terms scopes);
  Term ThawUntrusted(Term stored, Terms variables, Level level);
  void Specialise(std::vector<Term>& values, const Solution& claim);
  bool AreStillFree(Terms variables, Terms scopes);
  bool UseDetermines(const Statement& statement);
  Derivation Finish(FinalFreezer& freezer, Term conclusion);
  [[noreturn]] void RefuseAt(Term goal, const char* cause);

  Program& program_;
  Interner& terms_;
  const Witness& witness_;
  Detail detail_;
  bool keeps_decisions_;
  bool uses_statements_ = false;
  bool lacks_results_ = false;  // Whether a step was skipped that may have bound more.
  std::vector<std::optional<Statement>> shared_;         // By lemma.
  absl::flat_hash_map<uint32_t, uint32_t> slot_counts_;  // By clause.
  Heap heap_;
  Unifier unifier_;
  Backchainer backchainer_;

  // The rest is of the derivation in hand, whose terms are in heap_ until Finish.
  Derivation derivation_;
  bool is_lemma_ = false;
  // Whether a step so far may have looked at which variables are bound.
  bool saw_bindings_ = false;
  // Whether one held of a term that still has variables, as `var X` does. An instance of the
  // conclusion then need not hold.
  bool tested_variable_ = false;
  bool saw_scope_ = false;  // Whether one looked at the parameters in scope.
  Level level_ = 0;
  AssumptionStack assumptions_;
  absl::flat_hash_map<Term, InferenceId> outer_;
  std::vector<Frame> frames_;
  std::vector<Task> tasks_;
};

}  // namespace holt
