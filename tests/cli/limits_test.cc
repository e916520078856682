// Runs that go wrong or go far. Nothing here depends on how fast the machine is.
#include <gtest/gtest.h>

#include <string>

#include "tests/api/programs.h"
#include "tests/cli/run_holt.h"

namespace holt::cli {
namespace {

class Runaway : public testing::Test, protected Workspace {
 protected:
  Runaway() {
    Write("graph.elf", api::kGraph);
    Write("runaways.elf", api::kRunaways);
    Write("some.elf", "some : nat -> type.  some/z : some z.  some/s : some (s z) <- spin.");
  }
};

TEST_F(Runaway, ALimitGivesTheAnswersSoFarAndIsNeverNo) {
  const Outcome outcome =
      Shell("holt run runaways.elf some.elf --query 'some N' --timeout 1 --json");
  EXPECT_TRUE(Gives(outcome, 3, R"("bindings":{"N":"z"})"));
  EXPECT_TRUE(Gives(outcome, 3, R"("code":"limit")"));
  EXPECT_EQ(outcome.out.find("complete"), std::string::npos);
}

TEST_F(Runaway, TheReportSaysWhereTheSearchWent) {
  Write("q.elf", "%query 1 * reach a d.");
  const struct {
    const char* arguments;
    const char* shows;
  } cases[] = {
      {"--query 'pile z'", "declare `%tabled pile.`"},
      {"--query 'pile z'", "Some of the latest calls:\n  pile (s (s "},
      {"--query 'pile z' --json", R"("answers":0,"status":"limit")"},
      {"--query 'climb z'", "tabled calls keep growing"},
      {"graph.elf q.elf", "use %querytabled"},
  };
  for (const auto& [arguments, shows] : cases) {
    EXPECT_TRUE(
        Gives(Shell(std::string("holt run runaways.elf --memory 80 ") + arguments), 3, shows));
  }
}

TEST_F(Runaway, AnAnswerAppearsWhileTheSearchGoesOnAndCtrlCEndsIt) {
  const Outcome outcome = Shell(R"(
    holt run runaways.elf some.elf --query 'some N' --timeout 100 > log &
    until grep -qs 'N = z' log; do sleep 0.01; done
    kill -INT $!
    wait $!)");
  EXPECT_TRUE(Gives(outcome, 3, "error: interrupted"));
  EXPECT_TRUE(Gives(outcome, 3, "%tabled spin."));
}

TEST_F(Runaway, TheTimeLimitHoldsWhileAReadIsBlocked) {
  EXPECT_TRUE(Gives(Shell("mkfifo slow.elf && holt check slow.elf --timeout 0.05 --json"), 3,
                    R"({"event":"error","code":"limit")"));
}

TEST_F(Runaway, LimitsHoldWhileLoading) {
  std::string facts = "t : type.\n";
  for (int number = 0; number < 300000; ++number) facts += "c" + std::to_string(number) + " : t.\n";
  Write("facts.elf", facts);
  EXPECT_TRUE(Gives(Shell("holt check facts.elf --timeout 0.001"), 3, "time limit"));
  EXPECT_TRUE(Gives(Shell("holt check facts.elf --memory 8"), 3, "memory"));
  EXPECT_TRUE(Gives(Shell("holt check --language lf /dev/zero --memory 50"), 3, "memory limit"));
}

TEST_F(Runaway, AClosedPipeEndsTheRunQuietly) {
  const Outcome outcome =
      Shell("{ holt run runaways.elf --query 'even N'; echo $? > status; } | head -n 1");
  EXPECT_EQ(outcome.out + outcome.err, "N = z.\n");
  EXPECT_EQ(Read("status"), "1\n");
}

TEST_F(Runaway, AFullDiskIsAnError) {
  EXPECT_TRUE(Gives(Shell("holt run graph.elf --query 'reach a X' > /dev/full"), 1,
                    "cannot write the output: No space left on device"));
}

std::string Nested(const std::string& open, const std::string& middle, const std::string& close) {
  constexpr int kDepth = 200000;
  std::string text;
  for (int level = 0; level < kDepth; ++level) text += open;
  text += middle;
  for (int level = 0; level < kDepth; ++level) text += close;
  return text;
}

TEST(Depth, AnLfTermIsReadCopiedPrintedAndProved) {
  const Workspace folder;
  const std::string number = Nested("s (", "s z", ")");
  folder.Write("deep.elf",
               "nat : type. z : nat. s : nat -> nat. copy : nat -> nat -> type.\n"
               "cz : copy z z. cs : copy (s N) (s M) <- copy N M.\n"
               "%query 1 * D : copy (" +
                   number + ") X.");
  const Outcome outcome = folder.Holt({"run", "deep.elf"});
  EXPECT_TRUE(Gives(outcome, 0, "X = " + number + ",\nD = " + Nested("cs (", "cs cz", ")") + "."));
}

TEST(Depth, ALambdaPrologTermIsReadCopiedAndPrinted) {
  const Workspace folder;
  const std::string number = Nested("s (", "s z", ")");
  folder.Write("deep.elpi",
               "kind nat type. type z nat. type s nat -> nat. pred twin o:nat, o:nat.\n"
               "twin z z. twin (s N) (s M) :- twin N M.\n"
               "pred deep o:nat. deep X :- twin (" +
                   number + ") X.");
  EXPECT_TRUE(
      Gives(folder.Holt({"run", "deep.elpi", "--query", "deep X"}), 0, "X = " + number + "."));
}

TEST(Depth, UnclosedBracketsAreASyntaxError) {
  const Workspace folder;
  for (const char* name : {"open.elf", "open.elpi"}) {
    folder.Write(name, (name == std::string("open.elf") ? "c : " : "p ") + Nested("(", "x", ""));
    const Outcome outcome = folder.Holt({"check", name});
    EXPECT_TRUE(Gives(outcome, 1, "error:"));
    EXPECT_LT(outcome.err.size(), 2000);
  }
}

TEST(Depth, ADerivationMayBeMillionsOfStepsDeep) {
  const Workspace folder;
  folder.Write("sum.elpi", R"(pred sum i:int, o:int.
    sum 0 0 :- !.
    sum N S :- M is N - 1, sum M T, S is T + N.
    :tabled pred down i:int.
    down 0.
    down N :- N > 0, M is N - 1, down M.)");
  EXPECT_TRUE(
      Gives(folder.Holt({"run", "sum.elpi", "--query", "sum 2000000 S"}), 0, "S = 2000001000000."));
  EXPECT_TRUE(Gives(folder.Holt({"run", "sum.elpi", "--query", "down 200000"}), 0, "yes."));
}

}  // namespace
}  // namespace holt::cli
