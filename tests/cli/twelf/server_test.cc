#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <chrono>
#include <filesystem>
#include <string>

#include "tests/cli/run_holt.h"
#include "tests/cli/twelf/script.h"

namespace holt::cli::twelf {
namespace {

using testing::AllOf;
using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

const std::string kOk = "%% OK %%\n";
const std::string kAbort = "%% ABORT %%\n";

constexpr std::string_view kPlus = R"(nat : type.  %name nat N.
z : nat.
s : nat -> nat.
plus : nat -> nat -> nat -> type.
%mode plus +M +N -P.
plus/z : plus z N N.
plus/s : plus (s M) N (s P) <- plus M N P.
)";

class TwelfServer : public testing::Test, protected Workspace {
 protected:
  TwelfServer() {
    std::filesystem::current_path(Path("."));
    Write("plus.elf", kPlus);
    Write("loop.elf", "loop : type. again : loop <- loop.");
  }
  ~TwelfServer() override { std::filesystem::current_path(home_); }

  std::string Send(std::string_view input, std::string_view trigger = {}) {
    return script_.Run(input, trigger);
  }
  std::string Declare(const std::string& text) { return Send("readDecl\n" + text); }
  void Load(const std::string& file) { ASSERT_THAT(Send("loadFile " + file), EndsWith(kOk)); }
  void Set(const std::string& setting) { ASSERT_EQ(Send("set " + setting), kOk); }

