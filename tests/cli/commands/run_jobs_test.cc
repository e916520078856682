#include <gtest/gtest.h>

#include <random>
#include <regex>
#include <set>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "tests/cli/run_holt.h"

namespace holt::cli {
namespace {

constexpr const char* kLambdaProlog = R"(
pred edge o:int, o:int. edge 1 2. edge 2 3. edge 3 1. edge 3 4.
:tabled pred reach o:int, o:int.
reach X Z :- reach X Y, edge Y Z.
reach X Y :- edge X Y.
pred upto i:int, o:int. upto N N. upto N X :- N > 0, M is N - 1, upto M X.
pred spin. spin :- spin.
pred some o:int. some 1. some 2 :- spin.
pred grow i:list int. grow L :- grow [1|L], grow L.
pred creep i:list (list int).
creep L :- std.iota 100 K, not (upto 300 301), creep [K|L], creep L.
pred save i:string, i:string. save F S :- open_append F O, output O S, close_out O.
pred call i:prop. call G :- G.
)";

constexpr const char* kLf = R"(
node : type. a : node. b : node. c : node.
edge : node -> node -> type. ab : edge a b. ba : edge b a.
reach : node -> node -> type. %tabled reach.
step : reach X Z <- reach X Y <- edge Y Z. last : reach X Y <- edge X Y.
)";

class RunJobs : public testing::Test, protected Workspace {
 protected:
  RunJobs() { Write("p.elpi", kLambdaProlog); }

  // Runs a command with and without the flag, and gives the outcome that both must have.
  Outcome Same(const std::string& arguments, const std::string& input = "", int jobs = 3) const {
    const auto run = [&](const std::string& flag) {
      Outcome outcome = Shell("rm -f log; holt run " + flag + arguments, input);
      outcome.out = std::regex_replace(outcome.out, memory_, "memory");
      return outcome;
    };
    const Outcome serial = run("");
    Outcome parallel = run(absl::StrCat("--jobs ", jobs, " "));
    EXPECT_EQ(parallel.out, serial.out) << arguments;
    EXPECT_EQ(parallel.err, serial.err) << arguments;
    EXPECT_EQ(parallel.status, serial.status) << arguments;
    return parallel;
  }

  // Starts a run in the background, and runs `then` once it has two workers, $1 and $2, and has
  // printed an answer.
  Outcome WithTwoWorkers(const std::string& arguments, const std::string& then) const {
    return Shell("rm -f log; holt run --jobs 2 --timeout 60 " + arguments + R"( > log &
      until grep -qs 'X = 1' log && [ $# = 2 ]; do
        sleep 0.01
        kill -0 $! || exit
        set -- $(grep -ls "^PPid:.$!\$" /proc/[0-9]*/status | cut -d/ -f3 | sort -n)
      done
      )" + then + "; wait $!; status=$?; cat log; exit $status");
  }

 private:
  std::regex memory_{R"(memory("?:| )[0-9.,]+( \w+)?)"};
};

// These depend on how much memory a process takes.
class RunJobsNearALimit : public RunJobs {
 protected:
  void SetUp() override {
    if (Shell("ulimit -v 1000000; holt --version").status != 0) {
      GTEST_SKIP() << "a sanitizer needs more memory";
    }
  }
};

std::string Pick(std::mt19937& random, const std::vector<std::string>& choices) {
  return choices[random() % choices.size()];
}

std::string SomeFlags(std::mt19937& random) {
  std::string flags;
  for (const char* flag : {" --json", " --count", " --stats", " --explain", " --proofs",
                           " --derivation", " --trace=edge,nothing", " --strict", " 2>&1"}) {
    if (random() % 4 == 0) flags += flag;
  }
  return flags;
}

TEST_F(RunJobs, SeededGoalsPrintWhatTheyDoInTurn) {
  std::set<int> statuses;
  for (unsigned seed = 0; seed < 16; ++seed) {
    std::mt19937 random(seed);
    std::string arguments = "p.elpi";
    for (int i = 0; i < 7; ++i) {
      const std::string goal =
          random() % 12 == 0
              ? Pick(random, {"print 1, X is Y + 1", "reach (", "reach 4 X"})
              : Pick(random, {"reach 1 X", "reach X Y", "upto 40 X", "upto 200 0", "new_int X",
                              "call (new_int X)", "random.int 1000 X", "edge 9 9 => reach 9 X",
                              R"(output std_out "open", output std_err "aside")",
                              "new_safe _S, stash_in_safe _S 1, open_safe _S L"});
      absl::StrAppend(&arguments, " --query '", goal, "'");
    }
    statuses.insert(Same(arguments + SomeFlags(random), "", 2 + static_cast<int>(seed % 4)).status);
  }
  EXPECT_EQ(statuses, (std::set{0, 1}));
}

