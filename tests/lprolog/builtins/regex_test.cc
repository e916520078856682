#include <gtest/gtest.h>

#include <string>

#include "tests/lprolog/workbench.h"

namespace holt::lprolog {
namespace {

// The arguments are λProlog strings, without their quotes.
std::string Replace(const std::string& pattern, const std::string& by, const std::string& text) {
  Workbench bench;
  const std::string result = bench.Ask("rex.replace \"" + pattern + "\" \"" + by + "\" \"" + text +
                                       "\" S, output std_out S");
  return result.starts_with("error") ? result : bench.output();
}

TEST(Regex, AGroupThatTakesNoPartIsEmpty) {
  EXPECT_EQ(Replace(R"(\(a\)\|b)", R"([\1])", "ab"), "[a][]");
  EXPECT_EQ(Replace("a", R"([\0\9\\\\])", "a"), R"([a\])");
  EXPECT_EQ(Replace(R"(\(\(a\)\|\(b\)\)+)", R"(\2\3)", "ba"), "ab");
}

TEST(Regex, TheSyntaxIsElpisAndNotRE2s) {
  EXPECT_EQ(Replace("(a|b){2}", "x", "aa (a|b){2}"), "aa x");
  EXPECT_EQ(Replace(R"([]\d-])", "x", R"(]\d-1)"), "xxxx1");
  EXPECT_EQ(Replace("[[:alpha:]]", "x", "a] b"), "x b");
  EXPECT_EQ(Replace("[c-a]", "x", "abcd"), "xxxd");
  EXPECT_EQ(Replace("a+?b", "x", "aab b"), "x x");
  EXPECT_EQ(Replace(R"(a\|ab)", "x", "ab"), "xb");
  for (const char* bad : {R"(\(a)", R"(a\))", "[a", R"(\(a\)\1)"}) {
    EXPECT_TRUE(Replace(bad, "", "").starts_with("error: a regular expression")) << bad;
  }
}

TEST(Regex, TextIsBytes) {
  EXPECT_EQ(Replace(".", "x", R"(λ\n)"), "xx\n");
  EXPECT_EQ(Replace("[^a]", "x", R"(λ\na)"), "xxxa");
  EXPECT_EQ(Replace("λ", "x", "aλ"), "ax");
  ExpectAnswers("",
                {{R"(sigma Z\ Z is "a" ^ chr 0 ^ chr 255, rex.match {calc (Z ^ "$")} Z)", "yes"}});
}

TEST(Regex, AssertionsSeeBothSides) {
  EXPECT_EQ(Replace("^", ">", R"(a\nb)"), ">a\n>b");
  EXPECT_EQ(Replace("^a", "x", "aaa"), "xaa");
  EXPECT_EQ(Replace(R"(\`\|\')", "|", R"(a\nb)"), "|a\nb|");
  EXPECT_EQ(Replace(R"(\<)", "<", "ab cd"), "<ab <cd");
  EXPECT_EQ(Replace(R"(\(\w\)\\b\>$)", R"([\1])", R"(ab cd\nef)"), "ab c[d]\ne[f]");
  EXPECT_EQ(Replace(R"(\B)", "-", "abc d"), "a-b-c d");
}

TEST(Regex, EmptyMatches) {
  EXPECT_EQ(Replace("a*", "-", "baac"), "-b--c-");
  ExpectAnswers("", {
                        {R"(rex.split "x*" "xaxxbcx" L)", R"(L = ["a", "b", "c"])"},
                        {R"(rex.split "" "ab" L)", R"(L = ["a", "b"])"},
                        {R"(rex.split ",\|" ",a,,b," L)", R"(L = ["a", "", "b"])"},
                        {R"(rex.split "," "," L, rex.split "" "" L)", "L = []"},
                    });
}

TEST(Regex, MorePatternsThanAreKept) {
  ExpectAnswers("", {{R"(std.forall {std.iota 100} (n\ sigma S\ S is int_to_string n, rex.match S S,
                                                      not (rex.match S "x")))",
                      "yes"}});
}

}  // namespace
}  // namespace holt::lprolog
