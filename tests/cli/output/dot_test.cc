// Graphviz itself reads what each command draws.
#include <gtest/gtest.h>

#include <string>

#include "support/escape.h"
#include "tests/cli/run_holt.h"

namespace holt::cli {
namespace {

class Graphviz : public testing::Test, protected Workspace {
 protected:
  void SetUp() override {
    if (Shell("command -v dot").status != 0) GTEST_SKIP() << "Graphviz is not installed";
  }

  // Whether the output of `command` becomes a picture that shows `text`, with no complaint.
  testing::AssertionResult Draws(const std::string& command, std::string_view text) const {
    Shell(command + " > drawing");
    const Outcome outcome = Shell("dot -Tsvg drawing");
    if (!outcome.err.empty()) return testing::AssertionFailure() << outcome.err.substr(0, 200);
    return Gives(outcome, 0, text);
  }
};

TEST_F(Graphviz, ReadsEveryKindOfVerdict) {
  const std::string prove = "holt prove --format dot --proofs --stats ";
  EXPECT_TRUE(Draws(prove + "--formula 'p => p'", ">Theorem<"));
  EXPECT_TRUE(Draws(prove + "--formula 'p => p' --formula 'p |\n~ p'", ">{p}<"));
  EXPECT_TRUE(Draws(prove + "--formula 'p &'", ">SyntaxError<"));
  EXPECT_TRUE(Draws(prove + "--formula p --memory 1", ">MemoryOut<"));
}

TEST_F(Graphviz, ReadsLongLabelsAndLongComments) {
  std::string atoms = std::string(20000, 'x');
  for (int i = 0; i < 2000; ++i) atoms += " & atom" + std::to_string(i);
  Write("formula", "(" + atoms + ") => q");
  EXPECT_TRUE(Draws("holt prove --format dot --formula \"$(cat formula)\"", "atom1999}"));
  const std::string name(20000, 'c');
  Write("long.elf", "a : type. " + name + " : a.");
  EXPECT_TRUE(
      Draws("holt run long.elf --query a --derivation-dot /dev/fd/3 3>&1 >&2 | cat", "c]<"));
  EXPECT_TRUE(Draws("holt tree long.elf --query a --format dot", "answer"));
}

TEST_F(Graphviz, ReadsALabelOfVeryManyLines) {
  Write("tall.dot", DotNotice("first" + std::string(40000, '\n') + "last"));
  EXPECT_TRUE(Draws("cat tall.dot", ">... 10002 lines ...<"));
  EXPECT_TRUE(Draws("cat tall.dot", ">last<"));
}

TEST_F(Graphviz, ReadsTheDerivationsOfNoAnswer) {
  Write("a.elf", "a : type.");
  EXPECT_TRUE(
      Draws("holt run a.elf --query a --derivation-dot d; cat d", ">no derivation was found<"));
}

}  // namespace
}  // namespace holt::cli