TEST_F(RunJobs, SeededLfFilesPrintWhatTheyDoInTurn) {
  std::set<int> statuses;
  for (unsigned seed = 0; seed < 16; ++seed) {
    std::mt19937 random(seed);
    std::string text = kLf;
    for (int i = 0; i < 12; ++i) {
      text += random() % 15 == 0
                  ? Pick(random, {"%query 9 * edge X Y.", "bad : nothing.", "%keepTable reach.",
                                  "%solve _ : edge c c."})
                  : Pick(random, {"%query * * edge X Y.", "%query * 1 D : edge a X.",
                                  "%querytabled * * reach a X.", "%querytabled 9 * reach X Y.",
                                  "%query 1 0 edge a a.", "bc : edge b c.", "ca : edge c a.",
                                  "%define n = X %solve s : edge a X. %query 1 * edge a n."});
      text += '\n';
    }
    Write("g.elf", text);
    SCOPED_TRACE(text);
    statuses.insert(Same("g.elf --query 'reach b X'" + SomeFlags(random)).status);
  }
  EXPECT_EQ(statuses, (std::set{0, 1}));
}

TEST_F(RunJobs, ManyQuickQueriesStayInOrderAroundSlowOnes) {
  std::string quick;
  for (int i = 0; i < 100; ++i) quick += "%query 2 * edge X Y.\n";
  const std::string slow = "%query * 300 walk a.\n";
  Write("g.elf", absl::StrCat(kLf, "walk : node -> type. stay : walk X.\n",
                              "go : walk X <- edge X Y <- walk Y.\n", quick, slow, slow, quick,
                              "%query 3 * edge X Y.\n", quick));
  EXPECT_TRUE(Gives(Same("g.elf --proofs"), 1, "expected 3 answers, found 2"));
}

TEST_F(RunJobs, KeptTablesServeLaterQueries) {
  Write("g.elf", absl::StrCat(kLf, "%keepTable reach. %querytabled * * reach a X."));
  EXPECT_TRUE(Gives(Same("g.elf --query 'reach a X' --stats"), 0, "kept entries used 1"));
}

TEST_F(RunJobs, EffectsComeInOrderAndNotAfterAnError) {
  const Outcome outcome = Same(R"(p.elpi --query 'upto 9000 0, save "log" "a"' --query 'edge 1 X' \
    --query 'input_line std_in L' --query 'call (save "log" "b")' --query 'input_line std_in L' \
    --query 'upto 9000 0, X is Y + 1' --query 'save "log" "c"')",
                               "one\ntwo\n");
  EXPECT_TRUE(Gives(outcome, 1, R"(L = "two")"));
  EXPECT_EQ(Read("log"), "ab");
}

TEST_F(RunJobs, AGoalThatIsReadFromAStringMayHaveEffects) {
  Write("m.mod", "module m. type go string -> o. go S :- string_to_term S G, G.");
  Write("m.sig", "sig m. type go string -> o.");
  EXPECT_TRUE(Gives(Same(R"(m.mod --language teyjus --query 'go "input_line std_in \"a\\n\"."' \
    --query 'go "input_line std_in \"b\\n\"."')",
                         "a\nb\n"),
                    0, "yes"));
}

TEST_F(RunJobs, AnErrorEndsQueriesThatWouldNotEnd) {
  EXPECT_TRUE(Gives(Same("p.elpi --query 'X is Y + 1' --query spin --query spin"), 1, "error"));
}

TEST_F(RunJobsNearALimit, OutputThatIsTooLongToHoldWaits) {
  EXPECT_EQ(Same("p.elpi --memory 64 --query 'upto 300000 0' --query 'std.iota 200 L, upto 4000 X' "
                 "--query 'edge 1 X' | cksum")
                .err,
            "");
}

TEST_F(RunJobsNearALimit, ALimitEndsTheRunAtItsQuery) {
  const std::string before = "holt run p.elpi --jobs 3 --query 'edge 1 X' ";
  const Outcome late = Shell(before + "--query 'some X' --query 'edge 3 Z' --timeout 1");
  EXPECT_TRUE(Gives(late, 3, "time limit"));
  const Outcome large =
      Shell(before + "--query 'grow []' --query 'grow [2]' --query 'edge 3 Z' --memory 100");
  EXPECT_TRUE(Gives(large, 3, "memory limit"));
  EXPECT_TRUE(Gives(large, 3, "X = 2."));
  EXPECT_EQ((late.out + large.out).find("Z ="), std::string::npos);
}

TEST_F(RunJobsNearALimit, ALimitCountsOnlyTheDeclarationsBeforeIt) {
  Write("g.elf", R"(n : type. z : n. s : n -> n. up : n -> type. u : up N <- up (s N) <- up N.
    %query * * up z. %querytabled * * n. %mode up +N. %trustme %total N (up N).)");
  const Outcome outcome = Shell("holt run g.elf --jobs 2 --memory 100");
  EXPECT_TRUE(Gives(outcome, 3, "memory limit"));
  EXPECT_EQ(outcome.err.find("verified"), std::string::npos);
}

