#include "prove/kripke.h"

#include <gtest/gtest.h>

#include "prove/reader.h"
#include "prove/shrink.h"

namespace holt::prove {
namespace {

// Atoms are numbered as they are read, so these hold for formulas that begin with p and q.
constexpr FormulaId kP = 1;
constexpr FormulaId kQ = 2;

bool RefutesText(const KripkeModel& model, const char* text, Logic logic = Logic::kIntuitionistic) {
  Limits limits;
  return Refutes(model, ReadFormula({"input", text}, limits), logic, limits);
}

TEST(Refutes, LooksAtEveryLaterWorld) {
  const KripkeModel chain = {{{kP}, {}}, {{}, {0}}, {{}, {1}}};
  EXPECT_TRUE(RefutesText(chain, "p | ~p"));
  EXPECT_FALSE(RefutesText(chain, "~p | ~~p"));
  const KripkeModel fork = {{{kP}, {}}, {{kQ}, {}}, {{}, {0, 1}}};
  EXPECT_TRUE(RefutesText(fork, "(p => q) | (q => p)"));
  EXPECT_FALSE(RefutesText(fork, "~(p & q)"));
}

TEST(Refutes, RefusesWhatIsNotAModel) {
  EXPECT_FALSE(RefutesText({}, "p"));
  EXPECT_FALSE(RefutesText({{{}, {}}, {{kP}, {0}}}, "p & q"));  // p does not persist.
  EXPECT_FALSE(RefutesText({{{}, {7}}}, "p"));
  EXPECT_FALSE(RefutesText({{{kP}, {}}, {{}, {0}}}, "p | ~p", Logic::kClassical));
}

TEST(Shrink, DropsNeedlessWorldsAndAtoms) {
  Limits limits;
  const Problem problem = ReadFormula({"input", "(p & q) | p | ~p"}, limits);
  const KripkeModel large = {{{kP, kQ}, {}}, {{kP}, {0}}, {{kQ}, {}}, {{}, {1, 2}}, {{}, {0, 3}}};
  const KripkeModel least = {{{kP}, {}}, {{}, {0}}};
  EXPECT_EQ(Shrink(large, problem, limits), least);
}

}  // namespace
}  // namespace holt::prove
