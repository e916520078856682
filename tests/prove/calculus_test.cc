#include "prove/calculus.h"

#include <gtest/gtest.h>

#include <optional>
#include <string>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "prove/reader.h"
#include "support/diagnostic.h"
#include "tests/prove/naive.h"

namespace holt::prove {
namespace {

// A calculus that answers with its evidence.
std::string Tableau() {
  return std::string(SourceFile::Read(HOLT_SOURCE_DIR "/examples/tableau.elf").text());
}

std::string Replaced(std::string_view text, const std::string& from, const std::string& to) {
  EXPECT_NE(text.find(from), std::string::npos) << from;
  return absl::StrReplaceAll(std::string(text), {{from, to}});
}

class Prover {
 public:
  explicit Prover(std::string_view text = DefaultCalculus())
      : calculus_({"calculus.elf", std::string(text)}, limits_) {}

  Limits& limits() { return limits_; }
  Verdict Decide(const Problem& problem, Logic logic) { return calculus_.Decide(problem, {logic}); }
  Verdict Decide(const std::string& text, Logic logic = Logic::kIntuitionistic) {
    return Decide(ReadFormula({"input", text}, limits_), logic);
  }
  std::optional<ErrorCode> FailureOn(const std::string& text) {
    try {
      Decide(text);
    } catch (const Error& error) {
      return error.diagnostic().code;
    }
    return std::nullopt;
  }

