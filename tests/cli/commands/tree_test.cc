#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <vector>

#include "tests/cli/run_holt.h"

namespace holt::cli {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

constexpr const char* kLunch = HOLT_SOURCE_DIR "/examples/cut.elpi";
constexpr const char* kSequent = HOLT_SOURCE_DIR "/examples/sequent.elf";

Outcome Draw(const std::string& program, const std::string& goal,
             std::vector<std::string> arguments = {}) {
  const Workspace workspace;
  workspace.Write("p.elpi", program);
  arguments.insert(arguments.begin(), {"tree", "p.elpi", "--query", goal});
  return workspace.Holt(arguments);
}

TEST(TreeCommand, MarksWhatACutKills) {
  const Outcome outcome = Workspace().Holt({"tree", kLunch, "--query", "lunch X"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.out,
            "?- lunch X\n"
            "├─ by lunch X :- menu X, fresh X, !  [cut.elpi:19]\n"
            "│  ?- menu X\n"
            "│  ├─ by menu soup  [cut.elpi:9]\n"
            "│  │  ?- fresh soup\n"
            "│  │  fails\n"
            "│  ├─ by menu stew  [cut.elpi:10]\n"
            "│  │  ?- fresh stew\n"
            "│  │  by fresh stew  [cut.elpi:14]\n"
            "│  │  ?- !  [cut 1]\n"
            "│  │  answer 1: X = stew\n"
            "│  └─ by menu pie  [cut.elpi:11]\n"
            "│     killed by cut 1\n"
            "└─ by lunch bread  [cut.elpi:20]\n"
            "   killed by cut 1\n");
}

TEST(TreeCommand, KeepsStringsAndPrintingOutOfTheSyntaxOfDot) {
  const Outcome outcome =
      Draw(R"(pred p o:string. p "a\"]b" :- print "hello", !. p "c".)", "p X", {"--format", "dot"});
  EXPECT_THAT(outcome.out, StartsWith("digraph search {\n"));
  EXPECT_THAT(outcome.out, HasSubstr(R"(X = \"a\\\"]b\"\l")"));
  EXPECT_THAT(outcome.out, HasSubstr("n0 -> n2 [color=\"#b2182b\", style=dashed"));
  EXPECT_EQ(outcome.err, "hello\n");
}

TEST(TreeCommand, BoundsAnEndlessSearchAndItsTerms) {
  const Outcome outcome =
      Draw("kind t type. type a t. type f t -> t -> t. pred p o:t. p X :- p (f X X). p a.", "p a");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_LT(outcome.out.size(), 50'000);
  EXPECT_THAT(outcome.out, HasSubstr("not explored"));
  EXPECT_THAT(outcome.err, HasSubstr("stopped after 100 steps"));
}

TEST(TreeCommand, CountsALongRunOfKilledClauses) {
  std::string program = "pred p o:int.\n";
  for (int i = 0; i < 1000; ++i) program += "p " + std::to_string(i) + ".\n";
  const std::string drawing = Draw(program, "p X, !").out;
  EXPECT_THAT(drawing, HasSubstr("└─ by 996 more clauses\n   killed by cut 1\n"));
  EXPECT_LT(std::ranges::count(drawing, '\n'), 20);
}

TEST(TreeCommand, DrawsAssumptionsAndNegation) {
  const Outcome outcome = Draw("pred p o:int. p 1.", "pi x\\ p x => not (p x)");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, HasSubstr("by p c0  [assumed]\n"));
  EXPECT_THAT(outcome.out, HasSubstr("└─ by true\n   killed by cut 1\n"));
}

TEST(TreeCommand, DrawsUpToARunTimeError) {
  const Outcome outcome = Draw("pred p o:int. p X :- X is Y + Y. p 2.", "p X");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, HasSubstr("│  error: "));
  EXPECT_THAT(outcome.out, Not(HasSubstr("answer")));
}

TEST(TreeCommand, WarnsThatTablesAreNotUsed) {
  const Outcome outcome =
      Workspace().Holt({"tree", kSequent, "--query", "proves (p => p)", "--json"});
  EXPECT_THAT(outcome.out, HasSubstr("the search without tables"));
  EXPECT_THAT(outcome.out, HasSubstr("[=>right]"));
  EXPECT_THAT(outcome.out, HasSubstr(R"("answers":1,"status":"complete"})"));
}

}  // namespace
}  // namespace holt::cli