TEST_F(RunJobsNearALimit, ALaterQueryThatGrowsIsPaused) {
  const Outcome outcome = WithTwoWorkers(
      "p.elpi --memory 160 --query 'some X' --query 'creep []'",
      "until grep -qs '^State:.T' /proc/$1/status /proc/$2/status || ! [ -e /proc/$2 ]; do "
      "sleep 0.01; done; grep -h ^State /proc/$1/status /proc/$2/status; kill $!");
  EXPECT_TRUE(Gives(outcome, 3, "T (stopped)"));
}

TEST_F(RunJobs, ASignalIsReportedByTheFirstUnfinishedQuery) {
  for (const std::string signal : {"INT $!", "TERM $!", "INT $1 $2 $!"}) {
    const Outcome outcome =
        WithTwoWorkers("p.elpi --query 'some X' --query 'some Y'", "kill -" + signal);
    EXPECT_TRUE(Gives(outcome, 3, "1 answer before the limit")) << signal;
    EXPECT_TRUE(Gives(outcome, 3, "Where the search went")) << signal;
    EXPECT_EQ(outcome.out.find("Y ="), std::string::npos);
  }
}

TEST_F(RunJobs, AWorkerThatIsKilledIsALimit) {
  EXPECT_TRUE(Gives(WithTwoWorkers("p.elpi --query 'some X' --query spin", "kill -KILL $1 $2"), 3,
                    "a job was ended by a signal"));
}

TEST_F(RunJobs, NoWorkerOutlivesTheRun) {
  const Outcome outcome = WithTwoWorkers(
      "p.elpi --query 'some X' --query spin",
      "kill -KILL $!; while grep -qs '^State:.R' /proc/$1/status /proc/$2/status; do "
      "sleep 0.01; done; echo gone");
  EXPECT_TRUE(Gives(outcome, 137, "gone"));
}

TEST_F(RunJobs, OutputThatCannotBeWrittenEndsTheRun) {
  const std::string goals = "p.elpi --query 'upto 90000 X' --query 'upto 90000 Y'";
  EXPECT_TRUE(Gives(Same(goals + " | head -n 2"), 0, "X = 90000."));
  EXPECT_TRUE(Gives(Same(goals + " > /dev/full"), 1, "cannot write the output"));
  EXPECT_TRUE(Gives(Same(goals + " >&-"), 1, "cannot write the output"));
}

TEST_F(RunJobs, SeparateFilesPrintWhatEachDoesAlone) {
  Write("g.elf", absl::StrCat(kLf, "%querytabled * * reach a X."));
  Write("bad.elf", "a : b.");
  const std::string files = "p.elpi bad.elf missing.elf g.elf p.elpi";
  const std::string goals = " --query 'edge X Y' --query 'reach X X'";
  const Outcome alone = Shell("gap=; for file in " + files +
                              R"(; do printf "$gap==> $file <==\n"; gap='\n'; holt run $file)" +
                              goals + " 2>&1; done");
  const Outcome together = Same("--separate " + files + goals + " 2>&1");
  EXPECT_EQ(together.out, alone.out);
  EXPECT_EQ(together.status, 2);
  EXPECT_TRUE(
      Gives(Same("--separate --json bad.elf g.elf"), 1, R"({"event":"program","file":"g.elf"})"));
}

TEST_F(RunJobsNearALimit, SeparateFilesHaveTheirEffectsInOrder) {
  Write("slow.elpi", absl::StrCat(kLambdaProlog, R"(main :- upto 50000 0, save "log" "a".)"));
  Write("quick.elpi", absl::StrCat(kLambdaProlog, R"(main :- save "log" "b".)"));
  Write("large.elpi", absl::StrCat(kLambdaProlog, "main :- grow []."));
  EXPECT_EQ(Same("--separate slow.elpi quick.elpi quick.elpi --query main").status, 0);
  EXPECT_EQ(Read("log"), "abb");
  EXPECT_TRUE(Gives(Shell("rm log; holt run --separate --jobs 3 slow.elpi large.elpi quick.elpi "
                          "--query main --memory 100"),
                    3, "memory limit"));
  EXPECT_EQ(Read("log"), "a");
}

TEST_F(RunJobs, WhatCannotBeSharedIsRefused) {
  for (const std::string flags :
       {"--jobs 2 --certificate c", "--jobs 2 --derivation-dot d", "--separate --certificate c"}) {
    EXPECT_TRUE(Gives(Shell("holt run p.elpi " + flags), 2, "cannot go with")) << flags;
  }
  EXPECT_TRUE(Gives(Shell("holt run --separate p.elpi -"), 2, "standard input"));
  EXPECT_TRUE(Gives(Shell("holt run --separate"), 2, "no file"));
  EXPECT_TRUE(Gives(Shell("holt run p.elpi --jobs 0"), 2, "--jobs"));
  EXPECT_TRUE(Gives(Shell("holt run p.elpi --jobs 1 --query 'edge 1 X' --certificate c"), 0, "X"));
}

}  // namespace
}  // namespace holt::cli
