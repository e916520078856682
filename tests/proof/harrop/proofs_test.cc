// The independent check of answers trusts nothing that the replay says.
#include "proof/harrop/proofs.h"

#include <gtest/gtest.h>

#include <array>
#include <vector>

#include "proof/logic/bridge.h"
#include "proof/replay/replay.h"
#include "tests/proof/logic/certified.h"

namespace holt {
namespace {

using harrop::Choice;

class ProofCheckerTest : public testing::Test {
 protected:
  ProofCheckerTest() {
    EXPECT_TRUE(engine_
                    .LoadText(R"(kind tm type.  type a, b tm.  type f tm -> tm.
                                 pred same o:tm, o:tm.  same X X.  pred h o:tm.
                                 pred both o:tm.  both X :- h (f X), sigma Y\ same X Y.)")
                    .ok());
    bridge_.emplace(program(), names_.emplace(program()));
  }

  Program& program() { return api::Internals::Of(engine_).program(); }

  harrop::Term Read(const std::string& goal) {
    bridge_->Forget();
    api::Result<api::Query> query = engine_.Ask(goal);
    return bridge_->Import(api::Internals::Of(*query).plan().goal.formula);
  }

  std::vector<Choice> Prove(const std::string& goal) {
    api::Result<api::Query> query = engine_.Ask(goal, {.witnesses = true});
    EXPECT_TRUE(*query->Next());
    api::QueryRun& run = api::Internals::Of(*query);
    const ReplayedProof proof =
        Replay(program(), run.plan().goal, run.search()->witness(), {.keeps_decisions = true});
    std::vector<Choice> choices;
    for (const auto& [kind, number, term] : proof.derivation.decisions) {
      choices.push_back({kind, number, term.is_null() ? nullptr : bridge_->Import(term)});
    }
    bridge_->Forget();
    return choices;
  }

  bool Accepts(const std::string& goal, const std::vector<Choice>& choices) {
    try {
      harrop::ProofChecker(bridge_->logic()).Check({.conclusion = Read(goal)}, choices);
      return true;
    } catch (const Error& error) {
      EXPECT_EQ(error.diagnostic().code, ErrorCode::kCertificate);
      return false;
    }
  }

  api::Engine engine_{api::Language::kLambdaProlog};
  std::optional<certificate::ProgramNames> names_;
  std::optional<Bridge> bridge_;
};

TEST_F(ProofCheckerTest, EveryChoiceCounts) {
  const std::string goal = R"(pi x\ (pi y\ h (f y) :- y = x) => (same a b ; both x))";
  const std::vector<Choice> proof = Prove(goal);
  ASSERT_TRUE(Accepts(goal, proof));
  ASSERT_GT(proof.size(), 6);
  for (size_t i = 0; i < proof.size(); ++i) {
    std::vector<Choice> changed = proof;
    changed[i].number ^= 1;
    if (changed[i].term != nullptr) changed[i].term = bridge_->store().Constant(Symbol::kNil);
    EXPECT_FALSE(Accepts(goal, changed)) << i;
    changed.erase(changed.begin() + i);
    EXPECT_FALSE(Accepts(goal, changed)) << i;
  }
}

TEST_F(ProofCheckerTest, NothingLeavesItsScope) {
  EXPECT_FALSE(Accepts(R"(sigma X\ pi y\ X = y)", Prove(R"(pi y\ sigma X\ X = y)")));
  EXPECT_FALSE(Accepts("(h a => h a), h a", Prove("h a => (h a, h a)")));
  EXPECT_FALSE(Accepts(R"(pi x\ h x => pi y\ h y)", Prove(R"(pi x\ h x => pi y\ h x)")));
}

TEST_F(ProofCheckerTest, ALemmaNeedsItsProofAndItsAssumptions) {
  harrop::ProofChecker checker(bridge_->logic());
  const harrop::Term fact = Read("h X");
  const std::array by_assumption = {Choice{.kind = Choice::Kind::kAssumption, .term = fact}};
  EXPECT_THROW(checker.AddLemma(0, {.variables = 1, .conclusion = fact}, by_assumption), Error);
  const std::array use = {Choice{Choice::Kind::kLemma}, Choice{.term = Read("h a")->arguments[0]}};
  EXPECT_THROW(checker.Check({.conclusion = Read("h a")}, use), Error);

  checker.AddLemma(0, {.variables = 1, .assumptions = {fact}, .conclusion = fact}, by_assumption);
  EXPECT_NO_THROW(checker.Check({.conclusion = Read("h a => h a")}, use));
  EXPECT_THROW(checker.Check({.conclusion = Read("h b => h a")}, use), Error);
}

}  // namespace
}  // namespace holt
