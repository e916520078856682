#include <gtest/gtest.h>

#include <string>

#include "tests/lf/harness.h"

namespace holt::lf {
namespace {

TEST(LfQueries, AnswerAsTwelfDoes) {
  ExpectTranscripts({
      {"%query 2 * D : plus X Y (s z).", "X = z; Y = s z; D = pz\nX = s z; Y = z; D = ps pz\n"},
      {"%query * 2 plus X Y Z.", "X = z; Y = Y; Z = Y\nX = s z; Y = Y; Z = s Y\n"},
      {"%query 1 0 plus z z z. %query * * plus z z (s z).", "skipped\nno\n"},
      {"%query 2 * plus z z z.", "yes\ncount 2:1: expected 2 answers, found 1\n"},
      {"%querytabled 2 * plus z z z.", "yes\nwarning: expected 2 answers, found 1\n"},
      {"%name nat N n. %query 1 * D : {x} plus (s z) x (F x).",
       "F = [n:nat] s n; D = [x:nat] ps pz\n"},
      {"p : nat -> type. c : p (s _). %name nat N. %query 1 * p X.", "X = s N1\n"},
      {"p : type. %query 1 * D : p -> p. %query 0 * {u:p} p.", "D = [x:p] x\nno\n"},
      {"%query 1 * plus z (F z) z.", "F = [x:nat] F x; if F z = z\n"},
      {"%query 1 * D : plus z D z.",
       "type 2:23: 'D' names the proof, so it cannot occur in the goal\n"},
      {"p : type. c : p <- p. d : p. %tabled p. %querytabled * * p.", "yes\n"},
      {"%deterministic plus. %query 1 * plus X Y (s z).", "X = z; Y = s z\n"},
      {"%query 1 * plus z z z. c : plus z z z. %query 2 * plus z z z.", "yes\nyes\nyes\n"},
      {"d : plus z z z = pz. %clause e : plus z z z = pz. %query 2 * D : plus z z z.",
       "D = pz\nD = e\n"},
      // A defined family has clauses of its own.
      {"same = [x] plus z x x. c : same z. %query 1 * D : same X.", "X = z; D = c\n"},
  });
}

TEST(LfQueries, KeepTheEquationsOfReconstruction) {
  const std::string family = "r : {f:nat -> nat} plus z (f z) z -> type. ";
  EXPECT_EQ(RunWithNaturals(family + "c : r ([x] x) pz. %query 1 * D : r F pz."),
            "F = [x:nat] x; D = c\n");
  EXPECT_EQ(RunWithNaturals(family + "c : r ([x] s x) E. %query 0 * r F pz."), "no\n");
}

TEST(LfSolve, DefinesConstants) {
  Harness harness;
  EXPECT_EQ(harness.Run(std::string(kNaturals) +
                        "%define n = N %solve d : plus (s z) (s z) N. %solve e : plus z X X. "
                        "%query 1 * plus z n X. %solve _ : plus z z (s z)."),
            "N = s (s z); d = ps pz\nX = X; e = pz\nX = n\nno\n"
            "count 2:92: this %solve has no answer\n");
  EXPECT_EQ(harness.frontend().Describe("n"), "n : nat = s (s z).");
  EXPECT_EQ(harness.frontend().Describe("d"), "d : plus (s z) (s z) (s (s z)) = ps pz.");
  EXPECT_EQ(harness.frontend().Describe("e"), "e : {X1:nat} plus z X1 X1 = [X1:nat] pz.");
}

}  // namespace
}  // namespace holt::lf
