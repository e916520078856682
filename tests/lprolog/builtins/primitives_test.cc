// Compiled arithmetic, prechecks and trials, against the machine that calls every built-in and
// pushes every choice.
#include <gtest/gtest.h>

#include <initializer_list>
#include <memory>
#include <random>
#include <string>

#include "absl/strings/str_cat.h"
#include "engine/compiler/predicates.h"
#include "table/search.h"
#include "tests/lprolog/workbench.h"

namespace holt::lprolog {
namespace {

class Generator {
 public:
  explicit Generator(uint32_t seed) : random_(seed) {}

  // Predicate `number` calls only those just before it.
  std::string Predicate(int number) {
    const std::string name = "p" + std::to_string(number);
    std::string text = Pick({":tabled ", "", "", "", "", ""}) + "pred " + name + " ";
    text += Pick({"o:any", "o:any", "i:any"}) + ", o:any, o:any.\n";
    for (size_t clauses = 2 + Below(3); clauses > 0; --clauses) {
      text += ":untyped " + name;
      text += Pick({" X", " X", " X", " 0", " [X|_]", " (f (f X))", " (f X as W)"});
      text += Pick({" Y", " Y", " Y", " Y", " X", " 1", " (f Y)"});
      text += Pick({" Z :- true", " Z :- true", " Z :- true", " Y :- true", " (f Z) :- true"});
      for (size_t goals = Below(5); goals > 0; --goals) text += ",\n  " + Goal(number, 1);
      text += ".\n";
    }
    return text;
  }

  // One that prechecks may decide, and a predicate `p` that calls it.
  std::string TestAndCaller(int number) {
    const std::string name = "t" + std::to_string(number);
    std::string text = "pred " + name + " " + Pick({"o:any", "i:any"}) + ", o:any.\n";
    for (size_t clauses = 1 + Below(3); clauses > 0; --clauses) {
      text += ":untyped " + name + Pick({" X Y", " X Y", " X Y", " X X", " X 1", " c Y"});
      text += " :- true";
      for (size_t goals = Below(3); goals > 0; --goals) {
        text += Pick({", (", ", (", ", not ("});
        text += Test() + ")";
      }
      text += Pick({".\n", ", !.\n", ", !, fail.\n"});
    }
    const std::string caller = "p" + std::to_string(number);
    return text + "pred " + caller + " o:any, o:any, o:any.\n:untyped " + caller + " X Y Z :- " +
           name + " X Y, Z = f X Y.\n";
  }

  std::string Query(int number) {
    std::string text = Pick({"", "", "", "", "F 0 = 1, ", "F A = B, ", "F A = 2, A = F 1, "});
    text += "p" + std::to_string(number);
    for (const char* variable : {" A", " B"}) {
      const std::string shape = Pick({"(", "(", "(", "(", "(", "(f (", "(f (f (", "([", ""});
      const std::string value = Number();
      text += shape.empty() ? variable : absl::StrCat(" ", shape, value, Closing(shape));
    }
    return text + Pick({" C", " C", " C", " 1", " F", " (G 0)"});
  }

  std::string Number() {
    if (Below(8) != 0) return Pick({"0", "1", "2", "3", "(-1)", "(-7)"});
    return Pick({"1152921504606846975", "(-1152921504606846976)", "1152921504606846976",
                 "4294967296", "1073741824", "1.5", "\"s\"", "c", "(1 + 1)"});
  }

  std::string Expression(int depth) {
    if (depth == 0 || Below(3) == 0) return Below(3) == 0 ? Number() : Variable();
    const std::string left = Expression(depth - 1);
    if (Below(8) == 0) return Pick({"(~ ", "(abs "}) + left + ")";
    const std::string right = Expression(depth - 1);
    if (Below(6) == 0) return Pick({"(min ", "(max "}) + left + " " + right + ")";
    return "(" + left + Pick({" + ", " - ", " * ", " div ", " mod "}) + right + ")";
  }

 private:
  size_t Below(size_t limit) { return random_() % limit; }
  std::string Pick(std::initializer_list<const char*> options) {
    return options.begin()[Below(options.size())];
  }
  static std::string Closing(const std::string& opening) {
    std::string text;
    for (const char each : opening) text.insert(0, each == '(' ? ")" : each == '[' ? "]" : "");
    return text;
  }
  std::string Variable() { return Below(12) == 0 ? Pick({"Z", "V"}) : Pick({"X", "Y"}); }

