#include <gtest/gtest.h>

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "proof/certificate/reader.h"
#include "proof/certificate/writer.h"
#include "tests/proof/lf_world.h"

namespace holt {
namespace {

std::string Numeral(int value) {
  std::string text;
  for (int i = 0; i < value; ++i) text += "(s ";
  return text + "z" + std::string(value, ')');
}

TEST(Check, NeverUnfoldsASharedProof) {
  for (const char* base : {"c : two z.", "c : any E -> two z.", "c : goal -> two z."}) {
    LfWorld world(kPrelude + std::string(base) + " d : two N -> two N -> two (s N).");
    size_t lemmas = 0;
    world.Solve("goal -> two " + Numeral(100), {}, 1,
                [&](const Solution& solution, const Witness& witness) {
                  EXPECT_GT(MeasureWitness(witness).tree_steps, 1e30);
                  lemmas = world.checker().Check(world.query(), witness, &solution).lemmas.size();
                });
    EXPECT_EQ(lemmas, 100) << base;
  }
}

TEST(Check, TakesDeepProofs) {
  LfWorld world(kPrelude + std::string("c : two z.  d : two N -> two (s N)."));
  for (const Strategy strategy : {Strategy::kDepthFirst, Strategy::kTabled}) {
    uint64_t steps = 0;
    world.Solve("two " + Numeral(100'000), {.strategy = strategy}, 1,
                [&](const Solution& solution, const Witness& witness) {
                  world.checker().Check(world.query(), witness, &solution);
                  steps = MeasureWitness(witness).steps;
                });
    EXPECT_GT(steps, 100'000);
  }
}

// Every goal of this program has at most one proof, so no other witness can be right.
constexpr const char* kTyping = R"(
  tp : type.  o : tp.  arrow : tp -> tp -> tp.
  tm : type.  c : tm.  lam : tp -> (tm -> tm) -> tm.  app : tm -> tm -> tm.
  of : tm -> tp -> type.  %tabled of.
  of/c : of c o.
  of/lam : of (lam A E) (arrow A B) <- ({x} of x A -> of (E x) B).
  of/app : of (app F E) B <- of F (arrow A B) <- of E A.
)";
constexpr const char* kTypingGoal =
    "of (lam (arrow o (arrow A o)) [f] lam o [x] lam B [y] app (app f (app (app f x) y)) y) T";

bool IsRefused(LfWorld& world, const Solution& claim, const Witness& witness, Sharing sharing) {
  try {
    world.checker().Check(world.query(), witness, &claim, sharing);
    return false;
  } catch (const Error& error) {
    EXPECT_EQ(error.diagnostic().code, ErrorCode::kCertificate) << error.what();
    return true;
  }
}

std::vector<Step>& StepsOf(Witness& witness, size_t list) {
  return list == witness.lemmas.size() ? witness.steps : witness.lemmas[list].steps;
}

TEST(Check, RefusesMutatedWitnesses) {
  LfWorld world(kTyping);
  size_t mutants = 0;
  const auto mutate = [&](const Solution& solution, const Witness& witness) {
    const Goal& goal = world.query().plan.goal;
    const Term proof = ReplayAsTree(world.program(), goal, witness).proof;
    size_t harmless = 0;
    const auto expect_refusal = [&](const Witness& mutant) {
      ++mutants;
      // Another lemma, or another way to name an assumption, can spell the same proof.
      if (!IsRefused(world, solution, mutant, Sharing::kNone)) {
        EXPECT_EQ(ReplayAsTree(world.program(), goal, mutant).proof, proof);
        ++harmless;
      } else if (!IsRefused(world, solution, mutant, Sharing::kAll)) {
        ADD_FAILURE() << "mutant " << mutants << " passes only when shared";
      }
    };
    for (size_t list = 0; list <= witness.lemmas.size(); ++list) {
      Witness mutant = witness;
      std::vector<Step>& steps = StepsOf(mutant, list);
      const std::vector<Step> original = steps;
      for (size_t i = 0; i < original.size(); ++i, steps = original) {
        for (uint32_t packed = 0; packed < 48; ++packed) {
          steps[i] = Step::Unpack(packed);
          if (steps != original) expect_refusal(mutant);
        }
        steps[i] = {original[i].kind, std::numeric_limits<uint32_t>::max()};
        expect_refusal(mutant);
        steps.erase(steps.begin() + static_cast<ptrdiff_t>(i));
        expect_refusal(mutant);
      }
      steps.push_back(original.front());
      expect_refusal(mutant);
    }
    EXPECT_LT(harmless * 10, mutants);
  };
  world.Solve(kTypingGoal, {.strategy = Strategy::kDepthFirst}, 1, mutate);
  world.Solve(kTypingGoal, {}, 1, mutate);
  EXPECT_GT(mutants, 1000);
}

TEST(Check, RefusesWrongClaims) {
  LfWorld world(kTyping);
  size_t claims = 0;
  world.Solve(kTypingGoal, {}, 1, [&](const Solution& solution, const Witness& witness) {
    const Term type = solution.values.back();
    Solution general = solution;
    general.values.back() = Term::Slot(solution.variables.size());
    general.variables.push_back(Term::Unbound(0));
    Solution other = solution;
    other.values.back() = type.argument(0);
    Solution open = solution;
    open.values.back() = Term::Bound(0);
    for (const Solution& claim : {general, other, open, Solution()}) {
      claims += IsRefused(world, claim, witness, Sharing::kRepeated) ? 1 : 0;
    }
  });
  EXPECT_EQ(claims, 4);
}

// Replay has no types, so only the checker stands in the way of these.
TEST(Check, RefusesWhatReplaysButIsIllTyped) {
  LfWorld world(kPrelude + std::string("c : two N."));
  bool is_refused = false;
  world.Solve("two X", {}, 1, [&](const Solution&, const Witness& witness) {
    const Goal& goal = world.query().plan.goal;
    const Solution claim{.values = {Term::Constant(goal.formula.symbol())}};
    Replay(world.program(), goal, witness, {.claim = &claim});
    is_refused = IsRefused(world, claim, witness, Sharing::kRepeated);
  });
  EXPECT_TRUE(is_refused);

  world.program().AddClause(Term::Constant(world.signature().Find("goal")),
                            world.signature().Find("z"));
  is_refused = false;
  world.Solve("goal", {}, 1, [&](const Solution& solution, const Witness& witness) {
    is_refused = IsRefused(world, solution, witness, Sharing::kRepeated);
  });
  EXPECT_TRUE(is_refused);
}

// The checksum is made right again, so each change reaches the reader and the checker.
TEST(Check, AChangedCertificateProvesNothingFalse) {
  LfWorld world(kTyping);
  size_t refused = 0;
  world.Solve(kTypingGoal, {}, 1, [&](const Solution& solution, const Witness& witness) {
    certificate::Writer writer(world.program());
    writer.BeginQuery({});
    writer.AddAnswer(world.query().plan.goal, solution, witness);
    const std::string body(certificate::Unwrap(writer.Bytes()).body);
    for (size_t i = 0; i < body.size(); ++i) {
      for (const int flip : {1, 2, 8, 128}) {
        std::string changed = body;
        changed[i] = static_cast<char>(changed[i] ^ flip);
        changed = certificate::Wrap(changed);
        std::optional<Solution> passed;
        try {
          certificate::Reader reader(world.program(), changed);
          reader.NextQuery();
          const auto claim = reader.NextAnswer();
          if (!claim) continue;
          passed = world.checker()
                       .Check(world.query(), claim->witness, &claim->solution, Sharing::kAll)
                       .solution;
        } catch (const Error& error) {
          EXPECT_EQ(error.diagnostic().code, ErrorCode::kCertificate) << error.what();
          ++refused;
        }
        // What passes is an instance of the true answer.
        EXPECT_FALSE(passed && IsRefused(world, *passed, witness, Sharing::kNone)) << i;
      }
    }
    EXPECT_GT(refused, body.size() * 3);
  });
  EXPECT_GT(refused, 0);
}

}  // namespace
}  // namespace holt
