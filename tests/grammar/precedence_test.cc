#include <gtest/gtest.h>

#include <string>

#include "tests/grammar/results.h"

namespace holt::grammar {
namespace {

constexpr const char* kExpressions = R"g(
  :nonassoc "<".
  :left additive.
  :left "*" "/".
  :right minus.
  :right "^".
  :left "!".
  :left application.
  e (less A B) --> e A, "<", e B.
  e (op O A B) --> e A, additive O, e B.
  e (op O A B) --> e A, ("*", O = mul ; "/", O = quo), e B.
  e (neg A) --> "-", e A, precedence minus.
  e (pow A B) --> e A, "^", e B.
  e (fac A) --> e A, "!".
  e (app F A) --> e F, "@", e A, precedence application.
  e A --> "(", e A, ")".
  e N --> integer N.
  additive add --> "+".
  additive sub --> "-".
)g";

TEST(Precedence, GivesTheAmbiguousGrammarOneTree) {
  ExpectResults({
      {kExpressions, "1 - 2 - 3 * 4 / 5", "op sub (op sub 1 2) (op quo (op mul 3 4) 5)"},
      {kExpressions, "1 ^ 2 ^ 3 ! < (4 + 5) * 6",
       "less (pow 1 (pow 2 (fac 3))) (op mul (op add 4 5) 6)"},
      {kExpressions, "- 1 ^ 2 * 3", "op mul (neg (pow 1 2)) 3"},
      {kExpressions, "1 @ 2 @ 3 !", "fac (app (app 1 2) 3)"},
      {kExpressions, "1 < 2 < 3",
       "1:7: expected '*', '/', '-', '^', '!', '@', '+' or the end of the input, but found '<'"},
  });
}

TEST(Precedence, ALooseOperatorMayOpenATightOperand) {
  const char* const loose = R"(:right "not".  :left "+".  :left "?".  :left "*".
    e (no A) --> "not", e A.  e (add A B) --> e A, "+", e B.  e (opt A) --> e A, "?".
    e (mul A B) --> e A, "*", e B.  e N --> integer N.)";
  ExpectResults({
      {kExpressions, "1 ^ - 2 ^ 3 * 4", "op mul (pow 1 (neg (pow 2 3))) 4"},
      {loose, "1 * not 2 + 3", "mul 1 (no (add 2 3))"},
      {loose, "1 + 2 * 3 ? * 4", "add 1 (mul (opt (mul 2 3)) 4)"},
  });
}

TEST(Precedence, TakesLinearWorkOnEitherSide) {
  LoadedGrammar loaded(kExpressions);
  for (const char* more : {" ^ 1", " + 1 * 1"}) {
    EXPECT_TRUE(loaded.Parse("1" + Repeat(more, 500)).outcome.guided);
    const auto work = [&](size_t count) {
      const Outcome outcome = loaded.Parse("1" + Repeat(more, count), {.guide = false}).outcome;
      EXPECT_EQ(outcome.trees, 1);
      return outcome.statistics.steps + outcome.statistics.answers;
    };
    EXPECT_LT(work(1'000), 11 * work(100));
  }
}

TEST(Precedence, RefusesWhatWouldHaveNoEffect) {
  ExpectResults({
      {":left \"+\".\n:right \"+\".\ne --> e, \"+\", e.", "",
       "error 2:8: '+' has a precedence already"},
      {":left \"+\".\ne --> sum.  sum --> e, \"+\", e.", "",
       "error 1:7: '+' is in no rule that begins or ends with its own nonterminal, so its "
       "precedence would have no effect"},
      {":left \"+\".  :left \"*\".\ne --> e, (\"+\" ; \"*\"), e.", "",
       "error 2:17: the operators of this choice differ in precedence, so they need separate "
       "rules"},
      {"e --> \"-\", e, precedence minus.", "",
       "error 1:26: expected a literal or a name that :left, :right or :nonassoc declares"},
      {":left minus.\ne --> \"-\", precedence minus.", "",
       "error 2:12: a rule has one precedence, outside any choice, and only if it begins or ends "
       "with its own nonterminal"},
  });
}

}  // namespace
}  // namespace holt::grammar
