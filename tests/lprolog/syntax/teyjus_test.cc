#include <gtest/gtest.h>

#include <string>

#include "absl/strings/str_cat.h"
#include "tests/lprolog/workbench.h"

namespace holt::lprolog {
namespace {

TEST(Teyjus, AKeywordThatIsAPredicateTakesClauses) {
  for (const std::string word : {"module", "sig", "local", "localkind", "closed", "exportdef",
                                 "useonly", "import", "accum_sig", "use_sig"}) {
    SCOPED_TRACE(word);
    const std::string doors = "kind door type. type front, back door. ";
    const std::string goal = word + " X";
    const std::string facts = absl::StrCat(word, " front. ", word, " back. ");
    const Exchange both = {goal, "X = front | X = back"};
    ExpectAnswers(absl::StrCat(doors, "pred ", word, " o:door. ", facts), {both});
    ExpectAnswers(absl::StrCat(facts, doors, "type ", word, " door -> o."), {both});
    ExpectAnswers(absl::StrCat(doors, facts, "main :- ", word, " front."), {both});
    ExpectAnswers(absl::StrCat(doors, word, " front. ", word, " X :- X = back."), {both});
    ExpectAnswers(absl::StrCat(doors, word, " 1. ", word, " 2."), {{goal, "X = 1 | X = 2"}});
  }
}

TEST(Teyjus, AnEarlierLoadMayDeclareThePredicate) {
  Workbench bench;
  bench.Load("kind door type. type front door. pred closed o:door.");
  bench.Load("closed front.");
  EXPECT_EQ(bench.Ask("closed X"), "X = front");
}

TEST(Teyjus, DirectivesStayWhereTheKeywordIsNoPredicate) {
  Workbench bench;
  EXPECT_FALSE(bench.TryLoad(R"(module m.
    localkind t type -> type. local p, q int -> o. closed p. useonly (+). exportdef p int -> o.
    type local int. pred module o:int.
    p local. p X :- pi closed\ closed = closed, X = 2. module 3.)",
                             "m.mod"));
  EXPECT_EQ(bench.Ask("p X"), "X = local | X = 2");
  EXPECT_EQ(bench.Ask("module X"), "X = 3");
  EXPECT_TRUE(bench.warnings().empty());
}

TEST(Teyjus, WhatLooksLikeAClauseIsNotDroppedInSilence) {
  for (const char* text : {"kind door type. type front door. closed front.", "pred func o:int."}) {
    Workbench bench;
    bench.Load(text);
    ASSERT_EQ(bench.warnings().size(), 1) << text;
    EXPECT_NE(bench.warnings()[0].message.find("clause"), std::string::npos);
  }
}

}  // namespace
}  // namespace holt::lprolog