 private:
  Limits limits_;
  Calculus calculus_;
};

// Some hole gets two pigeons.
std::string Pigeonhole(int pigeons, int holes) {
  std::string text = "true";
  for (int p = 0; p < pigeons; ++p) {
    text += " & (false";
    for (int h = 0; h < holes; ++h) absl::StrAppend(&text, " | in", p, "_", h);
    text += ")";
  }
  text += " => false";
  for (int h = 0; h < holes; ++h) {
    for (int p = 0; p < pigeons; ++p) {
      for (int q = 0; q < p; ++q) absl::StrAppend(&text, " | in", p, "_", h, " & in", q, "_", h);
    }
  }
  return text;
}

TEST(Calculus, GivesLeastCountermodelsToTheClassics) {
  const struct {
    const char* formula;
    size_t worlds;
    bool is_tautology;
  } cases[] = {
      {"true", 0, true},
      {"false", 1, false},
      {"p", 1, false},
      {"false => p", 0, true},
      {"p => p => p | p", 0, true},
      {"~~(p | ~p)", 0, true},
      {"~(p <=> ~p)", 0, true},
      {"p | (q => r) => (q => p) | (q => r)", 0, true},
      {"p | ~p", 2, true},
      {"((p => q) => p) => p", 2, true},
      {"~p | ~~p", 3, true},
      {"(p => q) | (q => p)", 3, true},
      {"q | (q => p | ~p)", 3, true},
      {"(~p => q | r) => (~p => q) | (~p => r)", 4, true},
  };
  Prover calculus;
  for (const auto& [formula, worlds, is_tautology] : cases) {
    EXPECT_EQ(calculus.Decide(formula).countermodel.size(), worlds) << formula;
    EXPECT_EQ(calculus.Decide(formula, Logic::kClassical).is_theorem(), is_tautology) << formula;
  }
}

TEST(Calculus, AgreesWithANaiveProverOnRandomFormulas) {
  Prover tabled;
  Prover tableau(Tableau());
  int theorems = 0;
  constexpr int kRuns = 800;
  for (int seed = 0; seed < kRuns; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    Problem problem;
    Formulas& formulas = problem.formulas;
    problem.goal = RandomFormula(formulas, 1 + seed % 9, 3, random);
    for (int i = seed % 4; i > 0; --i) {
      problem.goal = formulas.Implies(RandomFormula(formulas, 5, 3, random), problem.goal);
    }
    const bool expected = NaiveProver(formulas).Proves({}, problem.goal);
    theorems += expected ? 1 : 0;
    for (Prover* calculus : {&tabled, &tableau}) {
      const KripkeModel model = calculus->Decide(problem, Logic::kIntuitionistic).countermodel;
      ASSERT_EQ(model.empty(), expected);
      ASSERT_TRUE(expected || !NaivelyForced(model, model.size() - 1, formulas, problem.goal));
      ASSERT_EQ(calculus->Decide(problem, Logic::kClassical).is_theorem(), IsTautology(problem));
    }
  }
  EXPECT_GT(theorems, kRuns / 5);
  EXPECT_LT(theorems, kRuns * 4 / 5);
}

// These are beyond the naive prover, but Decide throws if its evidence fails.
TEST(Calculus, ChecksOutOnLargeRandomFormulas) {
  Prover tabled;
  Prover tableau(Tableau());
  for (int seed = 0; seed < 100; ++seed) {
    std::mt19937 random(seed);
    Problem problem;
    problem.goal = RandomFormula(problem.formulas, 80, 6, random);
    if (seed % 2 == 0) problem.goal = problem.formulas.Not(problem.formulas.Not(problem.goal));
    ASSERT_EQ(tabled.Decide(problem, Logic::kIntuitionistic).is_theorem(),
              tableau.Decide(problem, Logic::kIntuitionistic).is_theorem())
        << seed;
  }
}

// Without lemmas, a hole more would multiply the steps by the number of holes.
TEST(Calculus, ReusesLemmas) {
  Prover calculus;
  const Verdict smaller = calculus.Decide(Pigeonhole(7, 6));
  const Verdict larger = calculus.Decide(Pigeonhole(8, 7));
  EXPECT_TRUE(smaller.is_theorem() && larger.is_theorem());
  EXPECT_LT(larger.statistics.steps, 4 * smaller.statistics.steps);
  EXPECT_EQ(calculus.Decide(Pigeonhole(7, 7)).countermodel.size(), 1);
}

TEST(Calculus, HandlesLongChains) {
  constexpr int kLength = 5'000;
  std::string chain = "p0";
  for (int i = 0; i < kLength; ++i) absl::StrAppend(&chain, " & (p", i, " => p", i + 1, ")");
  Prover calculus;
  EXPECT_TRUE(calculus.Decide(absl::StrCat(chain, " => p", kLength)).is_theorem());
  EXPECT_FALSE(calculus.Decide(chain + " => q").is_theorem());
}

TEST(Calculus, CannotBeEditedIntoAWrongVerdict) {
  const struct {
    const char* from;
    const char* to;
    const char* formula;
  } cases[] = {
      {"- : proves G _ <- forced G.", "- : proves G _.", "p"},
      {"<- suppose K Here.", ".", "(p | q) & (p => r) & (p => ~r) => s"},
      {"fire nothing I _ _ _ _ <- clause I Ls <- all-hold Ls", "fire nothing _ _ _ _ _",
       "p & q => q"},
      {"<- enter As B.", "<- enter (t B , As) B.", "p | ~p"},
      {"- : unmet met.", "", "q | (p => p)"},
      {"%tabled leave.", "", "p"},
  };
  for (const auto& [from, to, formula] : cases) {
    EXPECT_EQ(Prover(Replaced(DefaultCalculus(), from, to)).FailureOn(formula),
              ErrorCode::kCertificate)
        << from;
  }
}

TEST(Calculus, MayDoWithoutPropagation) {
  Prover calculus(Replaced(DefaultCalculus(), "chosen L Here <- watch L Ws <- wake Ws idle Here.",
                           "chosen _ Here <- seek Here onward."));
  EXPECT_TRUE(calculus.Decide(Pigeonhole(4, 3)).is_theorem());
  EXPECT_TRUE(calculus.Decide("~~(((p => q) => p) => p)").is_theorem());
  EXPECT_EQ(calculus.Decide("((p => q) => p) => p").countermodel.size(), 2);
}

TEST(Calculus, CannotAnswerWithWrongEvidence) {
  const struct {
    const char* from;
    const char* to;
    const char* formula;
  } cases[] = {
      {"add-parts Ps Logic Empty", "add-parts Ps classical Empty", "p | ~p"},
      {"add (L , Ks) (demand", "add (L , nil) (demand", "p | q => p"},
      {"(closed (t C , nil) (aim C))", "(closed nil (aim C))", "p"},
      {"(right N C D)", "(right C C D)", "p => p"},
      {"(right N C D)", "Unknown", "p => p"},
      {"(forces Ts Ws)", "(forces Ts top)", "p | ~p"},
      {"(clash R _) (theorem R)", "(clash R _) (countermodel (forces nil top))", "p => p"},
  };
  for (const auto& [from, to, formula] : cases) {
    EXPECT_EQ(Prover(Replaced(Tableau(), from, to)).FailureOn(formula), ErrorCode::kCertificate)
        << to;
  }
  EXPECT_EQ(
      Prover(Replaced(Tableau(), "- : report (found _ W) (countermodel W).", "")).FailureOn("p"),
      ErrorCode::kRuntime);
}

TEST(Calculus, WorksAfterALimit) {
  Prover calculus;
  calculus.limits().SetTimeout(0.05);
  EXPECT_EQ(calculus.FailureOn(Pigeonhole(21, 20)), ErrorCode::kLimit);
  calculus.limits().SetTimeout(std::nullopt);
  EXPECT_TRUE(calculus.Decide(Pigeonhole(4, 3)).is_theorem());
}

}  // namespace
}  // namespace holt::prove
