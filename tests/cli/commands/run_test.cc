#include <gtest/gtest.h>

#include <string>

#include "tests/api/programs.h"
#include "tests/cli/run_holt.h"

namespace holt::cli {
namespace {

class Commands : public testing::Test, protected Workspace {
 protected:
  Commands() {
    Write("graph.elf", api::kGraph);
    Write("runaways.elf", api::kRunaways);
  }
};

TEST_F(Commands, QueriesOfAFileAsText) {
  Write("q.elf", "%query 2 * edge c X.\n  %query * 1 D : edge X Y.\n%querytabled 0 * reach d a.");
  EXPECT_TRUE(Gives(Holt({"run", "graph.elf", "q.elf"}), 0, R"(q.elf:1: %query 2 * edge c X.
X = a.
X = d.
2 answers, and there are no others

q.elf:2: %query * 1 D : edge X Y.
X = a,
Y = b,
D = ab.
1 answer; the search was stopped, so there may be more

q.elf:3: %querytabled 0 * reach d a.
no
)"));
}

TEST_F(Commands, JsonLines) {
  Write("q.elf", "%query 1 0 edge a X.\n%query 1 * D : edge a X.\n");
  EXPECT_EQ(
      Holt({"run", "--json", "graph.elf", "q.elf", "--query", "reach d X"}).out,
      R"({"event":"result","query":1,"kind":"query","file":"q.elf","line":1,"answers":0,"status":"stopped"}
{"event":"answer","query":2,"bindings":{"X":"b"},"proof":{"name":"D","term":"ab"},"constraints":[]}
{"event":"result","query":2,"kind":"query","file":"q.elf","line":2,"answers":1,"status":"complete"}
{"event":"result","query":3,"kind":"goal","file":"<query>","line":1,"answers":0,"status":"complete"}
)");
}

TEST_F(Commands, Flags) {
  const struct {
    const char* line;
    int status;
    const char* shows;
  } cases[] = {
      {"run graph.elf --query 'reach X Y' --count", 0, "12 answers, and there are no others"},
      {"run runaways.elf --query 'even N' --solutions 2", 0, "N = s (s z).\n2 answers; the"},
      {"run graph.elf --query 'reach d X'", 1, "no\n"},
      {"run graph.elf --query 'reach d X' --query 'edge a X'", 1, "?- edge a X\nX = b."},
      {"run graph.elf --query 'edge a b' --proofs", 0, " = ab."},
      {"run graph.elf --query 'reach a X' --stats", 0, "table entries 1; table answers 4"},
      {"run graph.elf --query 'reach a X' --stats --json", 0, R"("entries":1,"answers":4,)"},
      {"run graph.elf --query 'reach a d' --search deepening --solutions 1", 0, "yes."},
      {"run graph.elf --query 'reach X Y' --search staged --no-strengthen", 0, "12 answers"},
      {"run graph.elf --query 'reach X Y' --table subsumption", 0, "12 answers"},
      {"run graph.elf --query 'reach a X' --trace", 0, "call     edge"},
      {"run graph.elf --query 'reach a X' --trace=reach", 0, "answer   reach a d"},
      {"run graph.elf --query 'reach a X' --trace=raech", 0, "saw no call of 'raech'"},
      {"run graph.elf --query 'edge d d -> reach d a' --explain", 1, "edge d d |- reach d a"},
      {"run - --language lf --query 'edge a X' < graph.elf", 0, "X = b."},
      {"run graph.elf", 0, "no query"},
      {"check --signature graph.elf", 0, "reach : node -> node -> type."},
      {"--version", 0, "holt 0."},
      {"--help", 0, "  repl    Ask"},
      {"help run", 0, "Examples:\n  holt run"},
      {"", 2, "Usage: holt"},
      {"rnu graph.elf", 2, "did you mean 'run'?"},
      {"graph.elf", 2, "did you mean 'holt run graph.elf'?"},
      {"run", 2, "no file was given"},
      {"run graph.elf --stast", 2, "unknown flag --stast; did you mean '--stats'?"},
      {"run graph.elf -xy", 2, "unknown flag -xy"},
      {"run graph.elf --query", 2, "--query needs a value"},
      {"run graph.elf --count=1", 2, "--count takes no value"},
      {"run graph.elf --search best", 2, "takes depth-first|tabled|staged|deepening, not 'best'"},
      {"run graph.elf --timeout nan", 2, "--timeout takes a number of seconds"},
      {"run graph.elf --memory -1 --json", 2, R"({"event":"error","code":"usage")"},
      {"run graph.elf --solutions 1", 2, "--solutions needs --query"},
      {"run graph.elf a.elpi", 2, "not in the language"},
      {"run notes.txt", 2, "cannot tell the language"},
      {"run graph.elf missing.elf", 2, "cannot read missing.elf: No such file"},
  };
  for (const auto& [line, status, shows] : cases) {
    EXPECT_TRUE(Gives(Shell(std::string("holt ") + line), status, shows)) << line;
  }
}

TEST_F(Commands, ATraceIsFiltered) {
  const Outcome outcome = Holt({"run", "graph.elf", "--query", "reach a X", "--trace=edge"});
  EXPECT_TRUE(Gives(outcome, 0, "exit     edge a b"));
  EXPECT_EQ(outcome.out.find("reach"), std::string::npos);
}

TEST_F(Commands, EveryCommandHasHelpWithExamples) {
  for (const std::string name :
       {"run", "check", "verify", "tree", "prove", "parse", "repl", "lsp", "twelf-server"}) {
    const Outcome outcome = Holt({name, "--help"});
    EXPECT_TRUE(Gives(outcome, 0, "Usage: holt " + name));
    EXPECT_NE(outcome.out.find("holt " + name, outcome.out.find("Examples:")), std::string::npos);
  }
}

TEST_F(Commands, AWrongCountEndsTheRunButCheckDoesNotRunIt) {
  Write("q.elf", "%query 3 * edge a X.\n%query 1 * edge a X.\n");
  const Outcome outcome = Holt({"run", "graph.elf", "q.elf"});
  EXPECT_TRUE(Gives(outcome, 1, "q.elf:1:"));
  EXPECT_EQ(outcome.out.find("q.elf:2"), std::string::npos);
  const Outcome checked = Holt({"check", "graph.elf", "q.elf"});
  EXPECT_EQ(checked.status, 0);
  EXPECT_EQ(checked.out + checked.err, "");
}

TEST_F(Commands, UnverifiedDeclarationsAreCountedInOneLine) {
  Write("meta.elf", "%mode even +N.\n%worlds () (even _).\n%trustme %total N (even N).\n");
  const Outcome outcome = Holt({"check", "runaways.elf", "meta.elf"});
  EXPECT_TRUE(Gives(outcome, 0, "not verified"));
  EXPECT_EQ(outcome.err.find('\n'), outcome.err.size() - 1);
  EXPECT_TRUE(Gives(Holt({"check", "--strict", "runaways.elf", "meta.elf"}), 1, "error:"));
  EXPECT_TRUE(Gives(Holt({"run", "--strict", "--json", "runaways.elf", "meta.elf"}), 1,
                    R"({"event":"error","code":"unverified")"));
}

TEST_F(Commands, ATheoremThatFailsIsAnErrorOnlyForCheckAndStrict) {
  Write("meta.elf", "%mode even +N.\n%worlds () (even _).\n%total N (even N).\n");
  constexpr const char* kMissing = "missing case: - : even (s z).";
  EXPECT_TRUE(Gives(Holt({"check", "runaways.elf", "meta.elf"}), 1, kMissing));
  EXPECT_TRUE(Gives(Holt({"run", "runaways.elf", "meta.elf", "--query", "even z"}), 0, kMissing));
  EXPECT_TRUE(Gives(Holt({"repl", "runaways.elf", "meta.elf"}), 0, kMissing));
  EXPECT_TRUE(Gives(Holt({"run", "--strict", "--json", "runaways.elf", "meta.elf"}), 1,
                    R"({"event":"error","code":"coverage")"));
  EXPECT_TRUE(Gives(Holt({"check", "--no-metatheory", "runaways.elf", "meta.elf"}), 0,
                    "2 declarations were read but not verified"));
}

TEST_F(Commands, AFileMissingFromAConfigurationNamesBoth) {
  Write("my files/all.cfg", "gone.elf\n");
  const Outcome outcome = Holt({"run", "my files/all.cfg"});
  EXPECT_TRUE(Gives(outcome, 1, "my files/all.cfg:1:1: error:"));
  EXPECT_TRUE(Gives(outcome, 1, "my files/gone.elf"));
}

TEST_F(Commands, AnErrorShowsItsLineWithoutColourInAPipe) {
  Write("bad.elf", "\xef\xbb\xbf% caf\xe9\r\n\tλ : edge a nod.");
  const Outcome outcome = Holt({"check", "graph.elf", "bad.elf"});
  EXPECT_TRUE(Gives(outcome, 1, "bad.elf:2:13: error: "));
  EXPECT_TRUE(Gives(outcome, 1, "'node'"));
  EXPECT_TRUE(Gives(outcome, 1, "    2 |     λ : edge a nod.\n      |                ^~~\n"));
  EXPECT_EQ(outcome.err.find('\x1b'), std::string::npos);
}

TEST_F(Commands, AProgramsBytesAreEscapedOnlyInJson) {
  Write("noisy.elpi", "main :- print \"\x1b[2J\\\"}\".");
  EXPECT_TRUE(Gives(Holt({"run", "noisy.elpi", "--query", "main"}), 0, "\x1b[2J\"}\nyes."));
  EXPECT_TRUE(Gives(Holt({"run", "noisy.elpi", "--query", "main", "--json"}), 0,
                    R"({"event":"output","text":"\u001b[2J\"}\n"})"));
}

}  // namespace
}  // namespace holt::cli