 private:
  std::filesystem::path home_ = std::filesystem::current_path();
  Script script_;
};

TEST_F(TwelfServer, EchoesAsMuchAsChatterAsks) {
  EXPECT_EQ(Send("loadFile plus.elf"), R"([Opening file plus.elf]
nat : type.
z : nat.
s : nat -> nat.
plus : nat -> nat -> nat -> type.
%mode plus +M +N -P.
plus/z : {N:nat} plus z N N.
plus/s : {M:nat} {N:nat} {P:nat} plus M N P -> plus (s M) N (s P).
[Closing file plus.elf]
)" + kOk);
  Set("chatter 2");
  EXPECT_EQ(Send("loadFile plus.elf"), "[Opening file plus.elf]\n[Closing file plus.elf]\n" + kOk);
  Set("chatter 1");
  EXPECT_EQ(Send("loadFile plus.elf"), "[Loading file plus.elf ...]\n" + kOk);
  Set("chatter 0");
  EXPECT_EQ(Send("loadFile plus.elf\r\n\n \t\n"), kOk);
}

TEST_F(TwelfServer, PlacesAnErrorAndKeepsWhatCameBefore) {
  Set("chatter 0");
  Write("a b.elf", "nat : type.\nzero : nta.\nlater : type.\n");
  EXPECT_EQ(Send("loadFile a b.elf"),
            "a b.elf:2.8-2.11 Error: \n'nta' is not declared; did you mean 'nat'?\n" + kAbort);
  EXPECT_EQ(Send("decl nat"), "nat : type.\n" + kOk);
  EXPECT_EQ(Declare("o : type."), kOk);
  EXPECT_EQ(Send("decl later"), "later has not been declared\n" + kAbort);
  EXPECT_THAT(Send("loadFile -"), AllOf(HasSubstr("cannot read ./-"), EndsWith(kAbort)));
}

TEST_F(TwelfServer, ReadsOneDeclarationAndDropsTheRestOfItsLine) {
  EXPECT_EQ(Declare("a : type. b : type.\ndecl b"),
            "a : type.\n" + kOk + "b has not been declared\n" + kAbort);
  EXPECT_EQ(Declare("% Not. Here.\n%{ nor. %{ here. }% }% c :\n a.%.\ndecl c"),
            "c : a.\n" + kOk + "c : a.\n" + kOk);
  EXPECT_THAT(Declare("d :\n  b."), StartsWith("stdIn:2.3-2.4 Error: \n"));
  EXPECT_THAT(Declare("d : a%.\nget chatter"), EndsWith(kAbort + "3\n" + kOk));
  EXPECT_THAT(Declare("d : a.b."), EndsWith(kAbort));
  EXPECT_THAT(Declare("% stop %.\nget chatter"), EndsWith(kAbort + "3\n" + kOk));
  EXPECT_THAT(Declare("%{ never closed"), EndsWith(kAbort));
}

TEST_F(TwelfServer, AbortsAtATheoremThatFails) {
  Load("plus.elf");
  EXPECT_EQ(Declare("%worlds () (plus _ _ _)."), "%worlds () (plus _ _ _).\n" + kOk);
  EXPECT_THAT(Declare("%total N (plus _ N _)."), AllOf(HasSubstr(" Error: \n"), EndsWith(kAbort)));
  EXPECT_THAT(Declare("%total M (plus M _ _)."), EndsWith(kOk));
  EXPECT_THAT(Declare("odd : nat."), AllOf(HasSubstr("frozen"), EndsWith(kAbort)));
}

TEST_F(TwelfServer, TakesNothingOnTrustUnlessUnsafeAndThenSaysSo) {
  Load("plus.elf");
  for (const char* text :
       {"%trustme %total N (plus _ N _).", "%thaw nat.", "%assert (plus _ _ _)."}) {
    EXPECT_THAT(Declare(text), AllOf(HasSubstr("is not safe"), EndsWith(kAbort)));
  }
  Set("unsafe true");
  EXPECT_THAT(
      Declare("%trustme %total N (plus _ N _)."),
      AllOf(HasSubstr("Warning: \n1 declaration was read but not verified"), EndsWith(kOk)));
  EXPECT_EQ(Declare("o : type."), "o : type.\n" + kOk);
}

TEST_F(TwelfServer, RunsTheQueriesOfAFile) {
  Load("plus.elf");
  EXPECT_EQ(Declare("%query 2 * D : plus X Y (s z)."), R"(%query 2 * D : plus X Y (s z).
---------- Solution 1 ----------
Y = s z;
X = z.
D = plus/z.
---------- Solution 2 ----------
Y = z;
X = s z.
D = plus/s plus/z.
____________________________________________

)" + kOk);
  EXPECT_THAT(Declare("%query 1 0 plus z z z."), HasSubstr("Skipping query"));
  EXPECT_THAT(Declare("%querytabled * * plus z z z."),
              HasSubstr("Empty Substitution.\nTabled evaluation COMPLETE\n"));
  EXPECT_THAT(Declare("%define n = X\n%solve d : plus z z X."),
              EndsWith("n : nat = z.\nd : plus z z z = plus/z.\n" + kOk));
  Set("chatter 0");
  EXPECT_EQ(Declare("%query 2\n * plus z z X."),
            "stdIn:1.1-2.15 Error: \nexpected 2 answers, found 1\n" + kAbort);
}

TEST_F(TwelfServer, ConversesAtTheTopLevel) {
  Load("plus.elf");
  EXPECT_EQ(Send("top\nplus X\n Y (s z).\ny\n;\nplus z z X.\nn\nplus z z z.\nq\nget chatter"),
            "?- Solving...\nY = s z;\nX = z.\nMore? Y = z;\nX = s z.\nMore? No more solutions\n"
            "?- Solving...\nX = z.\nMore? ?- Solving...\nEmpty Substitution.\nMore? \n" +
                kOk + "3\n" + kOk);
  EXPECT_THAT(Send("top\nplus z z nta.\n%.\n"),
              AllOf(StartsWith("?- stdIn:1.10-1.13 Error: \n"), EndsWith("?- \n" + kOk)));
  EXPECT_THAT(Send("top\nplus z ((F : nat -> nat) z) (s z)."),
              HasSubstr("Remaining constraints:\n"));
}

TEST_F(TwelfServer, UsesTablesOnlyInTableTop) {
  Write("r.elf", "r : type. %tabled r. r1 : r. r2 : r <- r.");
  Load("r.elf");
  EXPECT_THAT(Send("Table.top\nr.\ny\n"), HasSubstr("No more solutions"));
  EXPECT_THAT(Send("top\nr.\ny\ny\n"), Not(HasSubstr("No more solutions")));
}

TEST_F(TwelfServer, PrintsTheSignatureAsTheParametersAsk) {
  Write("p.elf", R"(n : type. z : n. l : (n -> n) -> n -> n. p : n -> type. %mode p +X.
    c : p (l F z) <- ({x} p x -> p (F x)) <- p z.  %abbrev a = l ([x] l ([y] y) x) z.
    q : p X -> type.  d : q (D : p z).)");
  Load("p.elf");
  EXPECT_THAT(Send("Print.sgn"), HasSubstr(R"(
p : n -> type.
c : p z -> ({x:n} p x -> p (F x)) -> p (l ([x:n] F x) z).
a : n = l ([x:n] l ([y:n] y) x) z.
q : p X -> type.
)"));
  EXPECT_THAT(Send("Print.prog"), HasSubstr(R"(
l : n <- n <- (n -> n).
p : n -> type.
c : p (l ([x:n] F x) z) <- ({x:n} p x -> p (F x)) <- p z.
a : n = l ([x:n] l ([y:n] y) x) z.
q : {X:n} p X -> type.
d : q D.
)"));
  EXPECT_EQ(Send("decl d"), "d : {D:p z} q D.\n" + kOk);
  Set("Print.implicit true");
  EXPECT_EQ(Send("decl d"), "d : {D:p z} q z D.\n" + kOk);
  Set("Print.depth 2");
  EXPECT_EQ(Send("decl a"), "a : n = l ([x:%%] l %% %%) z.\n" + kOk);
  Set("Print.length 1");
  EXPECT_EQ(Send("decl a"), "a : n = l ([x:%%] l %% ...) ....\n" + kOk);
  // What is cut off in print is whole in the signature.
  EXPECT_THAT(Declare("%solve e : q _."), EndsWith(kOk));
  EXPECT_EQ(Send("reset\nPrint.sgn"), kOk + kOk);
}

TEST_F(TwelfServer, KeepsAConfiguration) {
  Set("chatter 1");
  Write("sources.cfg", "% Comment\nplus.elf\nmore.elf\n");
  Write("more.elf", "one = s zero.");
  const std::string both = "[Loading file plus.elf ...]\n[Loading file more.elf ...]\n";
  EXPECT_THAT(Send("Config.load"), AllOf(HasSubstr(both + "more.elf:1.9-1.13"), EndsWith(kAbort)));
  Write("more.elf", "one = s z.");
  EXPECT_EQ(Send("Config.append"), "[Loading file more.elf ...]\n" + kOk);
  EXPECT_EQ(Send("Config.append"), kOk);
  std::filesystem::last_write_time(
      "plus.elf", std::filesystem::last_write_time("plus.elf") - std::chrono::hours(1));
  EXPECT_EQ(Send("Config.append"), both + kOk);
  EXPECT_EQ(Send("reset\nConfig.append"), kOk + both + kOk);
  EXPECT_THAT(Send("make none.cfg"), EndsWith(kAbort));
  Write("gap.cfg", "plus.elf\nnone.elf\n");
  EXPECT_THAT(Send("make gap.cfg"), AllOf(StartsWith("gap.cfg:2.1-2.9 Error:"), EndsWith(kAbort)));

  Load("loop.elf");
  const std::string folder = std::filesystem::current_path();
  std::filesystem::create_directory("inner");
  EXPECT_EQ(Send("OS.chDir inner\nOS.getDir"), kOk + folder + "/inner\n" + kOk);
  EXPECT_THAT(Send("Config.load"), EndsWith(folder + "/more.elf ...]\n" + kOk));
  EXPECT_THAT(Send("decl loop"), EndsWith(kAbort));
  EXPECT_THAT(Send("make ../sources.cfg"), EndsWith("file ../more.elf ...]\n" + kOk));
  EXPECT_THAT(Send("OS.chDir nowhere"), EndsWith(kAbort));
}

TEST_F(TwelfServer, ForgetsTheRestOfAFileThatIsInterrupted) {
  Load("loop.elf");
  for (const std::string query : {"%query 1 * loop.", "%solve x : loop."}) {
    Write("q.elf", "before : type. " + query + " after : type.");
    for (const std::string trigger : {"[Opening", "before", query.c_str()}) {
      EXPECT_THAT(Send("loadFile q.elf", trigger), EndsWith("\ninterrupt\n" + kAbort));
      EXPECT_EQ(Declare("o : type."), "o : type.\n" + kOk);
    }
  }
  EXPECT_EQ(Send("top\nloop.\ndecl o", "Solving"),
            "?- Solving...\n\ninterrupt\n" + kAbort + "o : type.\n" + kOk);
  EXPECT_EQ(Send("top\ndecl o", "?- "), "?- \n" + kOk + "o : type.\n" + kOk);
}

TEST_F(TwelfServer, NeverGivesALimitAsNoSolution) {
  Script script({.seconds = 0.3, .cumulative = true});
  EXPECT_THAT(script.Run("loadFile loop.elf\ntop\nloop.\n%.\nreadDecl\n%query 0 * loop."),
              AllOf(HasSubstr("time limit"), Not(HasSubstr("No more")), EndsWith(kAbort)));
}

TEST_F(TwelfServer, RefusesByNameWhatItLacksOrCannotRead) {
  for (const auto& [command, reason] : std::initializer_list<std::pair<std::string, std::string>>{
           {"Trace.break a b", "holt does not support the command `Trace.break'"},
           {"set autoFreeze false", "holt does not support `set autoFreeze false'"},
           {"loadfile a", "Unrecognized command `loadfile'; did you mean 'loadFile'?"},
           {"loadFile", "Missing filename"},
           {"decl", "Missing identifier"},
           {"reset now", "Extraneous arguments"},
           {"set chatter 1 2", "Extraneous arguments"},
           {"get colour", "Unknown parameter `colour'"},
           {"set chatter -1", "`-1' is not a natural number"},
           {"set unsafe true|false", "`true|false' is not a boolean"},
           {"set Prover.strategy F", "`F' is not one of FRS|RFS"}}) {
    EXPECT_THAT(Send(command), AllOf(StartsWith("Server error: " + reason), EndsWith(kAbort)));
  }
  EXPECT_EQ(Send("set doubleCheck true\nget doubleCheck"),
            "Note: doubleCheck has no effect in holt\n" + kOk + "true\n" + kOk);
  EXPECT_THAT(Send("help"), AllOf(HasSubstr("Config.append"), HasSubstr("Print.depth")));
  EXPECT_EQ(Send("quit\nversion"), "");
}

}  // namespace
}  // namespace holt::cli::twelf
