#include <gtest/gtest.h>

#include <string>

#include "tests/lf/harness.h"

namespace holt::lf {
namespace {

TEST(LfFrontend, KeepsWhatPrecedesAnError) {
  Harness harness;
  EXPECT_TRUE(
      harness.Run(std::string(kNaturals) + "%mode plus -X -Y -Z. c : nat.").starts_with("mode"));
  EXPECT_EQ(harness.frontend().Describe("plus"), "plus : nat -> nat -> nat -> type.");
  EXPECT_FALSE(harness.frontend().Describe("c").has_value());
  EXPECT_EQ(harness.Run("%query 1 * plus z z X."), "X = z\n");
  EXPECT_EQ(harness.Run("%query 0 * plus z z z. d : nat."),
            "yes\ncount 1:1: expected 0 answers, found 1\n");
  EXPECT_EQ(harness.Run("e : nat."), "");
  EXPECT_FALSE(harness.frontend().Describe("d").has_value());
  EXPECT_TRUE(harness.frontend().Describe("e").has_value());
}

TEST(LfFrontend, TranslatesOnlyWhatAQueryCanReach) {
  Harness harness;
  EXPECT_EQ(harness.Run(kNaturals), "");
  Program& program = harness.program();
  EXPECT_EQ(program.clause_count(), 0U);
  EXPECT_EQ(harness.Ask("plus z z z"), "yes\n");
  ASSERT_EQ(program.clause_count(), 2U);
  EXPECT_EQ(program.Show(program.formula(ClauseId{0})), "{x:nat} plus z x x");
}

TEST(LfDepth, NestingIsNotLimitedByTheStack) {
  constexpr size_t kDepth = 200'000;
  const std::string numeral = Numeral(kDepth);
  EXPECT_TRUE(RunWithNaturals("%query 1 * plus z " + numeral + " X.") ==
              "X = " + numeral.substr(1, numeral.size() - 2) + "\n");
  EXPECT_EQ(RunWithNaturals("c : " + Repeat("nat -> ", kDepth) + "nat."), "");
  EXPECT_EQ(RunWithNaturals("l : (nat -> nat) -> nat. c = " + Repeat("l [x] ", kDepth) + "x."), "");
}

TEST(LfFrontend, PlacesClausesAndDigestsDeclarations) {
  Harness harness;
  EXPECT_EQ(harness.Run("p : type.\n\n  c : p. %query 1 * p."), "yes\n");
  const Place place = harness.frontend().PlaceOf(ClauseId{0});
  EXPECT_EQ(place.line, 3U);
  EXPECT_EQ(place.column, 3U);

  Harness other;
  EXPECT_EQ(other.Run("p : type. c : p."), "");
  EXPECT_EQ(other.frontend().Fingerprint(), harness.frontend().Fingerprint());
  EXPECT_EQ(other.Run("d : p."), "");
  EXPECT_NE(other.frontend().Fingerprint(), harness.frontend().Fingerprint());
}

TEST(LfFrontend, WarnsOfAClauseWithoutAName) {
  EXPECT_EQ(RunWithNaturals("%clause _ : plus z z z = pz. %query 1 * plus z z z."),
            "warning: a clause needs a name, so this one is only checked\nyes\n");
}

}  // namespace
}  // namespace holt::lf