  std::string Test() {
    const std::string right = Expression(static_cast<int>(Below(3)));
    switch (Below(6)) {
      case 0:
        return Pick({"Z", "V", "X", "0", "1"}) + " is " + right;
      case 1: {
        const std::string left = Pick({"X", "Y", "Z", "V"});
        return left + Pick({" = X", " = Y", " = 1", " = c", " = f V", " = (x\\ 1)", " = V 0"});
      }
      default: {
        const std::string left = Expression(static_cast<int>(Below(2)));
        return left + Pick({" < ", " > ", " =< ", " >= "}) + right;
      }
    }
  }

  std::string Goal(int number, int depth) {
    const size_t kind = Below(depth == 0 ? 11 : 14);
    if (kind < 6) return Test();
    if (kind < 8) return "!";
    if (kind == 8) return Pick({"print X", "var Z", "calc (X + 1) V", "fail"});
    if (kind == 9) return "not (" + Test() + ")";
    if (kind == 10) return number == 0 ? "true" : "p" + std::to_string(number - 1) + " Y X Z";
    const std::string first = Goal(number, depth - 1);
    const std::string second = Goal(number, depth - 1);
    if (kind == 11) return "(" + first + " ; " + second + ")";
    if (kind == 12) return "(pi x\\ " + first + ", Z = Z, " + second + ")";
    return "if (" + Test() + ") (" + first + ") (" + second + ")";
  }

  std::mt19937 random_;
};

class PrimitivesTest : public testing::Test {
 protected:
  void Load(const std::string& text) {
    slow_.program().predicates().DisableShortcuts();
    slow_.Load(text);
    fast_.Load(text);
  }
  // Returns the transcript.
  std::string Compare(const std::string& goal, const SearchOptions& options = {}) {
    std::string expected = Transcript(slow_, goal, options);
    EXPECT_EQ(Transcript(fast_, goal, options), expected) << goal;
    return expected;
  }
  // After the first answer.
  static size_t Choices(Workbench& bench, const std::string& goal) {
    const std::unique_ptr<Query> query = bench.language().ReadQuery(SourceFile("goal", goal));
    Search search(bench.program(), query->plan().goal, {});
    EXPECT_TRUE(search.Next()) << goal;
    return search.choice_points();
  }

