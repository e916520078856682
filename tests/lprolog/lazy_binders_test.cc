// Closures and lowered variables, against the machine that substitutes and raises at once.
#include <gtest/gtest.h>

#include <algorithm>
#include <memory>
#include <random>
#include <string>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "engine/compiler/predicates.h"
#include "table/search.h"
#include "tests/lprolog/workbench.h"

namespace holt::lprolog {
namespace {

// The first arguments bound the depth, since a goal may feed its output back to its input.
constexpr const char* kProgram = R"(
kind tm type.
type c, d tm.
type app tm -> tm -> tm.
type lam (tm -> tm) -> tm.

pred nest i:int, o:tm, o:tm.
nest 0 T T :- !.
nest N T (lam F) :- N > 0, M is N - 1, pi x\ nest M (app T x) (F x).

% Copies so many levels, and leaves variables below.
pred top i:int, o:tm, o:tm.
top N T _ :- (N = 0 ; var T), !.
top N (app A B) (app C D) :- !, M is N - 1, top M A C, top M B D.
top N (lam F) (lam G) :- !, M is N - 1, pi x\ top M (F x) (G x).
top _ T T.

% The same, but the result is given afterwards.
pred late i:int, i:tm, o:tm.
late 0 T R :- !, R = T.
late N (app A B) R :- !, M is N - 1, late M A C, late M B D, R = app C D.
late N (lam F) R :- !, M is N - 1, (pi x\ late M (F x) (G x)), R = lam G.
late _ T T.

% The same, but with a parameter that the result may not see.
pred gap i:int, i:tm, o:tm.
gap 0 T R :- !, R = T.
gap N (app A B) (app C D) :- !, M is N - 1, gap M A C, gap M B D.
gap N (lam F) (lam G) :- !, M is N - 1, pi y\ pi x\ gap M (F x) (G x).
gap _ T T.

pred step i:int, i:tm, o:tm.
step _ (app (lam F) A) (F A).
step N (lam F) (lam G) :- N > 0, M is N - 1, pi x\ step M (F x) (G x).
step N (app A B) (app C B) :- N > 0, M is N - 1, step M A C.

pred copy i:int, i:tm, o:tm.
copy _ c c.
copy N (app A B) (app C D) :- N > 0, M is N - 1, copy M A C, copy M B D.
copy N (lam F) (lam G) :- N > 0, M is N - 1, pi x\ (pi n\ copy n x x) => copy M (F x) (G x).

pred same o:tm, o:tm.
same T T.
)";

// Well-typed goals whose terms share a few variables, most of them applied as patterns.
class Generator {
 public:
  explicit Generator(uint32_t seed) : random_(seed) {}

  std::string Query() { return Goal(4); }

 private:
  size_t Below(size_t bound) { return random_() % bound; }
  std::string Name() { return names_.empty() ? "c" : names_[Below(names_.size())]; }
  // Usually the parameter of that level, so that the variable can be lowered.
  std::string NameAt(size_t level) {
    return level < names_.size() && Below(5) > 0 ? names_[level] : Name();
  }
  template <typename Body>
  std::string Binder(const char* word, Body body) {
    names_.push_back(absl::StrCat("x", names_.size()));
    const std::string text = absl::StrCat("(", word, " ", names_.back(), "\\ ");
    const std::string inside = body();
    names_.pop_back();
    return text + inside + ")";
  }

  // Its arguments are in order, or two most general unifiers could differ by a permutation.
  std::string Flexible() {
    std::vector<std::string> arguments(Below(std::min<size_t>(names_.size(), 3) + 1));
    for (size_t i = 0; i < arguments.size(); ++i) arguments[i] = NameAt(i);
    std::ranges::sort(arguments);
    return absl::StrCat("(V", arguments.size(), "_", Below(2), " ", absl::StrJoin(arguments, " "),
                        ")");
  }
  std::string Term(int depth) {
    switch (Below(depth == 0 ? 4 : 9)) {
      case 0:
        return Below(3) == 0 ? "d" : Name();
      case 1:
        return Name();
      case 2:
      case 3:
        return Flexible();
      case 4:
        return absl::StrCat("(lam V1_", Below(2), ")");
      case 5:
      case 6: {
        const std::string function = Term(depth - 1);
        return absl::StrCat("(app ", function, " ", Term(depth - 1), ")");
      }
      default:
        return Binder("lam", [&] { return Term(depth - 1); });
    }
  }
  std::string Atom() {
    const std::string input = Term(3);
    const std::string output = Below(4) == 0 ? Term(2) : Flexible();
    const std::vector<std::string> calls = {"top 2", "top 4", "late 4", "gap 4", "step 4",
                                            "same",  "same",  "copy 4", "nest 2"};
    const std::vector<std::string> tests = {"same_term", "same_var", "occurs"};
    switch (Below(10)) {
      case 0:
        return absl::StrCat("if (", tests[Below(3)], " ", Flexible(), " ", input, ") (", output,
                            " = d) true");
      case 1:
        return absl::StrCat("if (var ", input, ") (", output, " = c) true");
      case 2: {
        // Its solution shares the variables that are left unbound.
        const std::string result = absl::StrCat("R", results_++);
        return absl::StrCat("sigma ", result, "\\ std.findall (same ", input, " _) [same ", result,
                            " _], ", output, " = ", result);
      }
      default:
        return absl::StrCat(calls[Below(calls.size())], " ", input, " ", output);
    }
  }
  std::string Goal(int depth) {
    if (depth == 0) return "(" + Atom() + ")";
    const size_t form = Below(8);
    if (form < 4) return Binder("pi", [&] { return Goal(depth - 1); });
    const std::string first = Goal(depth - 1);
    return absl::StrCat("(", first, form < 7 ? ", " : "; ", Goal(depth - 1), ")");
  }

