#include <gtest/gtest.h>

#include <string>

#include "support/diagnostic.h"
#include "tests/logic.h"

namespace holt {
namespace {

constexpr const char* kProgram = R"(call G :- G.
  clash :- eq (F a) b, eq (F a) c.
  fine :- eq (F a) b, eq (F b) b.
  projects :- eq (F a) a, eq (F b) b.
  doubtful :- eq (F Y) b, eq (F Z) c.
  first a :- clash, !. first b :- fine, !. first c.
  either a :- clash. either b :- true.
  deterministic once. once a :- clash. once b.
  deterministic memo. tabled memo. memo a :- clash. memo b.
  alone :- doubtful, !.)";

TEST(CommitmentTest, EquationsWithNoSolutionAreNoProof) {
  Logic logic(kProgram);
  for (const std::string wrap : {"", "call "}) {
    EXPECT_EQ(logic.Ask(wrap + "(not clash)"), Answers{"yes"});
    EXPECT_EQ(logic.Ask(wrap + "(if clash (eq X a) (eq X b))"), Answers{"b"});
    EXPECT_EQ(logic.Ask(wrap + "(findall X (either X) L)"), Answers{"_0, cons b nil"});
  }
  EXPECT_EQ(logic.Ask("first X"), Answers{"b if record (_0 a) b if record (_0 b) b"});
  EXPECT_EQ(logic.Ask("once X"), Answers{"b"});
  EXPECT_EQ(logic.Ask("memo X"), Answers{"b"});
}

TEST(CommitmentTest, EquationsWithASolutionAreAProof) {
  Logic logic(kProgram);
  EXPECT_EQ(logic.Ask("not (eq (F a) b)"), Answers{});
  EXPECT_EQ(logic.Ask("not projects"), Answers{});
  EXPECT_EQ(logic.Ask("eq (F a) b, not (eq (F a) c), eq F (x\\ b)"), Answers{"x0\\ b"});
}

TEST(CommitmentTest, DoubtIsAnErrorOnlyWhereSomethingIsThrownAway) {
  Logic logic(kProgram);
  EXPECT_THROW(logic.Ask("not doubtful"), Error);
  EXPECT_THROW(logic.Ask("findall a doubtful L"), Error);
  EXPECT_EQ(logic.Ask("alone").size(), 1U);
  EXPECT_EQ(logic.Ask("doubtful, not fail").size(), 1U);
  EXPECT_EQ(logic.Ask("doubtful, not true").size(), 0U);
}

}  // namespace
}  // namespace holt
