#include "prove/deduction.h"

#include <gtest/gtest.h>

#include "prove/reader.h"
#include "support/diagnostic.h"

namespace holt::prove {
namespace {

// Whether `imp/i A B [x] x` is accepted as a proof of A => B.
bool AcceptsIdentity(const char* text) {
  Limits limits;
  const Problem problem = ReadFormula({"input", text}, limits);
  Deduction deduction(problem, Logic::kIntuitionistic, limits);
  const Formula& goal = problem.formulas[problem.goal];
  const Expression identity = deduction.store().Lambda(deduction.store().Variable(0));
  try {
    deduction.Conclude(
        deduction.Apply(deduction.rules().implies_intro,
                        {deduction.formula(goal.left), deduction.formula(goal.right), identity}));
  } catch (const Error&) {
    return false;
  }
  return true;
}

TEST(Deduction, AcceptsOnlyAProofOfTheGoal) {
  EXPECT_TRUE(AcceptsIdentity("p | q => p | q"));
  EXPECT_FALSE(AcceptsIdentity("p | q => p & q"));
  EXPECT_FALSE(AcceptsIdentity("p & p"));
}

// Every verdict Theorem rests on these declarations.
TEST(Deduction, AssumesOnlyNaturalDeduction) {
  Limits limits;
  Deduction deduction(ReadFormula({"input", "p | ~ 'q.'"}, limits), Logic::kClassical, limits);
  EXPECT_THROW(deduction.Conclude(Expression::kNone), Error);
  EXPECT_EQ(deduction.Print(), R"(o : type.
false : o.
and : o -> o -> o.
or : o -> o -> o.
imp : o -> o -> o.
pf : o -> type.
and/i : {x1:o} {x2:o} pf x1 -> pf x2 -> pf (and x1 x2).
and/e1 : {x1:o} {x2:o} pf (and x1 x2) -> pf x1.
and/e2 : {x1:o} {x2:o} pf (and x1 x2) -> pf x2.
or/i1 : {x1:o} {x2:o} pf x1 -> pf (or x1 x2).
or/i2 : {x1:o} {x2:o} pf x2 -> pf (or x1 x2).
or/e : {x1:o} {x2:o} {x3:o} pf (or x1 x2) -> (pf x1 -> pf x3) -> (pf x2 -> pf x3) -> pf x3.
imp/i : {x1:o} {x2:o} (pf x1 -> pf x2) -> pf (imp x1 x2).
imp/e : {x1:o} {x2:o} pf (imp x1 x2) -> pf x1 -> pf x2.
false/e : {x1:o} pf false -> pf x1.
middle : {x1:o} {x2:o} (pf x1 -> pf x2) -> (pf (imp x1 false) -> pf x2) -> pf x2.
%abbrev cut : {x1:o} {x2:o} ((pf x1 -> pf x2) -> pf x2) -> (pf x1 -> pf x2) -> pf x2 = [x1] [x2] [x3] [x4] x3 x4.
'p : o.
''q#2e' : o.
s3 : o = imp ''q#2e' false.
s4 : o = or 'p s3.
)");
}

}  // namespace
}  // namespace holt::prove