  std::mt19937 random_;
  std::vector<std::string> names_;
  int results_ = 0;
};

// An answer with postponed equations has many forms, and so has a variable in a message.
std::string Outline(const std::string& transcript) {
  std::string outline;
  for (const absl::string_view line : absl::StrSplit(transcript, '\n')) {
    if (absl::StartsWith(line, "error")) return outline + "error";
    absl::StrAppend(&outline, absl::StrContains(line, "if ") ? "conditional" : line, "|");
  }
  return outline;
}

class LazyBindersTest : public testing::Test {
 protected:
  LazyBindersTest() {
    eager_.program().predicates().DisableShortcuts();
    eager_.Load(kProgram);
    lazy_.Load(kProgram);
  }
  // Of a query with an answer.
  size_t Bytes(const std::string& goal) {
    const std::unique_ptr<Query> query = lazy_.language().ReadQuery(SourceFile("goal", goal));
    Search search(lazy_.program(), query->plan().goal, {});
    EXPECT_TRUE(search.Next()) << goal;
    return search.statistics().bytes;
  }

  Workbench eager_;
  Workbench lazy_;
};

// Under stress every lambda becomes a closure, and every variable is lowered that can be. Rarely,
// and not for this seed, lowering solves an equation that raising leaves postponed.
TEST_F(LazyBindersTest, SeededGoalsHaveTheAnswersOfEagerSubstitution) {
  constexpr int kCount = 1200;
  Generator generator(1);
  int compared = 0;
  for (int i = 0; i < kCount; ++i) {
    const std::string goal = generator.Query();
    const std::string expected = Outline(Transcript(eager_, goal, {}));
    const std::string found = Outline(Transcript(lazy_, goal, {.stress = true}));
    EXPECT_EQ(found, expected) << goal;
    compared += absl::StrContains(expected, ", |") ? 1 : 0;
  }
  EXPECT_GT(compared, kCount / 4);
}

TEST_F(LazyBindersTest, DeepTermsHaveTheAnswersOfEagerSubstitution) {
  for (const char* goal : {
           "nest 40 c T, copy 9999 T U, T = U",
           "nest 40 X T, top 60 T U",
           "nest 40 c T, late 9999 T U, gap 9999 U V, top 30 V W, W = T",
           "(pi x\\ nest 40 x (F x)), step 9999 (app (lam F) (lam y\\ y)) U, pi z\\ copy 9999 U V",
           "(pi x\\ nest 40 (app (lam y\\ app y x) x) (F x)), step 9999 (lam F) U",
           "nest 40 c T, std.findall (top 20 T U) L",
       }) {
    const std::string expected = Transcript(eager_, goal, {.record_witness = true});
    EXPECT_TRUE(expected.ends_with("\n")) << goal << ": " << expected;
    EXPECT_EQ(Transcript(lazy_, goal, {.record_witness = true}), expected) << goal;
  }
}

TEST_F(LazyBindersTest, AVariableCannotTakeTheFunctionThatCapturedIt) {
  EXPECT_EQ(Transcript(lazy_, "pi x\\ F x = app x (lam F)", {.stress = true}), "");
  EXPECT_EQ(Transcript(lazy_, "pi x\\ same (F x) (lam y\\ F y)", {.stress = true}), "");
}

TEST_F(LazyBindersTest, AFunctionThatWasForcedCanCaptureAgain) {
  const std::string goal = "(pi x\\ same (F x) _), var F, pi x\\ F x = app x (lam F)";
  EXPECT_EQ(Transcript(lazy_, goal, {.stress = true}), "");
}

TEST_F(LazyBindersTest, AFindAllSharesAVariableThatItsGoalApplies) {
  for (const char* before : {"true", "pi x\\ same (F x) _"}) {
    const std::string goal =
        absl::StrCat("(", before, "), std.findall (same (lam F) _, pi x\\ var (F x)) ",
                     "[(same T _, _)], F = (x\\ x)");
    EXPECT_EQ(Transcript(lazy_, goal, {.stress = true}), Transcript(eager_, goal, {})) << goal;
  }
}

TEST_F(LazyBindersTest, AFunctionOfAParameterDoesNotLeaveItsScope) {
  EXPECT_EQ(
      Transcript(lazy_, "pi x\\ sigma F\\ (pi y\\ F y = app x y), X = lam F", {.stress = true}),
      "");
}

TEST_F(LazyBindersTest, MemoryIsLinearInTheNumberOfBinders) {
  // Applying the first result at another level makes it a lambda, and then closures are needed.
  const auto bytes = [&](int count) {
    return Bytes(
        absl::StrCat("nest ", count, " c T, late 9999 T _, pi x\\ sigma U\\ top 9999 T U"));
  };
  EXPECT_LT(bytes(2000), 12 * bytes(200));
}

}  // namespace
}  // namespace holt::lprolog
