#include <gtest/gtest.h>

#include <string>

#include "tests/cli/run_holt.h"

namespace holt::cli {
namespace {

TEST(ProveCommand, ShowsACountermodelInThreeForms) {
  const Workspace space;
  space.Write("lem.p", "fof(lem, conjecture, p | ~ p).");
  const Outcome text = space.Holt({"prove", "lem.p"});
  EXPECT_EQ(text.status, 0);
  EXPECT_EQ(text.out,
            "% SZS status CounterSatisfiable for lem.p\n"
            "% SZS output start Model for lem.p\n"
            "w0 forces {} and is below w1\n"
            "w1 forces {p}\n"
            "% SZS output end Model for lem.p\n");
  EXPECT_EQ(space.Holt({"prove", "--json", "lem.p"}).out,
            R"({"event":"verdict","problem":"lem.p","status":"CounterSatisfiable","countermodel":)"
            R"([{"atoms":[],"successors":[1]},{"atoms":["p"],"successors":[]}]})"
            "\n");
  const std::string dot = space.Holt({"prove", "--format", "dot", "--formula", "~ 'a\"b'"}).out;
  EXPECT_TRUE(dot.starts_with("// % SZS status")) << dot;
  EXPECT_NE(dot.find(R"(w0 [label="w0\n{'a\"b'}")"), std::string::npos) << dot;
}

TEST(ProveCommand, PrintsAProofThatLoads) {
  const Workspace space;
  const Outcome proved =
      space.Holt({"prove", "--classical", "--proofs", "--formula", "((p <=> q) <=> p) => q"});
  EXPECT_NE(proved.out.find("\ntheorem : pf "), std::string::npos) << proved.out;
  space.Write("proof.elf", proved.out);
  const Outcome checked = space.Holt({"check", "proof.elf"});
  EXPECT_EQ(checked.status, 0) << checked.err;
}

TEST(ProveCommand, ReportsInOrderAndGoesOnAfterAnError) {
  const Workspace space;
  space.Write("a.p", "fof(a, conjecture, p => p).");
  space.Write("b.p", "fof(b, conjecture, ? [X] : p).");
  const Outcome outcome =
      space.Holt({"prove", "--jobs", "3", "a.p", "b.p", "-", "a.p"}, "fof(c, conjecture, $true).");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.out,
            "% SZS status Theorem for a.p\n% SZS status Theorem for -\n"
            "% SZS status Theorem for a.p\n");
  EXPECT_TRUE(outcome.err.starts_with("b.p:1:20")) << outcome.err;
  EXPECT_EQ(space.Holt({"prove", "missing.p"}).status, 2);
  EXPECT_EQ(space.Holt({"prove"}).status, 2);
}

TEST(ProveCommand, RunsTheUsersCalculusUnderATimeoutForEachProblem) {
  const Workspace space;
  std::string calculus = space.Holt({"prove", "--print-calculus"}).out;
  space.Write("same.elf", calculus);
  EXPECT_EQ(space.Holt({"prove", "--calculus", "same.elf", "--formula", "p => p"}).out,
            "% SZS status Theorem for p => p\n");

  calculus.insert(calculus.find("- : report (found"), "- : report O V <- report O V.\n");
  space.Write("loops.elf", calculus);
  const Outcome outcome = space.Holt({"prove", "--calculus", "loops.elf", "--timeout", "1",
                                      "--formula", "p", "--formula", "p => p"});
  EXPECT_EQ(outcome.status, 3);
  EXPECT_TRUE(outcome.out.starts_with("% SZS status Timeout for p\n")) << outcome.out;
  EXPECT_TRUE(outcome.out.ends_with("% SZS status Theorem for p => p\n")) << outcome.out;
}

}  // namespace
}  // namespace holt::cli