  Workbench fast_;
  Workbench slow_;
};

constexpr const char* kData = "type f any -> any. type c any.\n";

TEST_F(PrimitivesTest, SeededExpressionsHaveTheValuesThatTheBuiltinGives) {
  constexpr int kCount = 150;
  Generator generator(1);
  std::string text = std::string(kData) + "pred e o:int, o:any, o:any, o:any.\n";
  for (int i = 0; i < kCount; ++i) {
    text += ":untyped e " + std::to_string(i) + " X Y R :- N is " + generator.Expression(2);
    text += ", R = N.\n";
  }
  Load(text);
  int values = 0;
  for (int i = 0; i < kCount * 10; ++i) {
    std::string goal = "e " + std::to_string(i % kCount) + " " + generator.Number();
    goal += " " + generator.Number() + " R";
    values += Compare(goal).starts_with("error") ? 0 : 1;
  }
  EXPECT_GT(values, kCount * 5);
}

TEST_F(PrimitivesTest, SeededClausesBehaveAsWithEveryChoice) {
  constexpr int kCount = 200;
  Generator generator(2);
  std::string text = kData;
  for (int i = 0; i < kCount; ++i) text += generator.Predicate(i);
  Load(text);
  int answered = 0;
  for (int i = 0; i < kCount * 15; ++i) {
    SearchOptions options;
    options.record_witness = i % 7 == 0;
    options.stress = i % 7 == 1;
    if (i % 7 == 2) options.tracer.wants = [](Symbol) { return true; };
    answered += Compare(generator.Query(i % kCount), options).ends_with("\n") ? 1 : 0;
  }
  EXPECT_GT(answered, kCount * 2);
}

TEST_F(PrimitivesTest, SeededTestsAreDecidedAsIfTheyWereCalled) {
  constexpr int kCount = 400;
  Generator generator(3);
  std::string text = kData;
  for (int i = 0; i < kCount; ++i) text += generator.TestAndCaller(i);
  Load(text);
  int answered = 0;
  for (int i = 0; i < kCount * 10; ++i) {
    // Small integers come first, since a predicate is no test once a call has been left undecided.
    const int round = i / kCount;
    const std::string goal = round < 6 ? "p" + std::to_string(i % kCount) + " " +
                                             std::to_string(round % 3) + " " +
                                             std::to_string(round % 2) + " C"
                                       : generator.Query(i % kCount);
    answered += Compare(goal).ends_with("\n") ? 1 : 0;
  }
  EXPECT_GT(answered, kCount * 2);
}

TEST_F(PrimitivesTest, ATestSeesLaterClausesAndAssumptions) {
  Load("pred small o:int. small X :- X < 3. pred run o:int. run X :- small X, X = X.");
  for (int i = 0; i < 2; ++i) EXPECT_EQ(fast_.Ask("run 5"), "no");
  fast_.Load("small X :- X > 4.");
  for (int i = 0; i < 2; ++i) EXPECT_EQ(fast_.Ask("run 5"), "yes");
  EXPECT_EQ(fast_.Ask("run 4"), "no");
  EXPECT_EQ(fast_.Ask("small 4 => run 4"), "yes");
}

TEST_F(PrimitivesTest, ResultsAtTheEdgeOfSmallIntegersAreExact) {
  Load("");
  const std::string bounds = "H = 1152921504606846975, L is ~ H - 1, M = -1, ";
  for (const auto& [expression, value] : {std::pair{"H + 1", "1152921504606846976"},
                                          {"L - 1", "-1152921504606846977"},
                                          {"L div M", "1152921504606846976"},
                                          {"L * M", "1152921504606846976"},
                                          {"abs L", "1152921504606846976"},
                                          {"L mod M", "0"},
                                          {"L mod 7", "-1"},
                                          {"H + 1 - 2", "1152921504606846974"}}) {
    EXPECT_TRUE(fast_.Ask(bounds + "sigma r\\ r is " + expression + ", R = r")
                    .ends_with(std::string("R = ") + value))
        << expression;
  }
}

TEST_F(PrimitivesTest, ClausesThatTheirTestsExcludeLeaveNoChoice) {
  Load(R"(pred sign o:int, o:int.
    sign X S :- X < 0, S = -1.  sign X 0 :- X = 0.  sign X 1 :- X > 0.
    pred odd o:list int, o:list int.
    odd [] [].
    odd [X|L] [X|K] :- R is X mod 2, R = 1, odd L K.
    odd [X|L] K :- 0 is X mod 2, odd L K.
    pred same o:int, o:int, o:int.
    same X X 1.  same X Y 0 :- not (X = Y).)");
  for (const char* goal : {"sign (-3) S", "sign 0 S", "odd [1, 2, 3] K", "same 2 2 R"}) {
    EXPECT_EQ(Choices(fast_, goal), 0U) << goal;
    EXPECT_GT(Choices(slow_, goal), 0U) << goal;
    Compare(goal);
  }
}

TEST_F(PrimitivesTest, AClauseWithAnEffectBeforeItsTestIsTried) {
  Load(R"(pred p o:int, o:int.
    p _ 1.
    p X 2 :- print "seen", X > 0.
    p X 3 :- _ is 1 div X, X > 0.
    pred q o:int. q X :- !, X > 0. q _.)");
  EXPECT_EQ(fast_.Ask("p 0 R"), "error: division by zero");
  EXPECT_EQ(fast_.output(), "seen\n");
  EXPECT_EQ(fast_.Ask("q 0"), "no");
}

TEST_F(PrimitivesTest, ACutDecidesEquationsThoughItsAlternativeWouldFail) {
  Load("pred p o:int, o:int. p 0 _ :- r, !. p _ Y :- Y < 0. pred r. r.");
  EXPECT_EQ(Compare("F A = 2, A = F 1, p A 3"), "");
}

TEST_F(PrimitivesTest, APostponedEquationGivesATestNoValue) {
  Load(R"(pred p o:list int, o:int. p [X] X :- X > 5. p _ _.
    pred q o:int, o:int. q X Y :- Y is X + 1, Y > 5. q _ _.)");
  for (const char* goal : {"p [F 0] 3", "q 3 (F 0)"}) {
    EXPECT_TRUE(Compare(goal).starts_with("error")) << goal;
  }
}

}  // namespace
}  // namespace holt::lprolog
