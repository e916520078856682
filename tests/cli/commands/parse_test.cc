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
  const Outcome outcome =
      Workspace().Holt({"parse", kAmbiguous, "--count", "--timeout", "0.2"}, Operands(40));
  EXPECT_EQ(outcome.status, 3);
  EXPECT_EQ(outcome.out, "");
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
