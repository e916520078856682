// The machine with no table. Search is its entrance.
#include <gtest/gtest.h>

#include "support/diagnostic.h"
#include "tests/logic.h"

namespace holt {
namespace {

constexpr const char* kLists = R"(
  append nil L L. append (cons X L) M (cons X N) :- append L M N.
  member X (cons X L). member X (cons Y L) :- member X L.
  p a. p b. p c. call G :- G.)";

// Each goal runs compiled, and again as a term.
void ExpectBothWays(Logic& logic, const std::vector<std::pair<std::string, Answers>>& cases) {
  for (const auto& [goal, expected] : cases) {
    EXPECT_EQ(logic.Ask(goal), expected) << goal;
    EXPECT_EQ(logic.Ask("call (" + goal + ")"), expected) << goal;
  }
}

TEST(MachineTest, ConnectivesAndCut) {
  Logic logic(kLists);
  ExpectBothWays(logic,
                 {
                     {"append X Y (cons a nil)", {"nil, cons a nil", "cons a nil, nil"}},
                     {"p X, !, p Y", {"a, a", "a, b", "a, c"}},
                     {"p X, (p Y, ! ; eq Y d)", {"a, a", "b, a", "c, a"}},
                     {"eq X d ; p X, ! ; eq X e", {"d", "a"}},
                     {"p X, not (member X (cons b nil))", {"a", "c"}},
                     {"not (!, fail)", {}},
                     {"if (p X) (p Y) fail", {"a, a", "a, b", "a, c"}},
                     {"if (p d) fail (eq X d)", {"d"}},
                     {"p X, (pi x\\ q x => !)", {"a"}},
                     {"findall (f X) (p X) L", {"_0, cons (f a) (cons (f b) (cons (f c) nil))"}},
                     {"findall (g X Y) (p X, !) L", {"_0, _1, cons (g a _1) nil"}},
                     {"findall (f Y) (sigma z\\ eq Y (g z)) L", {"_0, cons (f (g _1)) nil"}},
                     {"cons (p X) (cons (eq X b) nil)", {"b"}},
                 });
}

TEST(MachineTest, ParametersAndAssumptions) {
  Logic logic(kLists);
  ExpectBothWays(logic, {
                            {"pi x\\ eq X x", {}},
                            {"pi x\\ sigma y\\ eq y x", {"yes"}},
                            {"pi x\\ eq (F x) (g x x)", {"x0\\ g x0 x0"}},
                            {"p d => (p e, p f) => p X", {"e", "f", "d", "a", "b", "c"}},
                            {"(q a => true), q X", {}},
                            {"((q a, q b) => true), q X", {}},
                            {"q X => (q a, q Y)", {"a, a"}},
                            {"(pi x\\ q x) => (q a, q b)", {"yes"}},
                            {"(pi x\\ q x :- p x, !) => q Y", {"a"}},
                            {"(pi x\\ (q x, r x) :- p x) => (q a, r b)", {"yes"}},
                            {"(p d :- !) => p X", {"d"}},
                            {"pi q\\ q a => q X", {"a"}},
                            {"pi q\\ pi r\\ q => r", {}},
                        });
}

TEST(MachineTest, ClauseVariablesDoNotSeeLaterParameters) {
  Logic logic("same X X. escapes :- pi x\\ same Y x. wrap X (f X). leaks :- pi x\\ wrap x Y.");
  EXPECT_EQ(logic.Ask("escapes"), Answers{});
  EXPECT_EQ(logic.Ask("leaks"), Answers{});
  EXPECT_EQ(logic.Ask("wrap X X"), Answers{});
  EXPECT_EQ(logic.Ask("pi x\\ wrap x (F x)"), Answers{"f"});
}

TEST(MachineTest, HigherOrderHeads) {
  Logic logic(R"(
    copy (app M N) (app P Q) :- copy M P, copy N Q.
    copy (lam M) (lam N) :- pi x\ copy x x => copy (M x) (N x).
    beta (app (lam M) N) (M N). constant (x\ C). partial (f X).)");
  EXPECT_EQ(logic.Ask("copy (lam x\\ lam y\\ app y x) T"),
            Answers{"lam (x0\\ lam (x1\\ app x1 x0))"});
  EXPECT_EQ(logic.Ask("beta (app (lam x\\ g x x) a) T"), Answers{"g a a"});
  EXPECT_EQ(logic.Ask("beta (app (lam F) a) b"), Answers{"_0 if record (_0 a) b"});
  EXPECT_EQ(logic.Ask("constant f"), Answers{});
  EXPECT_EQ(logic.Ask("eq G (x\\ F x), eq F (f a), partial (x\\ G x)"), Answers{"f a, f a"});
}

TEST(MachineTest, InputsAreMatched) {
  Logic logic(R"(inputs same 3. same X X. inputs kind 1.
    kind (uvar H L) (flexible L). kind (as (f X) Y) (rigid X Y).)");
  EXPECT_EQ(logic.Ask("same 1 B"), Answers{});
  EXPECT_EQ(logic.Ask("same B 1"), Answers{"1"});
  EXPECT_EQ(logic.Ask("kind (F a) K"), Answers{"_0, flexible (cons a nil)"});
  EXPECT_EQ(logic.Ask("kind (f a) K"), Answers{"rigid a (f a)"});
}

TEST(MachineTest, AnEarlierOutputMayBindAnInput) {
  Logic logic("inputs p 2. p a a. p b uvar. p c X.");
  EXPECT_EQ(logic.Ask("p X X"), (Answers{"a", "c"}));
  EXPECT_EQ(logic.Ask("p X Y"), (Answers{"b, _0", "c, _0"}));
}

TEST(MachineTest, ACallWithOneCandidateLeavesNoChoice) {
  Logic logic(std::string(kLists) + "inputs f 1. f uvar a.");
  for (const char* goal : {"pi x\\ f uvar b => f x c => f x Y", "append (cons a nil) nil L",
                           "append L M nil", "q a => q b => q b"}) {
    Search search(logic.program, logic.ReadGoal(goal), {});
    ASSERT_TRUE(search.Next());
    EXPECT_EQ(search.choice_points(), 0U) << goal;
    EXPECT_TRUE(search.complete());
  }
}

TEST(MachineTest, AnUnboundGoalIsAnError) {
  Logic logic(kLists);
  EXPECT_THROW(logic.Ask("call G"), Error);
  EXPECT_EQ(logic.Ask("p X"), (Answers{"a", "b", "c"}));
}

TEST(MachineTest, ADeterministicLoopRunsInConstantMemory) {
  Logic logic(R"(p a. p b. loop N N X :- !.
    loop I N X :- p Y, eq (f Y Z) W, !, succ I J, loop J N W.)");
  ASSERT_EQ(logic.Ask("loop 0 300000 a"), Answers{"yes"});
  const size_t bytes = logic.statistics.bytes;
  ASSERT_EQ(logic.Ask("loop 0 900000 a"), Answers{"yes"});
  EXPECT_LT(logic.statistics.bytes, bytes * 3 / 2);
}

TEST(MachineTest, CollectionKeepsChoicesAssumptionsAndEquations) {
  Logic logic(std::string(kLists) + R"(
    count N N nil :- !. count I N (cons I L) :- succ I J, (q I => count J N L), true.
    length nil 0. length (cons X L) N :- length L M, succ M N.
    run X N F :- eq (F a) b, p X, count 0 60000 L, length L N, eq F (x\ b).)");
  EXPECT_EQ(logic.Ask("run X N F"),
            (Answers{"a, 60000, x0\\ b", "b, 60000, x0\\ b", "c, 60000, x0\\ b"}));
}

TEST(MachineTest, ALongContextIsSearchedInOrder) {
  Logic logic(R"(fill N N G :- !, G. fill I N G :- succ I J, (h I a => h X b => fill J N G).)");
  EXPECT_EQ(logic.Ask("fill 0 100 (h 7 a)"), Answers{"yes"});
  EXPECT_EQ(logic.Ask("fill 0 100 (h 7 Y)").size(), 101U);
  EXPECT_EQ(logic.Ask("fill 0 100 (h X a)", {}, 2), (Answers{"99", "98"}));
}

TEST(MachineTest, ALongBodyKeepsItsVariables) {
  constexpr int kCount = 1500;
  const auto variable = [](int i) { return "V" + std::to_string(i); };
  std::string body = "p Choice, pi x\\ (q x, q a) => (same V0 0";
  for (int i = 1; i < kCount; ++i) body += ", next " + variable(i - 1) + " " + variable(i);
  for (int i = 0; i < kCount; ++i) body += ", same " + variable(i) + " " + std::to_string(i);
  Logic logic("p a. p b. same X X. next M N :- succ M N. run Choice V700 :- (" + body +
              ", q x)), not (q a), !.");
  EXPECT_EQ(logic.Ask("run C N"), Answers{"a, 700"});
}

TEST(MachineTest, ALongDisjunctionIsTriedInOrder) {
  std::string goal = "eq X 0";
  Answers expected = {"0"};
  for (int i = 1; i < 200; ++i) goal += " ; eq X " + expected.emplace_back(std::to_string(i));
  EXPECT_EQ(Logic("").Ask(goal), expected);
}

TEST(MachineTest, DeepeningFindsEachAnswerOnce) {
  Logic logic("nat (s N) :- nat N. nat z. p a. p b :- p a. q X :- p X, not (r X). r b :- p b.");
  const SearchOptions deepening{.strategy = Strategy::kDeepening};
  EXPECT_EQ(logic.Ask("nat N", deepening, 3), (Answers{"z", "s z", "s (s z)"}));
  EXPECT_FALSE(logic.complete);
  EXPECT_EQ(logic.Ask("q X", deepening), Answers{"a"});
  EXPECT_TRUE(logic.complete);
}

}  // namespace
}  // namespace holt
