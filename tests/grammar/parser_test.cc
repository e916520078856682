#include "grammar/parser.h"

#include <gtest/gtest.h>

#include <string>

#include "tests/grammar/results.h"

namespace holt::grammar {
namespace {

constexpr const char* kSums = R"g(
  expr (add A B) --> expr A, "+", term B.
  expr A --> term A.
  term (num N) --> integer N.
  term A --> "(", expr A, ")".
)g";
constexpr const char* kAmbiguous = R"(e (sub A B) --> e A, "-", e B.  e N --> integer N.)";
constexpr const char* kInspected =
    R"(e T --> e A, "-", e B, { make A B T }.  e (n N) --> integer N.  make A B (sub A B).)";
constexpr const char* kBinders = R"(
  t (lam B) --> "λ", identifier N, ".", pi x\ named N x => t (B x).
  t (app F A) --> "@", t F, t A.
  t X --> identifier N, { innermost N X }.
  innermost N X :- named N Y, !, X = Y.
)";
constexpr const char* kLists = R"g(
  s (pr Xs Ys) --> separated integer "," Xs, ";", separated word "/" Ys.
  separated Item _ [X] --> Item X.
  separated Item Mark [X | Xs] --> Item X, Mark, separated Item Mark Xs.
  word W --> identifier W.
)g";

TEST(Grammar, ReadsEveryKindOfRecursion) {
  ExpectResults({
      {kSums, "1 + 2 + 3", "add (add (num 1) (num 2)) (num 3)"},
      {kSums, "1+(2\r\n+\t3)", "add (num 1) (add (num 2) (num 3))"},
      {R"(a (x B) --> b B, "x".  a z --> "z".  b (y A) --> a A, "y".)", "zyxyx", "x (y (x (y z)))"},
      {R"(a (s A) --> gap, a A, "x".  a z --> [].  gap --> "".)", "xx", "s (s z)"},
      {R"(l [] --> [].  l [X | L] --> integer X, l L.)", "1 2 3", "[1, 2, 3]"},
      {R"(l [] --> [].  l [X | L] --> integer X, l L.)", "", "[]"},
      {R"(a X --> a X.  a x --> "x".)", "x", "x"},
      {R"(a (s X) --> a X.  a x --> "x".)", "x", "x ..."},
  });
}

TEST(Grammar, ShowsTheArgumentsOfTheStart) {
  ExpectResults({
      {R"(s --> "a".)", "a", "s"},
      {R"(s A B --> integer A, identifier B.)", "1 x", R"(s 1 "x")"},
      {R"(print (not X) --> "not", var X.  var N --> integer N.)", "not 1", "not 1"},
  });
}

TEST(Grammar, TakesTheLongestToken) {
  const char* const words = R"(s (kw X) --> "if", identifier X.  s (id X) --> identifier X.)";
  ExpectResults({
      {words, "if iffy", R"(kw "iffy")"},
      {words, "größe_2", R"(id "größe_2")"},
      {words, "if if", "1:4: expected an identifier, but found 'if'"},
      {R"(s le --> "<=".  s lt --> "<", "=".)", "<=", "le"},
      {R"(s (pr z N) --> "0", integer N.)", "0 0", "pr z 0"},
      {R"(s S --> string S.)", R"("a\"b")", R"("a\"b")"},
      {R"(s N --> integer N.)", "9223372036854775807", "9223372036854775807"},
      {R"(s N --> integer N, "\n".)", "4 \n", "4"},
      {R"(s N --> integer N.)", " 9223372036854775808", "9223372036854775808"},
      {R"(s S --> string S.)", "\"a\nb\"", "error 1:1: this string is not closed on its line"},
  });
}

TEST(Grammar, RunsGoalsAndBinders) {
  ExpectResults({
      {R"(e V --> e A, "+", integer B, { V is A + B }.  e V --> integer V.)", "1+2+3", "6"},
      {R"(e V --> integer N, V is N * 2, small V.  small V :- V < 9.)", "4", "8"},
      {R"(s X --> ("a", X = 1 ; "b", X = 2), (";" ; []).)", "b", "2"},
      {R"(s a --> not "x", identifier _.  s b --> not t, "x".  t --> "x", "x".)", "x", "b"},
      {R"(s a --> "x", !, "y".  s b --> "x", "z".)", "xz", "1:2: expected 'y', but found 'z'"},
      {R"(s X --> t X, !, "y".  s c --> "x".  t a --> "x".)", "x",
       "1:2: expected 'y', but found the end of the input"},
      {kBinders, "λx. λy. @ y x", R"(lam c0 \ lam c1 \ app c1 c0)"},
      {kBinders, "λx. λx. x", R"(lam c0 \ lam c1 \ c1)"},
      {R"(t (lam B) --> "fn", identifier N, pi x\ (t x --> identifier N) => t (B x).)",
       "fn a fn b a", R"(lam c0 \ lam c1 \ c0)"},
      {kLists, "1, 2; a / b", R"(pr [1, 2] ["a", "b"])"},
  });
}

