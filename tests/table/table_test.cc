#include <gtest/gtest.h>

#include "support/diagnostic.h"
#include "tests/logic.h"

namespace holt {
namespace {

constexpr const char* kGraph = R"(
  edge a b. edge b c. edge c a. edge c d. node a. node d. node e.
  tabled path. path X Z :- path X Y, edge Y Z. path X Y :- edge X Y.)";
constexpr const char* kNumbers = "tabled nat. nat (s N) :- nat N. nat z.";

ErrorCode CodeOf(Logic& logic, const std::string& goal) {
  try {
    logic.Ask(goal);
  } catch (const Error& error) {
    return error.diagnostic().code;
  }
  return ErrorCode::kCount;
}

TEST(TableTest, LeftRecursionEnds) {
  Logic logic(kGraph);
  EXPECT_EQ(logic.AskSet("path a X"), (Answers{"a", "b", "c", "d"}));
  EXPECT_TRUE(logic.complete);
  EXPECT_EQ(logic.Ask("path X Y").size(), 12U);
  EXPECT_EQ(logic.AskSet("path X X"), (Answers{"a", "b", "c"}));
  EXPECT_EQ(logic.Ask("path d a"), Answers{});
}

TEST(TableTest, VariantAnswersAreOne) {
  Logic logic("tabled p. p (g X X). p (g X Y). p (g Z Z). p (g (f X) Y).");
  EXPECT_EQ(logic.Ask("p T"), (Answers{"g _0 _0", "g _0 _1", "g (f _0) _1"}));
}

TEST(TableTest, AnswersKeepTheirPostponedEquations) {
  Logic logic("tabled p. p F :- eq (F a) b. p F :- p F, eq (F a) b.");
  EXPECT_EQ(logic.Ask("p F"), Answers{"_0 if record (_0 a) b"});
  EXPECT_EQ(logic.Ask("p F, p G, eq F (x\\ b), eq G (x\\ c)"), Answers{});
  // The caller's equation does not prune the shared table.
  logic.program.AddClause(logic.notation.Read("p (x\\ c)"));
  EXPECT_EQ(logic.AskSet("eq (F a) b, p F, eq F (x\\ b), p G, eq G (x\\ c)"),
            Answers{"x0\\ b, x0\\ c"});
}

TEST(TableTest, AnswersRespectScopesAndRenaming) {
  Logic logic("tabled same. same X X. tabled wrap. wrap X (g X Y).");
  EXPECT_EQ(logic.Ask("true, (pi x\\ same (F x) x), not (pi x\\ same Y x)"),
            Answers{"x0\\ x0, _0"});
  EXPECT_EQ(logic.Ask("true, pi x\\ pi y\\ pi z\\ sigma v\\ wrap y v, eq v (g y z)"),
            Answers{"yes"});
  EXPECT_EQ(logic.Ask("true, (pi x\\ pi y\\ wrap y (F y)), pi x\\ pi y\\ pi z\\ wrap z (G z)"),
            Answers{"x0\\ g x0 (_0 x0), x0\\ g x0 (_1 x0)"});
  EXPECT_EQ(logic.statistics.entries, 1U);
}

TEST(TableTest, AVariableAppliedToTheNextParametersIsAPlainOne) {
  Logic logic("tabled p. p X (f X) Y. p X a b. tabled same. same X (f X).");
  EXPECT_EQ(logic.AskSet("true, pi x\\ p x (F x) (G x), sigma y\\ sigma z\\ p x y z, eq y a"),
            (Answers{"f, _0", "x0\\ a, x0\\ b"}));
  EXPECT_EQ(logic.statistics.entries, 1U);
  EXPECT_EQ(logic.Ask("pi x\\ p x (F x) (F x)"), Answers{"f"});
  EXPECT_EQ(logic.Ask("pi x\\ same (F x) (F x)"), Answers{});
}

TEST(TableTest, StrengtheningDropsWhatCannotMatter) {
  Logic logic(R"(tabled p. p :- h a => h b => noise X => p. p :- h b => h a => p. p :- pi x\ p.
                 p :- h c.)");
  EXPECT_EQ(logic.Ask("p"), Answers{});
  EXPECT_EQ(logic.statistics.entries, 2U);
  EXPECT_EQ(logic.Ask("h X => p"), Answers{"c"});
}

TEST(TableTest, SubordinationDropsImpossibleDependencies) {
  Logic logic("tabled p. p X Y.");
  const Symbol term = logic.notation.Name("term");
  const Term type = logic.notation.Read("type");
  // {x:type} p x Y, with Y:term made inside the binder and then outside it.
  const Term inside = logic.notation.Read("x\\ q x");
  logic.program.AddClause(logic.program.terms().Node(
      Symbol::kTypedPi, {Term::Constant(term), logic.notation.Read("y\\ q X :- p X y")}));
  const Term outside = logic.notation.Read("x\\ p x Y");
  Interner& terms = logic.program.terms();
  const Goal goal{terms.Node(Symbol::kAnd, {terms.Node(Symbol::kTypedPi, {type, inside}),
                                            terms.Node(Symbol::kTypedPi, {type, outside})}),
                  {term}};
  for (const bool separate : {false, true}) {
    logic.program.SetSubordination(
        [&](Symbol inner, Symbol outer) { return !separate || inner == outer; });
    Search search(logic.program, goal, {});
    EXPECT_TRUE(search.Next());
    EXPECT_EQ(search.statistics().entries, separate ? 1U : 2U);
  }
}

TEST(TableTest, CutsSeeTheOrderAndNumberOfAssumptions) {
  Logic logic(R"(tabled first. first X :- h X, !. tabled any. any X :- h X.
                 tabled all. all L :- findall X (h X) L.)");
  EXPECT_EQ(logic.Ask("(h a => h b => first X), (h b => h a => first Y)"), Answers{"b, a"});
  EXPECT_EQ(logic.Ask("(h a => h b => any X), !, (h b => h a => any Y), !"), Answers{"b, a"});
  EXPECT_EQ(logic.Ask("h a => (all L, (h a => all M))"),
            Answers{"cons a nil, cons a (cons a nil)"});
}

TEST(TableTest, AnObservedRepeatStillEnds) {
  Logic logic(R"(tabled first. first X :- h X, !.
                 tabled p. p X :- first X. p X :- h a => p X. p X :- h b => p X.)");
  EXPECT_EQ(logic.Ask("h a => h b => h a => first X"), Answers{"a"});
  EXPECT_EQ(logic.Ask("h Y => h b => (first X, eq Y c)"), Answers{"c, b"});
  EXPECT_EQ(logic.AskSet("h c => p X"), (Answers{"a", "b", "c"}));
}

// The same closure with witnesses, which turn batching off.
TEST(TableTest, BatchedAnswersAreTheSame) {
  std::string text = "tabled path. path X Z :- path X Y, edge Y Z. path X Y :- edge X Y.";
  constexpr size_t kNodes = 160;
  for (size_t i = 0; i < kNodes; ++i) {
    for (const size_t to : {i + 1, i * 7 + 3})
      text += " edge " + std::to_string(i) + " " + std::to_string(to % kNodes) + ".";
  }
  Logic logic(text);
  const Answers batched = logic.Ask("path X Y");
  EXPECT_EQ(batched.size(), kNodes * kNodes);
  EXPECT_EQ(batched, logic.Ask("path X Y", {.record_witness = true}));
}

TEST(TableTest, AnAssumedRuleMakesItsPremisesRelevant) {
  Logic logic("tabled p. p :- q. with D G :- D => G.");
  EXPECT_EQ(logic.Ask("(r => not p), with (q :- r) (r => p)"), Answers{"yes"});
  EXPECT_EQ(logic.Ask("(q :- r) => (not p, (r => p))"), Answers{"yes"});
}

TEST(TableTest, AClauseThatIsAVariableMayNeedAnyAssumption) {
  Logic logic("tabled with. with D :- D => q.");
  EXPECT_EQ(logic.Ask("r => with (q :- r)"), Answers{"yes"});
  EXPECT_EQ(logic.Ask("with (q :- r)"), Answers{});
}

TEST(TableTest, ACutLeavesNoTruncatedTable) {
  Logic logic(std::string(kGraph) + "some X :- path a X, !.");
  EXPECT_EQ(logic.AskSet("some X, path a Y"), (Answers{"b, a", "b, b", "b, c", "b, d"}));
  EXPECT_EQ(logic.Ask("node X, not (path a X)"), Answers{"e"});
  // The table is unfinished when its own caller negates it.
  EXPECT_EQ(logic.Ask("path a X, not (sigma y\\ path a y, eq y d)"), Answers{});
  EXPECT_EQ(logic.Ask("path a X, findall y (path a Y) L", {}, 1),
            Answers{"b, _0, cons y (cons y (cons y (cons y nil)))"});
}

TEST(TableTest, ACutCallIsStillMemoised) {
  Logic logic(R"(tabled tall. tall z a. tall (s N) X :- once N X, once N Y. tall N b.
                 once N X :- tall N X, !.)");
  std::string height = "z";
  for (int i = 0; i < 50; ++i) height.insert(0, "(s ").append(")");
  EXPECT_EQ(logic.Ask("once " + height + " X"), Answers{"a"});
  EXPECT_LT(logic.statistics.steps, 1000U);
}

TEST(TableTest, NegationThroughACycleIsRefused) {
  Logic logic("tabled p. tabled q. p :- not q. q :- p. tabled r. r :- not s.");
  EXPECT_EQ(CodeOf(logic, "p"), ErrorCode::kStratification);
  EXPECT_EQ(logic.Ask("r"), Answers{"yes"});
}

TEST(TableTest, AGoalPassedAsAnArgumentMayFollowRecursion) {
  Logic logic(std::string(kGraph) + "tabled tc. tc R X Z :- (tc R X Y, R Y Z ; R X Z).");
  EXPECT_EQ(logic.AskSet("tc edge a X"), (Answers{"a", "b", "c", "d"}));
}

TEST(TableTest, InfiniteTablesDoNotStarveTheRest) {
  Logic logic(std::string(kNumbers) + R"(
    tabled goal. goal N :- nat N, never. goal N :- nat N, eq N (s (s z)).
    tabled deep. deep N :- succ N M, deep M. deep 1.)");
  EXPECT_EQ(logic.Ask("goal N", {}, 1), Answers{"s (s z)"});
  EXPECT_FALSE(logic.complete);
  EXPECT_EQ(logic.Ask("nat N, !"), Answers{"z"});
  EXPECT_EQ(logic.Ask("goal (s (s z))"), Answers{"yes"});
  EXPECT_EQ(logic.Ask("deep 0"), Answers{"yes"});
}

TEST(TableTest, DeepAndLongTablesComplete) {
  Logic logic(R"(tabled down. down 50000 done. down N R :- not (eq N 50000), succ N M, down M R.
                 tabled up. up 0. up M :- up N, not (eq N 20000), succ N M.)");
  EXPECT_EQ(logic.Ask("down 0 R"), Answers{"done"});
  EXPECT_TRUE(logic.complete);
  EXPECT_EQ(logic.Ask("up N").size(), 20001U);
  EXPECT_EQ(logic.Ask("not (up N, eq N 20001)"), Answers{"_0"});
}

TEST(TableTest, ASharedOpenCallIsNotUnfolded) {
  Logic logic("tabled p. p 60 T. p N T :- p N T. p N T :- not (eq N 60), succ N M, p M (g T T).");
  EXPECT_EQ(logic.Ask("p 0 X"), Answers{"_0"});
  EXPECT_EQ(logic.statistics.entries, 61U);
}

TEST(TableTest, AStageBoundStopsTheSearch) {
  Logic logic(kNumbers);
  EXPECT_EQ(logic.Ask("nat N", {.strategy = Strategy::kStaged, .stages = 3}),
            (Answers{"z", "s z", "s (s z)"}));
  EXPECT_FALSE(logic.complete);
}

TEST(TableTest, SubsumptionReusesAMoreGeneralCall) {
  Logic logic(std::string(kGraph) + "tabled big. big X :- big (f X). big a.");
  EXPECT_EQ(logic.Ask("not (path X Y, fail), path a d, path Z Z", {.subsumption = true}).size(),
            3U);
  EXPECT_EQ(logic.statistics.entries, 1U);
  EXPECT_EQ(logic.Ask("big X", {.subsumption = true}), Answers{"a"});
  EXPECT_TRUE(logic.complete);
}

TEST(TableTest, ACallOutsideThePatternFragmentSubsumesNothing) {
  Logic logic("tabled p. p (f b).");
  EXPECT_EQ(logic.Ask("not (p (F a), fail), p (f X)", {.subsumption = true}), Answers{"_0, b"});
}

TEST(TableTest, AnInterruptedSearchLeavesNothingBehind) {
  Logic logic(std::string(kGraph) + "tabled grow. grow X :- grow (f X).");
  logic.limits.Cancel();
  {
    Search search(logic.program, logic.ReadGoal("path a X, grow a"), {});
    EXPECT_THROW(search.Next(), Error);
    const Profile profile = search.profile();
    EXPECT_EQ(profile.rows.at(0).predicate, logic.notation.Name("grow"));
    EXPECT_TRUE(profile.calls_grow);
  }
  EXPECT_EQ(logic.Ask("path a X").size(), 4U);
}

}  // namespace
}  // namespace holt
