#include "unify/unifier.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "tests/term_world.h"

namespace holt {
namespace {

class UnifierTest : public testing::Test, public TermWorld {
 protected:
  // `problem` is `record l1 r1 l2 r2 ...`. A variable whose name ends in a digit is at that level.
  Term Pose(const std::string& problem) {
    const Term stored = Read("record " + problem);
    variables.clear();
    for (const std::string& name : notation.slots()) {
      variables.push_back(
          heap.NewVariable(Term::Unbound(std::isdigit(name.back()) != 0 ? name.back() - '0' : 0)));
    }
    return heap.Thaw(stored, variables);
  }

  static bool SolveAll(Unifier& unifier, Term problem) {
    for (size_t i = 0; i < problem.arity(); i += 2) {
      if (!unifier.Unify(problem.argument(i), problem.argument(i + 1))) return false;
    }
    return true;
  }

  // The values of the variables, "no", or "postponed".
  std::string Solve(const std::string& problem, bool shortcuts = true) {
    Unifier unifier(heap);
    if (!shortcuts) unifier.DisableShortcuts();
    posed = Pose(problem);
    if (!SolveAll(unifier, posed)) return "no";
    if (unifier.postponed().is_node()) return "postponed";
    return Show(heap.Node(notation.Name("yes"), variables));
  }

  // A term of base type. Variable An takes no argument, Bn one and Cn two.
  std::string RandomHigherOrder(int depth, std::vector<std::string> names, bool patterns_only) {
    const int choice = Below(depth == 0 ? 5 : 9);
    if (choice == 0) return "a";
    if (choice == 1) return names[Below(static_cast<int>(names.size()))];
    if (choice < 5) {
      const int level = Below(3);
      std::shuffle(names.begin(), names.end(), random);
      std::erase_if(
          names, [&](const std::string& name) { return name[0] == '#' && name[1] - '0' < level; });
      const int arity = std::min(Below(3), static_cast<int>(names.size()));
      std::string text = std::string("(") + static_cast<char>('A' + arity) + std::to_string(level);
      for (int i = 0; i < arity; ++i)
        text += " " + (patterns_only || Below(4) > 0 ? names[i] : "a");
      return text + ")";
    }
    if (choice < 7) {
      names.push_back("x" + std::to_string(depth));
      return "(lam " + names.back() + "\\ " + RandomHigherOrder(depth - 1, names, patterns_only) +
             ")";
    }
    const std::string first = RandomHigherOrder(depth - 1, names, patterns_only);
    return "(g " + first + " " + RandomHigherOrder(depth - 1, names, patterns_only) + ")";
  }

  std::string RandomProblem(bool patterns_only) {
    const std::string left = RandomHigherOrder(3, {"#0", "#1", "#2"}, patterns_only);
    return left + " " + RandomHigherOrder(3, {"#0", "#1", "#2"}, patterns_only);
  }

  // A closed value for a variable, within its scope.
  Term RandomValue(const std::string& name) {
    std::vector<std::string> names = {"a"};
    std::string text;
    for (int i = 0; i < name[1] - '0'; ++i) names.push_back("#" + std::to_string(i));
    for (int i = 0; i < name[0] - 'A'; ++i)
      text += names.emplace_back("y" + std::to_string(i)) + "\\ ";
    return Read(text + names[Below(static_cast<int>(names.size()))]);
  }

  std::vector<Term> variables;
  Term posed;
};

TEST_F(UnifierTest, SolvesKnownProblems) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"(g X b) (g a Y)", "yes a b"},
      {"X (f X)", "no"},
      {"(g X X) (g a b)", "no"},
      {"(x\\ y\\ F y x) (x\\ y\\ g x (f y))", "yes (x0\\ x1\\ g x1 (f x0))"},
      {"(x\\ X) (x\\ f x)", "no"},
      {"X (x\\ f (g x) x)", "yes (x0\\ f (g x0) x0)"},
      {"X #0", "no"},
      {"X1 (f #0)", "yes (f #0)"},
      {"(F #0) (g #0 #0)", "yes (x0\\ g x0 x0)"},
      // Pruning, lowering, raising, and intersection.
      {"(x\\ y\\ F x) (x\\ y\\ f (G x y))", "yes (x0\\ f (_0 x0)) (x0\\ x1\\ _0 x0)"},
      {"X (f Y1) Y1 #0", "no"},
      {"(F #0) (f Y1) Y1 #0", "yes f #0"},
      {"(x\\ y\\ F x y) (x\\ y\\ F y x)", "yes (x0\\ x1\\ _0)"},
      // Outside the fragment.
      {"(F a) b", "postponed"},
      {"(F1 #0) a", "postponed"},
      {"(x\\ F x x) (x\\ x)", "postponed"},
      {"X (f (F X))", "postponed"},
      {"X (f (F #0 a))", "postponed"},
      {"(x\\ F x) (x\\ x (F (y\\ a)))", "postponed"},
      {"X (F a)", "yes (_0 a) _0"},
      {"(F a) (F a)", "yes _0"},
      {"(F a) b F (x\\ b)", "yes (x0\\ b)"},
      {"(F a) b F (x\\ x)", "no"},
      {"(F Y) (f Y) Y a F f", "yes f a"},
  };
  for (const auto& [problem, expected] : cases) {
    EXPECT_EQ(Solve(problem), expected) << problem;
    EXPECT_EQ(Solve(problem, /*shortcuts=*/false), expected) << problem;
  }
}