TEST(Grammar, SaysWhereAParseFails) {
  ExpectResults({
      {kSums, "1 +\n + 2", "2:2: expected an integer or '(', but found '+'"},
      {kSums, "1 + 2 3", "1:7: expected '+' or the end of the input, but found '3'"},
      {kSums, "(1 + 2\n", "1:7: expected '+' or ')', but found the end of the input"},
      {kSums, "1 + 2)", "1:6: expected '+' or the end of the input, but found ')'"},
      {kSums, "1 + two", "1:5: expected an integer or '(', but found 'two'"},
      {kSums, "", "1:1: expected an integer or '(', but found the end of the input"},
      {R"(s A --> t A, { not (A = z) }, "b", { A = z }, "a".  t a --> "a".  t b --> "a".  t c --> "a".)",
       "a b b", "1:3: a condition of the grammar fails at 'b'"},
      {kBinders, "λx. y",
       "1:5: a condition of the grammar fails at 'y'; other rules expected 'λ' or '@'"},
  });
}

TEST(Grammar, WhatALookaheadReadsCountsForNoError) {
  const char* const assign = R"(s (set V) --> not keyword, identifier V, "=", integer _.
                                keyword --> "if" ; "else".)";
  const char* const pairs = R"(s --> not ("a", "b"), "a", ("b" ; "c").)";
  ExpectResults({
      {assign, "3 = 1", "1:1: expected an identifier, but found '3'"},
      {assign, "if = 1", "1:1: expected an identifier, but found 'if'"},
      {R"(s --> not "a", ("a" ; "b").)", "", "1:1: expected 'b', but found the end of the input"},
      {R"(s --> not far, "a", "x".  far --> "a", "b", "c", "d".)", "a b c",
       "1:3: expected 'x', but found 'b'"},
      {pairs, "a a", "1:3: expected 'c', but found 'a'"},
      {pairs, "a b", "1:1: a condition of the grammar fails at 'a'"},
      {R"(s --> not (!, fail ; "b"), "b".)", "b", "s"},
      {R"(p (f A) --> p A, { not (A = k) }.  p o --> not "a".  p o --> "b", "a".)", "a",
       "1:1: expected 'b' or the end of the input, but found 'a'"},
  });
}

TEST(Grammar, NoFilterHidesWhatACutSees) {
  ExpectResults({
      {R"(s X --> (t one --> a) =!=> t X, "c".  t two --> "a", "b".  a --> "a".)", "a b c",
       "1:3: expected 'c', but found 'b'"},
      {R"(s X --> t X, !.  t a --> "x".  t b --> "x".)", "x", "a"},
      {R"(s X --> { C = ! }, t X, { C }.  t a --> "x".  t b --> "x".)", "x", "a"},
      {R"(s (pr X Y) --> t X, !, t Y.  t a --> "x".  t b --> "x".)", "x x", "pr a a ..."},
      {R"(s X --> t X, (! ; fail).  t a --> "x".  t b --> "x".)", "x", "a ..."},
  });
}

TEST(Grammar, ARuleGetsThePlaceOfWhatItRead) {
  ExpectResults({
      {R"(s (pr A B) --> word A, word B.  word P --> identifier _, place P.)", " größe\n\tx",
       "pr (span 1 2 1 7) (span 2 2 2 3)"},
      {R"(e (add P A) --> e A, "+", ("x", place P ; "y", P = y), "!".  e (z P) --> place P.)",
       "\n + x ! + y !", "add y (add (span 2 2 2 5) (z (span 2 2 2 2)))"},
      {R"(s X --> "a", place X.  place here.)", "a", "here"},
  });
}

TEST(Grammar, APassedItemMayBeALambda) {
  ExpectResults({
      {R"(s X --> twice (x\ tagged x a) X.  tagged (pr N T) T --> integer N.
          twice P [A, B] --> P A, P B.)",
       "1 2", "[pr 1 a, pr 2 a]"},
  });
}

TEST(Grammar, RefusesFaultyRules) {
  ExpectResults({
      {"s X --> trem X.\nterm X --> integer X.", "1",
       "error 1:9: no rule or clause defines 'trem'; did you mean 'term'?"},
      {"s --> t a.\nt --> [].", "", "error 1:7: the rules for 't' take 0 arguments, not 1"},
      {"s --> integer.", "", "error 1:7: 'integer' takes one argument, its value"},
      {"s --> { t }.\nt --> [].", "",
       "error 1:9: 't' reads input, so it cannot be called inside a goal"},
      {"s --> 3.", "", "error 1:7: expected a literal in double quotes, a nonterminal or a goal"},
      {"X --> [].", "", "error 1:1: a rule starts with the name of a nonterminal"},
      {"p.", "", R"(error 1:1: the grammar has no rules, such as: sign --> "+".)"},
      {"s --> t other.\nt P --> P.", "",
       "error 2:9: this item is other, which is not a nonterminal or a literal that a rule passes "
       "as an argument"},
  });
}

