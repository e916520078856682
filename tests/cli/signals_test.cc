#include <gtest/gtest.h>

#include <string>

#include "tests/cli/run_holt.h"

namespace holt::cli {
namespace {

class Signals : public testing::Test, protected Workspace {
 protected:
  Signals() {
    Write("some.elpi", "pred p o:int. pred spin. spin :- spin. p 1. p 2 :- spin.");
    Write("facts.elf", "a : type. c : a. %query 1 * a.");
    Write("g.grammar", "s --> \"a\".");
    Shell("mkfifo silent.elf silent.elpi");
  }

  // Starts a run that has one answer and no end, and runs `then` once it has printed that.
  Outcome AfterTheAnswer(const std::string& before, const std::string& then) const {
    return Shell("rm -f log c.cert; " + before + R"(
      holt run some.elpi --query 'p X' --certificate c.cert > log &
      until grep -qs 'X = 1' log; do sleep 0.01; done
      )" + then + "; wait $!");
  }
  Outcome Verified() const { return Shell("holt verify c.cert some.elpi"); }
};

constexpr const char* kReaders[] = {"run silent.elf",
                                    "check silent.elpi",
                                    "tree silent.elpi --query p",
                                    "verify /dev/null silent.elf",
                                    "parse g.grammar silent.elf",
                                    "prove silent.elf",
                                    "prove --calculus silent.elf --formula p"};

TEST_F(Signals, EachEndsARunWithItsReportAndItsCertificate) {
  for (const std::string signal : {"INT", "TERM", "HUP", "XCPU"}) {
    EXPECT_TRUE(Gives(AfterTheAnswer("", "kill -" + signal + " $!"), 3, "spin")) << signal;
    EXPECT_TRUE(Gives(Verified(), 0, "1 answer verified")) << signal;
  }
}

TEST_F(Signals, OneThatWasIgnoredStaysIgnored) {
  const Outcome outcome = AfterTheAnswer(
      "trap '' HUP", "kill -HUP $!; awk '/SigIgn/ { print $2 }' /proc/$!/status; kill -TERM $!");
  EXPECT_EQ(outcome.status, 3);
  EXPECT_EQ(std::stoull(outcome.out, nullptr, 16) & 1, 1);  // The lowest bit is for SIGHUP.
}

TEST_F(Signals, TheCertificateOutlivesTheReaderOfTheOutput) {
  const Outcome outcome = Shell(R"(mkfifo out
    holt run some.elpi --query 'p X' --json --certificate c.cert > out &
    read -r answer < out
    kill -HUP $!
    wait $!)");
  EXPECT_EQ(outcome.status, 3);
  EXPECT_TRUE(Gives(Verified(), 0, "1 answer verified"));
}

TEST_F(Signals, EveryCommandStopsWaitingForInput) {
  for (const std::string command : kReaders) {
    EXPECT_TRUE(Gives(Shell("holt " + command + " --timeout 0.1"), 3, "time limit")) << command;
    // Opening the FIFO returns once holt has it open too.
    const std::string fifo = command.find(".elpi") == std::string::npos ? "elf" : "elpi";
    std::string line = "holt " + command + " & exec 3> silent.";
    line += fifo + "; kill -TERM $!; wait $!";
    EXPECT_TRUE(Gives(Shell(line), 3, "interrupted")) << command;
  }
}

TEST_F(Signals, TheTimeLimitHoldsOnStandardInputAndInIncludedFiles) {
  Write("top.p", "include('silent.elf').");
  for (const std::string problem : {"- 0<> silent.elf", "top.p"}) {
    const Outcome outcome = Shell("holt prove --timeout 0.1 " + problem);
    EXPECT_TRUE(Gives(outcome, 3, "SZS status Timeout")) << problem;
  }
  Write("all.cfg", "facts.elf\nsilent.elf\n");
  EXPECT_TRUE(Gives(Shell("holt run all.cfg --timeout 1 --certificate c.cert"), 3, "all.cfg:2"));
  EXPECT_TRUE(Gives(Shell("holt verify c.cert facts.elf"), 0, "1 answer verified"));
}

TEST_F(Signals, ProveSaysWhoStoppedIt) {
  const auto stopped_by = [&](const std::string& signal) {
    return Shell("holt prove silent.elf & exec 3> silent.elf; kill -" + signal + " $!; wait $!");
  };
  EXPECT_TRUE(Gives(stopped_by("INT"), 3, "SZS status User"));
  EXPECT_TRUE(Gives(stopped_by("XCPU"), 3, "SZS status Timeout"));
}

TEST_F(Signals, AWriterMayComeLate) {
  EXPECT_TRUE(Gives(Shell("holt run silent.elf & cat facts.elf > silent.elf; wait $!"), 0, "yes."));
}

}  // namespace
}  // namespace holt::cli
