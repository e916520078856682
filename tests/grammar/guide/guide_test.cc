#include <gtest/gtest.h>

#include <string>

#include "tests/grammar/results.h"

namespace holt::grammar {
namespace {

// The result must be the same either way.
bool IsGuided(const std::string& grammar, const std::string& input) {
  EXPECT_EQ(Result(grammar, input), Result(grammar, input, {.guide = false})) << grammar;
  return LoadedGrammar(grammar).Parse(input).outcome.guided;
}

TEST(Guide, TakesWhatLookaheadCanDecide) {
  // LR(1) but not LALR(1), and then LR(k) for no k.
  EXPECT_TRUE(IsGuided(R"(s X --> "a", e X, "c" ; "a", f X, "d" ; "b", f X, "c" ; "b", e X, "d".
                          e e --> "e".  f f --> "e".)",
                       "b e c"));
  EXPECT_TRUE(IsGuided(R"(s X --> e X, xs, "c" ; f X, xs, "d".  e e --> "e".  f f --> "e".
                          xs --> [] ; xs, "x".)",
                       "e" + Repeat(" x", 50) + " d"));
  const char* const dangling =
      R"(s (one A) --> "if", s A.  s (two A B) --> "if", s A, "else", s B.  s x --> "x".)";
  EXPECT_TRUE(IsGuided(dangling, "if if x else x else x"));
  EXPECT_FALSE(IsGuided(dangling, "if if x else x"));
  EXPECT_TRUE(IsGuided(
      R"(s (one A) --> "if", s A, not "else".  s (two A B) --> "if", s A, "else", s B.  s x --> "x".)",
      "if if x else x"));
}

TEST(Guide, RunsGoalsBindersAndLookaheads) {
  EXPECT_TRUE(IsGuided(R"(t (lam B) --> "fn", identifier N, pi x\ named N x => t (B x).
                          t X --> identifier N, { inner N X }.  inner N X :- named N X, !.)",
                       "fn a fn b a"));
  EXPECT_TRUE(IsGuided(
      R"(s R --> l 0 R.  l N R --> l N S, integer X, { R is S + X }.  l N N --> [].)", "1 2 3"));
  EXPECT_TRUE(IsGuided(R"(s X --> not (w X, w X), w X, w _.  w N --> integer N.)", "1 2"));
  EXPECT_FALSE(IsGuided(R"(s X --> not (w X, w X), w X, w _.  w N --> integer N.)", "1 1"));
  EXPECT_TRUE(
      IsGuided(R"(s X --> integer N, ({ N < 5 }, X = small ; { N >= 5 }, X = large).)", "7"));
}

TEST(Guide, LeavesTheRestToTables) {
  EXPECT_FALSE(IsGuided(R"(s X --> "a", { std.mem [1, 2] X }.)", "a"));
  EXPECT_FALSE(IsGuided(R"(s a --> "x", !, "y".  s b --> "x", "z".)", "x z"));
  EXPECT_FALSE(IsGuided(R"(a X --> a X.  a x --> "x".)", "x"));
  EXPECT_FALSE(IsGuided(R"(a --> gap, a, "x".  gap --> [].)", "x"));
  // Backtracking into these goals would take 2^60 steps.
  EXPECT_FALSE(IsGuided(R"(s --> l, { fail }.  l --> [] ; "a", { std.mem [1, 2] _ }, l.)",
                        Repeat("a ", 60)));
}

TEST(Guide, MakesNoTableAndTakesAStepForEachNode) {
  const Outcome outcome =
      LoadedGrammar(R"(e (add A B) --> e A, "+", t B.  e A --> t A.  t (num N) --> integer N.)")
          .Parse("1" + Repeat("+1", 5'000))
          .outcome;
  EXPECT_EQ(outcome.statistics.entries, 0);
  EXPECT_LT(outcome.statistics.steps, 10'100);
}

}  // namespace
}  // namespace holt::grammar
