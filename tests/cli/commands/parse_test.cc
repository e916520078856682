#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <string>

#include "tests/cli/run_holt.h"

namespace holt::cli {
namespace {

using ::testing::HasSubstr;
using ::testing::StartsWith;

constexpr const char* kSums = HOLT_SOURCE_DIR "/examples/sums.grammar";
constexpr const char* kAmbiguous = HOLT_SOURCE_DIR "/examples/ambiguous.grammar";

std::string Operands(int count) {
  std::string text = "0";
  for (int i = 1; i < count; ++i) text += " - " + std::to_string(i);
  return text;
}

TEST(ParseCommand, PlacesAFailureInItsFile) {
  const Workspace workspace;
  workspace.Write("my input.txt",
                  "\xEF\xBB\xBF"
                  "1 +\r\n(2 3)\r\n");
  const Outcome outcome = workspace.Holt({"parse", kSums, "my input.txt"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.out, "");
  EXPECT_THAT(outcome.err, StartsWith("my input.txt:2:4: "));
  EXPECT_THAT(outcome.err, HasSubstr("expected '+' or ')', but found '3'"));
}

TEST(ParseCommand, SaysThatThereAreMoreTrees) {
  const Workspace workspace;
  const Outcome some = workspace.Holt({"parse", kAmbiguous, "--solutions", "3"}, Operands(40));
  EXPECT_EQ(some.status, 0);
  EXPECT_EQ(std::ranges::count(some.out, '\n'), 3);
  EXPECT_THAT(some.err, HasSubstr("there are more trees"));
  EXPECT_EQ(workspace.Holt({"parse", kAmbiguous, "--solutions", "2"}, Operands(3)).err, "");
}

TEST(ParseCommand, WritesEvents) {
  EXPECT_EQ(
      Workspace().Holt({"parse", "--json", kSums, "--start", "term"}, "7").out,
      R"({"event":"answer","query":1,"bindings":{"Tree":"num 7"},"constraints":[]})"
      "\n"
      R"({"event":"result","query":1,"kind":"parse","file":"-","answers":1,"status":"complete"})"
      "\n");
}

TEST(ParseCommand, NeverReportsALimitAsACount) {
  const Workspace workspace;
  workspace.Write("endless.grammar", R"(s N --> "a", { from 0 N }.  from N N.
                                        from N M :- K is N + 1, from K M.)");
  const Outcome outcome =
      workspace.Holt({"parse", "endless.grammar", "--count", "--timeout", "0.2"}, "a");
  EXPECT_EQ(outcome.status, 3);
  EXPECT_EQ(outcome.out, "");
}

TEST(ParseCommand, CountsTreesHoweverMany) {
  const Workspace workspace;
  const std::string catalan = "680425371729975800390";
  EXPECT_EQ(workspace.Holt({"parse", kAmbiguous, "--count"}, Operands(40)).out, catalan + "\n");
  EXPECT_THAT(
      workspace.Holt({"parse", kAmbiguous, "--count", "--json"}, Operands(40)).out,
      HasSubstr(R"("answers":)" + catalan + R"(,"status":"complete","count":")" + catalan + '"'));
  EXPECT_EQ(
      workspace.Holt({"parse", kAmbiguous, "--count", "--solutions", "1000000000000"}, Operands(40))
          .out,
      "1000000000000\n");
  workspace.Write("cycle.grammar", R"(a (s X) --> a X.  a z --> "z".)");
  EXPECT_EQ(workspace.Holt({"parse", "cycle.grammar", "--count"}, "z").out, "infinite\n");
  EXPECT_THAT(workspace.Holt({"parse", "cycle.grammar", "--count", "--json"}, "z").out,
              HasSubstr(R"("answers":null,"status":"complete","count":"infinite")"));
}

TEST(ParseCommand, ShowsTheSmallestAmbiguity) {
  const Workspace workspace;
  const Outcome outcome = workspace.Holt({"parse", kAmbiguous}, "1 - 2 -\n3 - 4");
  EXPECT_THAT(outcome.err,
              HasSubstr("<stdin>:1:1: note: 'expr' has two readings of this, as far as line 2\n"));
  EXPECT_THAT(outcome.err, HasSubstr("\n  sub (num 1) (sub (num 2) (num 3))\n"));
  EXPECT_THAT(outcome.err, HasSubstr("\n  sub (sub (num 1) (num 2)) (num 3)\n"));
  EXPECT_THAT(
      workspace.Holt({"parse", kAmbiguous, "--json"}, "1 - 2 -\n3 - 4").out,
      HasSubstr(
          R"("ambiguity":{"nonterminal":"expr","line":1,"column":1,"end_line":2,"end_column":2,)"));
}

TEST(ParseCommand, GivesStructuredTrees) {
  const Workspace workspace;
  const std::string tree = R"({"constant":"num","arguments":[7]})";
  EXPECT_EQ(workspace.Holt({"parse", kSums, "--structured"}, "7").out, tree + "\n");
  EXPECT_THAT(
      workspace.Holt({"parse", kAmbiguous, "--structured", "--json"}, "7").out,
      StartsWith(
          R"({"event":"answer","query":1,"bindings":{"Tree":"num 7"},"constraints":[],"tree":)" +
          tree + "}\n"));
  const Outcome both =
      workspace.Holt({"parse", kAmbiguous, "--structured", "--solutions", "9"}, Operands(3));
  EXPECT_EQ(std::ranges::count(both.out, '\n'), 2);
}

TEST(ParseCommand, DrawsTheForest) {
  const Workspace workspace;
  const std::string dot = workspace.Holt({"parse", kAmbiguous, "--forest", "-"}, Operands(3)).out;
  EXPECT_THAT(dot, StartsWith("digraph forest {"));
  EXPECT_THAT(dot, HasSubstr(R"([label="expr 1:1-1:10", color=red])"));
  EXPECT_THAT(dot, HasSubstr(R"([label="expr 1:5-1:10"])"));
  const Outcome to_file = workspace.Holt({"parse", kAmbiguous, "--forest", "f.dot"}, Operands(3));
  EXPECT_THAT(to_file.out, StartsWith("sub "));
  EXPECT_EQ(workspace.Read("f.dot"), dot);

  EXPECT_EQ(workspace.Holt({"parse", kAmbiguous, "--forest", "f.dot"}, "1 -").status, 1);
  EXPECT_EQ(workspace.Read("f.dot"), dot);
  workspace.Write("input.txt", "1");
  EXPECT_EQ(workspace.Holt({"parse", kAmbiguous, "input.txt", "--forest", "input.txt"}).status, 2);
  EXPECT_EQ(workspace.Holt({"parse", "--forest", "a.grammar", "input.txt"}).status, 2);
  EXPECT_EQ(workspace.Read("input.txt"), "1");
}

TEST(ParseCommand, RefusesWrongUsage) {
  const Workspace workspace;
  const Outcome misspelt = workspace.Holt({"parse", kSums, "--start", "exrp"}, "1");
  EXPECT_EQ(misspelt.status, 2);
  EXPECT_THAT(misspelt.err, HasSubstr("did you mean 'expr'?"));
  EXPECT_EQ(workspace.Holt({"parse"}).status, 2);
  EXPECT_EQ(workspace.Holt({"parse", "missing.grammar"}).status, 2);
  EXPECT_EQ(workspace.Holt({"parse", kSums, "missing.txt"}).status, 2);
}

}  // namespace
}  // namespace holt::cli