TEST_F(UnifierTest, MatchingBindsOnlyThePattern) {
  Unifier unifier(heap);
  const Term problem = Pose("(f X) (f Y) a Y");
  EXPECT_TRUE(unifier.Match(problem.argument(0), problem.argument(1)));
  EXPECT_FALSE(unifier.Match(problem.argument(2), problem.argument(3)));
  EXPECT_TRUE(unifier.Equal(variables[0], variables[1]));
}

TEST_F(UnifierTest, ALongSpineIsInverted) {
  constexpr Level kCount = 60000;
  std::vector<Term> names;
  for (Level level = kCount; level-- > 0;) names.push_back(Term::Parameter(level));
  const Term flexible = heap.Apply(heap.NewVariable(Term::Unbound(0)), names);
  std::rotate(names.begin(), names.begin() + 7, names.end());
  const Term value = heap.Node(notation.Name("f"), names);
  Unifier unifier(heap);
  ASSERT_TRUE(unifier.Unify(flexible, value));
  EXPECT_EQ(Freeze(flexible), Freeze(value));
}

TEST_F(UnifierTest, TryUndoesEverything) {
  Unifier unifier(heap);
  const Term problem = Pose("X a (F a) b");
  EXPECT_TRUE(unifier.Try([&] { return SolveAll(unifier, problem); }));
  EXPECT_EQ(Show(problem), "record _0 a (_1 a) b");
  EXPECT_FALSE(unifier.postponed().is_node());
}

// A term is marked ground by a large occurs check; undoing the binding must take the mark away.
TEST_F(UnifierTest, GroundnessDiesWithItsBinding) {
  Unifier unifier(heap);
  const Term problem = Pose("X a Y (f (f (f (f (f (f (f (f (f (f X))))))))))");
  EXPECT_TRUE(unifier.Try([&] { return SolveAll(unifier, problem); }));
  EXPECT_FALSE(unifier.Unify(variables[0], problem.argument(3)));
}

TEST_F(UnifierTest, UnifiersUnifyAndRespectScopes) {
  int solved = 0;
  for (int round = 0; round < 4000; ++round) {
    const bool patterns_only = round % 2 == 0;
    const std::string problem = RandomProblem(patterns_only);
    const std::string slow = Solve(problem, /*shortcuts=*/false);
    const std::string result = Solve(problem);
    ASSERT_FALSE(patterns_only && result == "postponed") << problem;
    ASSERT_FALSE(patterns_only && (slow == "no") != (result == "no")) << problem;
    if (result == "no" || result == "postponed") continue;
    ++solved;
    const Term both = Freeze(posed);
    ASSERT_EQ(both.argument(0), both.argument(1)) << problem;
    for (size_t i = 0; i < variables.size(); ++i) {
      const auto level = static_cast<Level>(notation.slots()[i][1] - '0');
      Freezer freezer(heap, terms);
      const Term value = freezer.Freeze(variables[i]);
      ASSERT_LE(value.level_needed(), level) << problem;
      ASSERT_EQ(value.binders_needed(), 0U) << problem;
      for (const Term scope : freezer.scopes()) ASSERT_LE(scope.level(), level) << problem;
    }
  }
  EXPECT_GT(solved, 500);
}

// Whatever ground values make the two sides equal are an instance of what the unifier finds.
TEST_F(UnifierTest, NoSolutionIsLost) {
  int solutions = 0;
  for (int round = 0; round < 20000; ++round) {
    const std::string text = RandomProblem(round % 2 == 0);
    const Term problem = Pose(text);
    const std::vector<std::string> names = notation.slots();
    std::vector<Term> values;
    values.reserve(names.size());
    for (const std::string& name : names) values.push_back(RandomValue(name));
    const Term instance = Freeze(heap.Thaw(Read("record " + text), values));
    if (instance.argument(0) != instance.argument(1)) continue;
    ++solutions;
    Unifier unifier(heap);
    ASSERT_TRUE(SolveAll(unifier, problem)) << text;
    for (size_t i = 0; i < values.size(); ++i)
      ASSERT_TRUE(unifier.Unify(variables[i], values[i])) << text;
  }
  EXPECT_GT(solutions, 500);
}

}  // namespace
}  // namespace holt
