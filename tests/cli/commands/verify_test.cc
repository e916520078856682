#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <utility>
#include <vector>

#include "tests/cli/run_holt.h"

namespace holt::cli {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr const char* kGraph = R"(
  node : type.  a : node.  b : node.  c : node.
  edge : node -> node -> type.  ab : edge a b.  bc : edge b c.
  reach : node -> node -> type.  %tabled reach.
  step : reach X Z <- reach X Y <- edge Y Z.
  base : reach X Y <- edge X Y.
)";

std::string Tower(int height) {
  std::string top;
  for (int i = 0; i < height; ++i) top += "(s ";
  return "nat : type.  z : nat.  s : nat -> nat.  firm : type.\n"
         "up : nat -> type.  %tabled up.  ground : firm -> up z.  both : up N -> up N -> up (s "
         "N).\n"
         "%querytabled 1 * D : firm -> up " +
         top + "z" + std::string(height, ')') + ".\n";
}

class VerifyTest : public testing::Test, protected Workspace {
 protected:
  // Runs `file` with a certificate, and verifies that.
  Outcome RoundTrip(const std::string& file, const std::string& text,
                    std::vector<std::string> flags = {}) {
    Write(file, text);
    flags.insert(flags.begin(), {"run", file, "--certificate", "c.cert"});
    const Outcome run = Holt(flags);
    EXPECT_EQ(run.status, 0) << run.err;
    return Holt({"verify", "c.cert", file});
  }

  void ExpectRefusal(const std::string& certificate, const std::string& program,
                     const std::string& cause) {
    Write("bad.cert", certificate);
    Write("other.elf", program);
    const Outcome outcome = Holt({"verify", "bad.cert", "other.elf"});
    EXPECT_EQ(outcome.status, 1) << cause;
    EXPECT_THAT(outcome.err, HasSubstr(cause));
    EXPECT_THAT(outcome.out, Not(HasSubstr("proved")));
  }
};

