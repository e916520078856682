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
            R"({"event":"verdict","problem":"lem.p","status":"CounterSatisfiable",)"
            R"("szs":"CounterSatisfiable","countermodel":)"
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
            "% SZS status Theorem for a.p\n% SZS status Inappropriate for b.p\n"
            "% SZS status Theorem for -\n"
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

  calculus += "spin : type.  - : spin <- spin.  - : proves _ _ <- spin.\n";
  space.Write("loops.elf", calculus);
  const Outcome outcome = space.Holt({"prove", "--calculus", "loops.elf", "--timeout", "1",
                                      "--formula", "p", "--formula", "p => p"});
  EXPECT_EQ(outcome.status, 3);
  EXPECT_TRUE(outcome.out.starts_with("% SZS status Timeout for p\n")) << outcome.out;
  EXPECT_TRUE(outcome.out.ends_with("% SZS status Theorem for p => p\n")) << outcome.out;
}

TEST(ProveCommand, GivesEveryProblemItsSzsStatus) {
  const struct {
    const char* arguments;
    const char* problem;
    int code;
    std::string szs;
    const char* json;
  } cases[] = {
      {"-", "cnf(a, axiom, p | q).", 0, "Satisfiable", R"("status":"CounterSatisfiable")"},
      {"-", "cnf(a, axiom, p). cnf(b, negated_conjecture, ~ p).", 0, "Unsatisfiable",
       R"("status":"Theorem")"},
      {"-", "fof(a, conjecture, $false).", 0, "CounterSatisfiable", "countermodel"},
      {"- --memory 1", "fof(a, conjecture, p).", 3, "MemoryOut", R"("status":"Timeout")"},
      {"-", "fof(a, conjecture, p &).", 1, "SyntaxError", R"("event":"error")"},
      {"-", "tff(t, type, p: $i). tff(a, axiom, p).", 1, "TypeError", R"("code":"type")"},
      {"-", "fof(a, axiom, p(a)).", 1, "Inappropriate", R"("problem":"-")"},
      {"-", "include('gone.ax').", 1, "InputError", R"("line":1)"},
      {"gone.p", "", 2, "InputError", R"("code":"file")"},
  };
  const Workspace space;
  for (const auto& [arguments, problem, code, szs, json] : cases) {
    const std::string command = std::string("holt prove ") + arguments;
    EXPECT_TRUE(Gives(space.Shell(command, problem), code, "% SZS status " + szs + " for "));
    const Outcome event = space.Shell(command + " --json", problem);
    EXPECT_TRUE(Gives(event, code, R"("szs":")" + szs + '"'));
    EXPECT_TRUE(Gives(event, code, json));
  }
}

TEST(ProveCommand, FollowsIncludes) {
  const Workspace space;
  space.Write("library/Axioms/all.ax", "include('near.ax'). fof(b, axiom, q). fof(c, axiom, r).");
  space.Write("library/Axioms/near.ax", "fof(a, axiom, p). fof(first_order, axiom, ! [X] : f(X)).");
  space.Write("library/near.ax", "not the one");
  space.Write("work/it's empty.ax", "% nothing");
  space.Write("work/loop.ax", "include('../work/top.p').");
  const auto prove = [&](const std::string& problem) {
    space.Write("work/top.p", problem);
    return space.Shell("TPTP=library holt prove work/top.p");
  };
  const std::string some = "include('Axioms/all.ax', [a, 'b']). include('it\\'s empty.ax', *).";
  EXPECT_TRUE(Gives(prove(some + some + "fof(g, conjecture, p & q)."), 0, "status Theorem"));
  EXPECT_TRUE(Gives(prove(some + "fof(g, conjecture, r)."), 0, "status CounterSatisfiable"));
  EXPECT_TRUE(Gives(prove("include('Axioms/all.ax')."), 1, "library/Axioms/near.ax:1:43: error"));
  EXPECT_TRUE(Gives(prove("include('Axioms/all.ax')."), 1, "work/top.p:1:9: note"));
  EXPECT_TRUE(Gives(prove("include('Axioms/all.ax', [z])."), 1, "has no formula `z`"));
  EXPECT_TRUE(Gives(prove("include('loop.ax')."), 1, "the includes form a cycle"));
  EXPECT_TRUE(Gives(prove("include('gone.ax')."), 1, "beside work/top.p or in library"));
}

TEST(ProveCommand, JobsShareACalculusFromAPipe) {
  const Outcome outcome = Workspace().Shell(
      "holt prove --print-calculus | holt prove --calculus - --jobs 2 --formula p --formula q");
  EXPECT_TRUE(Gives(outcome, 0, "CounterSatisfiable for q"));
}

TEST(ProveCommand, AnyNumberOfJobsFitsInAGigabyteOfAddressSpace) {
  const Workspace space;
  if (space.Shell("ulimit -v 1000000; holt --version").status != 0) {
    GTEST_SKIP() << "a sanitizer needs more address space";
  }
  space.Write("a.p", "fof(a, conjecture, ~ ~ (p | ~ p)).");
  const Outcome outcome = space.Shell(
      "ulimit -v 1000000; ulimit -s 500000; holt prove --jobs 1000 $(yes a.p | head -n 300) |"
      "grep -c Theorem");
  EXPECT_EQ(outcome.out + outcome.err, "300\n");
}

}  // namespace
}  // namespace holt::cli
