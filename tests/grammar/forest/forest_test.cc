#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <set>
#include <string>

#include "tests/grammar/results.h"

namespace holt::grammar {
namespace {

using ::testing::UnorderedElementsAre;

constexpr const char* kCatalan29 = "1002242216651368";

std::string Total(const std::string& grammar, const std::string& input) {
  return LoadedGrammar(grammar).Count(input).total;
}

// The count, the lazy list and the search that shares nothing must agree.
void ExpectCount(const std::string& grammar, const std::string& input, size_t count) {
  SCOPED_TRACE(grammar + "\non: " + input);
  LoadedGrammar loaded(grammar);
  EXPECT_EQ(loaded.Count(input).total, std::to_string(count));
  const Parsed packed = loaded.Parse(input, {.bound = std::nullopt});
  const Parsed plain =
      loaded.Parse(input, {.bound = std::nullopt, .guide = false, .pack = false, .filter = false});
  EXPECT_EQ(packed.trees.size(), count);
  EXPECT_EQ(std::set(packed.trees.begin(), packed.trees.end()),
            std::set(plain.trees.begin(), plain.trees.end()));
}

TEST(Forest, CountsInPolynomialTimeWhateverRulesDoWithTrees) {
  for (const char* grammar : {
           R"(t w --> "w".  t (j A B) --> t A, t B.)",
           R"(t w --> "w".  t T --> t A, t B, { T = j A B }.)",
           R"(t w --> "w".  t (j _ A B) --> t A, t B.)",
           R"(t w --> "w".  t (j A A B) --> t A, t B.)",
           R"(t w v --> "w".  t (j A B) (k D C) --> t A C, t B D.)",
           R"(s A --> t A _.  t w v --> "w".  t w u --> "w".  t (j A B) (k C D) --> t A C, t B D.)",
           R"(t w --> "w".  t (j A B) --> t A, t B.  t (j A B) --> u A, t B.  u A --> t A.)",
           R"(t w --> "w".  t (j A B) --> t A, t B.  t A --> t A.)",
           R"(s (lam B) --> pi x\ (t x --> "w") => t (B x).  t (j A B) --> t A, t B.)",
           R"(t w --> "w".  t (j A B) --> both t A B.  both P A B --> P A, P B.)",
           R"(t w 1 --> "w".  t (j A B) N --> t A L, t B R, { N is L + R }.)",
       }) {
    EXPECT_EQ(Total(grammar, Repeat("w ", 30)), kCatalan29) << grammar;
    ExpectCount(grammar, Repeat("w ", 5), 14);
  }
}

TEST(Forest, OneCallerThatInspectsATreeDoesNotUnpackItForAnother) {
  EXPECT_EQ(Total(R"(s A --> t (j w _), ";", t A.  t w --> "w".  t (j A B) --> t A, t B.)",
                  "w w ;" + Repeat(" w", 30)),
            kCatalan29);
}

TEST(Forest, CountsTreesAndNotDerivations) {
  ExpectCount(R"(s A --> t A _.  t a 1 --> "x".  t a 2 --> "x".  t b 1 --> "x".)", "x", 2);
  ExpectCount(R"(s (p A B) --> n A, n B.  n a --> [].  n b --> [].)", "", 4);
  ExpectCount(R"(s (p A A) --> n A.  s (p A B) --> n A, n B.  n a --> [].  n b --> [].)", "", 4);
  ExpectCount(R"(s (p A B) --> t A B.  t A B --> t B A.  t a b --> [].)", "", 2);
  ExpectCount(R"(s (p X X) --> [].  s (p _ _) --> [].  s (p _ _) --> [].)", "", 2);
  ExpectCount(R"(s (p A A) --> t A.  s (p A B) --> t A, t B.  t (f _) --> [].)", "", 2);
  ExpectCount(R"(s T --> t X T, { X = 1 }.  t X (f X) --> [].  t _ (f 1) --> [].)", "", 1);
  ExpectCount(R"(s (lam F) --> pi x\ b x => t (F x).  s (lam g) --> [].
                 t (g X) --> b X.  t (h X) --> b X.)",
              "", 2);
  // The lists of 15 to 30 elements.
  EXPECT_EQ(
      Total(R"(l [] --> [].  l [X | L] --> w X, l L.  w a --> "w" ; "w", "w".)", Repeat("w ", 30)),
      "16");
}

TEST(Forest, CountsTreesOfOverlappingSpansQuickly) {
  const char* const grammar =
      R"g(e (sub A B) --> e A, "-", e B.  e A --> "(", e A, ")".  e one --> "1".)g";
  // Thirty operands, ten of which have two trees.
  EXPECT_EQ(Total(grammar, "1 - (1 - 1) - (1 - 1 - 1)" + Repeat(" - 1 - (1 - 1) - (1 - 1 - 1)", 9)),
            std::to_string(std::stoull(kCatalan29) * 1024));
}

TEST(Forest, ACycleThatBuildsGivesInfinitelyMany) {
  EXPECT_EQ(Total(R"(a (s X) --> a X.  a z --> "z".)", "z"), "infinite");
  EXPECT_EQ(Total(R"(a (s X) --> a X.  a _ --> "z".)", "z"), "infinite");
  EXPECT_EQ(Total(R"(p C --> (p B, { C = f B } ; q B C).  q o o --> [].)", ""), "infinite");
  EXPECT_EQ(Total(R"(s b --> a _.  a (s X) --> a X.  a z --> "z".)", "z"), "1");
  EXPECT_EQ(Total(R"(s b --> "z".  s X --> a X, "y".  a (s X) --> a X.  a z --> "z".)", "z"), "1");
  EXPECT_EQ(Total(R"(a (s X) --> a X.  a (p X X) --> "z".)", "z z"), "0");

  const Parsed some =
      LoadedGrammar(R"(a (l X) --> b X.  a (r X) --> a X.  b X --> a X.  a z --> [].)")
          .Parse("", {.bound = 200});
  const std::set trees(some.trees.begin(), some.trees.end());
  EXPECT_EQ(trees.size(), 200);
  EXPECT_TRUE(trees.contains("l (r (l z))") && trees.contains("r (l (r z))"));
}

TEST(Forest, AnEndlessSearchStopsOnceThereAreEnoughTrees) {
  LoadedGrammar loaded(R"(s N --> t N, (!; []).  t N --> "a", { from 0 N }.
                          from N N.  from N M :- K is N + 1, from K M.)");
  const Parsed parsed = loaded.Parse("a", {.bound = 3});
  EXPECT_THAT(parsed.trees, UnorderedElementsAre("0", "1", "2"));
  EXPECT_TRUE(parsed.outcome.more);
}

TEST(Forest, ALongAmbiguousInputIsNotReadInEveryWayForOneTree) {
  const Outcome outcome =
      LoadedGrammar(R"(t w --> "w".  t (j A B) --> t A, t B.)").Parse(Repeat("w ", 300)).outcome;
  EXPECT_TRUE(outcome.more && outcome.ambiguity);
  EXPECT_LT(outcome.statistics.bytes, 20'000'000);
}

TEST(Forest, FindsTheSmallestSpanWithTwoReadings) {
  const auto find = [](const char* grammar, const std::string& input) {
    const Ambiguity found = LoadedGrammar(grammar).Parse(input).outcome.ambiguity.value();
    const std::set readings(found.readings.begin(), found.readings.end());
    return found.nonterminal + " " +
           input.substr(found.span.begin, found.span.end - found.span.begin) + ": " +
           *readings.begin() + " | " + *readings.rbegin();
  };
  EXPECT_EQ(
      find(
          R"g(s X --> e X.  e (sub A B) --> e A, "-", e B.  e A --> "(", e A, ")".  e N --> integer N.)g",
          "(1 - (2 - 3) - 4) - (5 - 6 - 7)"),
      "e 5 - 6 - 7: sub (sub 5 6) 7 | sub 5 (sub 6 7)");
  EXPECT_EQ(find(R"(s V --> "=", e V.  e V --> e A, "-", e B, { V is A - B }.  e N --> integer N.)",
                 "= 8 - 4 - 2"),
            "e 8 - 4 - 2: 2 | 6");
  // The two readings of `t` are in no parse.
  EXPECT_EQ(
      find(
          R"(s X --> t X, "b", "c".  s a --> "a", "b".  s b --> "a", "b".  t a --> "a".  t b --> "a".)",
          "a b"),
      "s a b: a | b");
  EXPECT_FALSE(LoadedGrammar(R"(s a --> "a".  s a --> "a".)").Parse("a").outcome.ambiguity);
}

}  // namespace
}  // namespace holt::grammar