TEST(Grammar, ARunTimeErrorIsPlacedAtItsGoal) {
  ExpectResults({
      {"s X --> integer A, { _ is 1 div 1 },\n integer B, { X is A div B }.", "1 0",
       "error 2:15: division by zero"},
      {"s X --> integer A, { std.nth A [1] X }.", "3", "error 1:22: nth: the list is too short"},
  });
}

TEST(Grammar, CountsTheTreesOfAnAmbiguousInput) {
  for (const char* grammar : {kAmbiguous, kInspected}) {
    LoadedGrammar loaded(grammar);
    const std::string input = "1" + Repeat(" - 1", 6);
    EXPECT_EQ(loaded.Parse(input, {.bound = std::nullopt}).trees.size(), 132);
    EXPECT_TRUE(loaded.Parse(input, {.bound = 131}).outcome.more);
    EXPECT_FALSE(loaded.Parse(input, {.bound = 132}).outcome.more);
  }
}

TEST(Grammar, TakesPolynomialWorkOnExponentiallyManyTrees) {
  const std::string input = "1" + Repeat(" - 1", 40);
  for (const char* grammar : {kAmbiguous, kInspected}) {
    LoadedGrammar loaded(grammar);
    const Outcome parsed = loaded.Parse(input).outcome;
    EXPECT_EQ(parsed.trees, 1);
    EXPECT_TRUE(parsed.more);
    EXPECT_LT(parsed.statistics.answers, 2'000);
    const Outcome failed = loaded.Parse(input + " -").outcome;
    ASSERT_TRUE(failed.failure);
    EXPECT_EQ(failed.failure->message, "expected an integer, but found the end of the input");
    EXPECT_LT(failed.statistics.answers, 20'000);
  }
}

TEST(Grammar, FindsATreeThatOnlyAGoalAccepts) {
  const std::string rules = R"(
    s T --> e T, { T = sub _ (sub _ (sub _ (sub _ _))) }.
    e (sub A B) --> e A, "-", e B.  e N --> integer N.)";
  EXPECT_EQ(Result(rules, "1-2-3-4-5"), "sub 1 (sub 2 (sub 3 (sub 4 5)))");
}

TEST(Grammar, NegationSeesEveryTree) {
  const std::string rules = R"(
    s no --> not (e (sub (sub _ _) _), "."), e _, ".".
    s no --> not (e T, ".", { T = sub _ (sub _ _) }), e _, ".".
    s yes --> e _, ".".
    e (sub A B) --> e A, "-", e B.  e N --> integer N.)";
  EXPECT_EQ(Result(rules, "1-2-3."), "yes");
}

TEST(Grammar, TakesLinearWorkOnLeftAndRightRecursion) {
  const char* const right = R"(e (add N B) --> integer N, "+", e B.  e N --> integer N.)";
  for (const char* grammar : {kSums, right}) {
    LoadedGrammar loaded(grammar);
    const auto work = [&](size_t operands) {
      const Outcome outcome = loaded.Parse("1" + Repeat("+1", operands), {.guide = false}).outcome;
      EXPECT_EQ(outcome.trees, 1);
      return outcome.statistics.steps + outcome.statistics.answers;
    };
    EXPECT_LT(work(5'000), 11 * work(500));
  }
}

TEST(Grammar, TakesLinearMemoryUnderABinder) {
  LoadedGrammar loaded(R"(
    s (lam B) --> "fn", pi x\ bound x => t (B x).
    t (app F X) --> t F, "x", bound X.
    t X --> "x", bound X.)");
  const auto bytes = [&](size_t tokens) {
    const Outcome outcome = loaded.Parse("fn" + Repeat(" x", tokens), {.guide = false}).outcome;
    EXPECT_EQ(outcome.trees, 1);
    return outcome.statistics.bytes;
  };
  EXPECT_LT(bytes(5'000), 20 * bytes(500));
}

TEST(Grammar, ReadsAndPrintsDeepNesting) {
  constexpr size_t kDepth = 200'000;
  const std::string tree = Result(R"g(t (s T) --> "(", t T, ")".  t z --> [].)g",
                                  Repeat("(", kDepth) + Repeat(")", kDepth));
  EXPECT_TRUE(tree == Repeat("s (", kDepth - 1) + "s z" + Repeat(")", kDepth - 1));
  const char* const two = R"g(t (s T) --> "(", t T, ")".  t z --> [].  t y --> [].)g";
  const std::string input = Repeat("(", kDepth / 10) + Repeat(")", kDepth / 10);
  EXPECT_EQ(LoadedGrammar(two).Parse(input, {.bound = 5}).trees.size(), 2);
  EXPECT_EQ(LoadedGrammar(two).Count(input).total, "2");
}

}  // namespace
}  // namespace holt::grammar
