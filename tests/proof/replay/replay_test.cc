// Witnesses that no search gave, for programs that look at their variables and their scope.
#include "proof/replay/replay.h"

#include <gtest/gtest.h>

#include <string>

#include "support/diagnostic.h"
#include "tests/logic.h"

namespace holt {
namespace {

constexpr Step kFirstClause = {Step::Kind::kClause, 0};
constexpr Step kLemma = {Step::Kind::kLemma, 0};

class ReplayTest : public testing::TestWithParam<std::string>, protected Logic {
 protected:
  ReplayTest() : Logic(GetParam()) {
    const Builtin is_variable = [](const BuiltinCall& call) {
      return Dereference(call.arguments[0]).is_variable();
    };
    program.DefineBuiltin(notation.Name("var"), {is_variable, Observes::kInstantiation});
  }
};

TEST_P(ReplayTest, AnInstanceOfAnAnswerIsNotVouchedFor) {
  const Goal goal = ReadGoal("free X");
  const Witness witness{.steps = {kFirstClause}};
  const Solution found{{Term::Slot(0)}, {}, {Term::Unbound(0)}};
  EXPECT_EQ(Replay(program, goal, witness, {.claim = &found}).unchecked, 0U);
  const Solution forged{{notation.Read("a")}};
  EXPECT_EQ(Replay(program, goal, witness, {.claim = &forged}).unchecked, 1U);
}

TEST_P(ReplayTest, ALemmaIsNotCitedAtAnInstance) {
  const Lemma lemma{
      .variables = {Term::Unbound(0)}, .goal = notation.Read("free X"), .steps = {kFirstClause}};
  const Witness witness{.lemmas = {lemma}, .steps = {kLemma, kLemma}};
  EXPECT_EQ(Replay(program, ReadGoal("free X, free Y"), witness, {}).unchecked, 0U);
  EXPECT_THROW(Replay(program, ReadGoal("free X, free a"), witness, {}), Error);
}

INSTANTIATE_TEST_SUITE_P(TestsForVariables, ReplayTest,
                         testing::Values("free X :- var X.", "inputs free 1. free uvar."));

}  // namespace
}  // namespace holt
