#include "prove/kripke.h"

#include <gtest/gtest.h>

#include "prove/reader.h"
#include "prove/shrink.h"

namespace holt::prove {
namespace {

// Atoms are numbered as they are read, so these hold for formulas that begin with p and q.
constexpr FormulaId kP{1};
constexpr FormulaId kQ{2};
constexpr WorldId kW0{0}, kW1{1}, kW2{2}, kW3{3};

bool RefutesText(const KripkeModel& model, const char* text, Logic logic = Logic::kIntuitionistic) {
  Limits limits;
  return Refutes(model, ReadFormula({"input", text}, limits), logic, limits);
}

TEST(Refutes, LooksAtEveryLaterWorld) {
  const KripkeModel chain = {{{kP}, {}}, {{}, {kW0}}, {{}, {kW1}}};
  EXPECT_TRUE(RefutesText(chain, "p | ~p"));
  EXPECT_FALSE(RefutesText(chain, "~p | ~~p"));
  const KripkeModel fork = {{{kP}, {}}, {{kQ}, {}}, {{}, {kW0, kW1}}};
  EXPECT_TRUE(RefutesText(fork, "(p => q) | (q => p)"));
  EXPECT_FALSE(RefutesText(fork, "~(p & q)"));
}

TEST(Refutes, RefusesWhatIsNotAModel) {
  EXPECT_FALSE(RefutesText({}, "p"));
  EXPECT_FALSE(RefutesText({{{}, {}}, {{kP}, {kW0}}}, "p & q"));  // p does not persist.
  EXPECT_FALSE(RefutesText({{{}, {kW3}}}, "p"));
  EXPECT_FALSE(RefutesText({{{kP}, {}}, {{}, {kW0}}}, "p | ~p", Logic::kClassical));
}

TEST(Shrink, DropsNeedlessWorldsAndAtoms) {
  Limits limits;
  const Problem problem = ReadFormula({"input", "(p & q) | p | ~p"}, limits);
  const KripkeModel large = {
      {{kP, kQ}, {}}, {{kP}, {kW0}}, {{kQ}, {}}, {{}, {kW1, kW2}}, {{}, {kW0, kW3}}};
  const KripkeModel least = {{{kP}, {}}, {{}, {kW0}}};
  EXPECT_EQ(Shrink(large, problem, limits), least);
}

}  // namespace
}  // namespace holt::prove