TEST_F(VerifyTest, PrintsWhatWasProved) {
  const Outcome outcome = RoundTrip("g.elf", kGraph + std::string("%query 1 1 edge a X."),
                                    {"--query", "reach a X", "--count"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.out,
            "proved: edge a b\nproved: reach a b\nproved: reach a c\n3 answers verified\n");
  EXPECT_THAT(Holt({"verify", "--json", "c.cert", "g.elf"}).out,
              HasSubstr(R"({"event":"verified","query":2,"file":"<query>","line":1,)"
                        R"("status":"proved","statement":"reach a c","bindings":{"X":"c"},)"
                        R"("constraints":[],"unchecked":0,"independent":true})"));
}

// Depth first, these queries never end.
TEST_F(VerifyTest, DoesNotSearch) {
  const Outcome outcome = RoundTrip("g.elf", kGraph + std::string(R"(
        %query 0 * reach c a.
        %solve d : reach a c.
        named : reach a c -> type.  it : named d.
        %query 1 1 named D.)"),
                                    {"--search", "tabled"});
  EXPECT_EQ(outcome.out,
            "proved: reach a c\nproved: named (step bc (base ab))\n2 answers verified\n");
}

TEST_F(VerifyTest, GivesTheCauseOfARefusal) {
  const std::string program = kGraph + std::string("%querytabled * * reach a X.");
  RoundTrip("g.elf", program);
  const std::string good = Read("c.cert");
  const auto with = [&](size_t position, char byte) {
    return std::string(good).replace(position, 1, 1, byte);
  };
  ExpectRefusal("", program, "is empty");
  ExpectRefusal("hello\n", program, "not a holt certificate");
  ExpectRefusal(with(17, '4'), program, "of version 4");
  ExpectRefusal(with(17, 'x'), program, "gives no version");
  ExpectRefusal(with(good.size() / 2, '\xff'), program, "checksum is wrong");
  ExpectRefusal(good + "x", program, "past its end");
  for (const size_t length : {size_t{5}, size_t{18}, size_t{22}, good.size() - 1}) {
    ExpectRefusal(good.substr(0, length), program, "truncated");
  }
  ExpectRefusal(good, "d : type." + program, "its declarations differ");
  ExpectRefusal(good, kGraph, "no query 1");
  ExpectRefusal(good, kGraph + std::string("%querytabled * * reach b X."), "another query");

  Write("moved.elf", "% Layout and comments do not count.\n\n" + program);
  EXPECT_EQ(Holt({"verify", "c.cert", "moved.elf"}).status, 0);
  EXPECT_EQ(Holt({"verify", "missing.cert", "g.elf"}).status, 2);
  EXPECT_EQ(Holt({"verify", "g.elf"}).status, 2);
}

TEST_F(VerifyTest, AnAnswerWithEquationsIsConditional) {
  const Outcome outcome = RoundTrip(
      "e.elf", "i : type.  a : i.  b : i.  eq : i -> i -> type.  %tabled eq.  refl : eq X X.",
      {"--query", "eq (F a) b"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, testing::StartsWith("conditional: {F:i -> i} eq (F a) b\n  provided "));
  EXPECT_THAT(outcome.out, HasSubstr("0 answers verified, and 1 only conditional"));
  EXPECT_EQ(Holt({"verify", "--strict", "c.cert", "e.elf"}).status, 1);
}

TEST_F(VerifyTest, AConditionalAnswerMayHaveAnotherFormInItsReplay) {
  const Workspace other;
  other.Write("p.elf",
              "t : type. a : t. p : t -> t -> type. %tabled p.\n"
              "r : {F:(t -> t) -> t} p (F ([x] a)) a.\n"
              "q : t -> t -> type. q0 : q X Y <- p X Y. q1 : q X Y <- p Y Y.\n");
  EXPECT_TRUE(
      Gives(other.Shell("holt run p.elf --query 'q X Y' --table subsumption --certificate c "
                        "&& holt verify c p.elf"),
            0, "1 answer verified, and 1 only conditional"));
}

TEST_F(VerifyTest, AHugeProofStaysShared) {
  EXPECT_EQ(RoundTrip("t.elf", Tower(60)).status, 0);
  EXPECT_LT(Read("c.cert").size(), 2048);

  // The printed proof is itself a program, which holt must accept.
  const std::string printed = Holt({"run", "t.elf"}).out;
  const size_t first = printed.find("lemma1 : firm -> up z = [x:firm] ground x.\n");
  const size_t proof = printed.find("D = [x:firm] both (lemma60 x) (lemma60 x).\n");
  ASSERT_LT(first, proof) << printed;
  ASSERT_NE(proof, std::string::npos) << printed;
  Write("p.elf", printed.substr(first, proof - first));
  EXPECT_EQ(Holt({"check", "t.elf", "p.elf"}).status, 0);
  EXPECT_THAT(Holt({"run", "t.elf", "--json"}).out, HasSubstr(R"("definitions":["lemma1 : )"));
}

TEST_F(VerifyTest, KeepsFilesThatItShouldNotReplace) {
  Write("g.elf", kGraph);
  Write("broken.elf", "a : b.");
  Write("c.cert", "earlier");
  EXPECT_EQ(Holt({"run", "--certificate", "g.elf", "broken.elf"}).status, 2);
  EXPECT_EQ(Read("g.elf"), kGraph);
  EXPECT_EQ(Holt({"run", "--certificate", "c.cert", "broken.elf"}).status, 1);
  EXPECT_EQ(Read("c.cert"), "earlier");
  EXPECT_EQ(Holt({"run", "g.elf", "--query", "edge a b", "--certificate", "no/c.cert"}).status, 2);
}

TEST_F(VerifyTest, DrawsDerivations) {
  Write("t.elf", Tower(2));
  const Outcome outcome = Holt({"run", "t.elf", "--derivation", "--derivation-dot", "t.dot"});
  EXPECT_THAT(outcome.out, HasSubstr("   └─ up (s (s z))  [both]\n"
                                     "      ├─ up (s z)  [lemma 1]\n"
                                     "      └─ up (s z)  [lemma 1]\n"
                                     "lemma 1, given firm\n"));
  EXPECT_THAT(Read("t.dot"), HasSubstr(R"(label="up z\n[ground]")"));
  Write("t.elf", Tower(400));
  EXPECT_THAT(Holt({"run", "t.elf", "--derivation"}).out, HasSubstr("only the first 1000 steps"));
}

TEST_F(VerifyTest, ReplaysLambdaProlog) {
  const std::string program = R"(
    :tabled
    pred reach o:int, o:int.
    pred edge o:int, o:int.
    reach X Z :- reach X Y, edge Y Z.
    reach X Y :- edge X Y.
    edge 1 2.
    pred first i:list string, o:string.
    first [X|_] Y :- !, print "noise", Y is X ^ "!".
    pred open o:int.
    :tabled
    pred fresh o:int.
    open X :- var X, X = 1.
    fresh X :- open X.
  )";
  const std::vector<std::pair<std::string, std::string>> cases = {
      {R"([edge 2 3, edge 3 4] => reach 1 4)", "replayed: "},
      {R"(pi x\ (pi y\ edge y x) => (edge 7 8 ; reach 1 x))", "replayed: "},
      {R"(first ["a", "b"] Y)", R"(replayed: first ["a", "b"] "a!")"},
      {"fresh X, fresh Y", "replayed: "},
      {"random.int 5 X, X < 5", "conditional: "},
      {"not (reach 2 1)", "conditional: "},
      {"std.findall (reach 1 _) L", "conditional: "},
  };
  for (const auto& [goal, start] : cases) {
    const Outcome outcome = RoundTrip("p.elpi", program, {"--query", goal});
    EXPECT_EQ(outcome.status, 0) << goal << outcome.err;
    EXPECT_THAT(outcome.out, testing::StartsWith(start)) << goal;
    EXPECT_THAT(outcome.out, Not(HasSubstr("noise\n")));
  }
  Write("p.elpi", program + "edge 2 1.");
  EXPECT_THAT(Holt({"verify", "c.cert", "p.elpi"}).err, HasSubstr("another program"));
}

TEST_F(VerifyTest, SaysWhichAnswersOnlyTheReplayVouchesFor) {
  const std::string program = "pred p o:int. p X :- X is 1 + 2, !. pred q o:int. q X :- var X.";
  EXPECT_EQ(RoundTrip("p.elpi", program, {"--query", "p X", "--query", "q X"}).out,
            "replayed: p 3\nreplayed: q X0\n"
            "  by the replay alone, since it uses the built-in `var`\n"
            "2 answers verified\n");
  EXPECT_THAT(Holt({"verify", "--json", "c.cert", "p.elpi"}).out,
              testing::ContainsRegex(R"("independent":true.*"independent":false)"));
}

TEST_F(VerifyTest, ChecksThatThereAreNoOtherAnswers) {
  const std::string queries = "%querytabled * * reach a X.\n%querytabled * * reach c a.\n";
  const Outcome outcome = RoundTrip("g.elf", kGraph + queries, {"--exhaustive"});
  EXPECT_EQ(outcome.out,
            "proved: reach a b\nproved: reach a c\nno other answer: reach a X\n"
            "no answer: reach c a\n2 answers verified; 2 queries have no others\n");
  EXPECT_THAT(Read("c.cert"), testing::StartsWith("holt certificate 2\n"));
  EXPECT_THAT(Holt({"verify", "--json", "--strict", "c.cert", "g.elf"}).out,
              testing::EndsWith(R"({"event":"exhaustive","query":2,"answers":0,"file":"g.elf",)"
                                R"("line":8,"statement":"reach c a"})"
                                "\n"));
  ExpectRefusal(Read("c.cert"), kGraph + ("ca : edge c a." + queries), "another program");

  EXPECT_EQ(RoundTrip("g.elf", kGraph + queries).out,
            "proved: reach a b\nproved: reach a c\n2 answers verified\n");
  EXPECT_THAT(Read("c.cert"), testing::StartsWith("holt certificate 1\n"));
  EXPECT_EQ(Holt({"run", "g.elf", "--exhaustive"}).status, 2);
}

TEST_F(VerifyTest, ClaimsNothingOfAQueryThatWasStopped) {
  EXPECT_EQ(
      RoundTrip("g.elf", kGraph, {"--exhaustive", "--query", "reach a X", "--solutions", "1"}).out,
      "proved: reach a b\n1 answer verified\n");
}

TEST_F(VerifyTest, KeepsACheckedNoFromBeforeALimit) {
  Write("g.elf", kGraph + std::string("%querytabled * * reach c a. %query * * reach c a."));
  EXPECT_EQ(
      Holt({"run", "g.elf", "--certificate", "c.cert", "--exhaustive", "--memory", "100"}).status,
      3);
  EXPECT_EQ(Holt({"verify", "c.cert", "g.elf"}).out,
            "no answer: reach c a\n0 answers verified; 1 query has no others\n");
}

TEST_F(VerifyTest, TheRunNamesWhatIsBeyondTheChecker) {
  Write("p.elpi", "pred p o:int.\np 1 :- !.\np 2.\n");
  std::vector<std::string> run = {"run",     "p.elpi", "--certificate", "c.cert", "--exhaustive",
                                  "--query", "p X",    "--query",       "X = 1"};
  const Outcome outcome = Holt(run);
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, HasSubstr("warning: the certificate does not show that there are no "
                                     "other answers: the search reaches a cut\np.elpi:2:1: note"));
  run.emplace_back("--strict");
  EXPECT_EQ(Holt(run).status, 1);
  EXPECT_EQ(Holt({"verify", "c.cert", "p.elpi"}).out,
            "replayed: p 1\nreplayed: 1 = 1\nno other answer: X = 1\n"
            "2 answers verified; 1 query has no others\n");
}

}  // namespace
}  // namespace holt::cli
