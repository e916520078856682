#include "unify/solvability.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "tests/term_world.h"

namespace holt {
namespace {

class SolvabilityTest : public testing::Test, protected TermWorld {
 protected:
  // `problem` is a kRecord of pairs. Returns whether they unify, perhaps with equations left.
  static bool Pose(Unifier& unifier, Term problem) {
    for (size_t i = 0; i < problem.arity(); i += 2) {
      if (!unifier.Unify(problem.argument(i), problem.argument(i + 1))) return false;
    }
    return true;
  }
  std::optional<Solvability> Decide(const std::string& pairs) {
    Unifier unifier(heap);
    const Term problem = Thaw(Read("record " + pairs));
    if (!Pose(unifier, problem)) return std::nullopt;
    const std::string before = Show(problem);
    const Solvability solvability = DecidePostponed(unifier);
    EXPECT_EQ(Show(problem), before);
    return solvability;
  }
};

TEST_F(SolvabilityTest, DecidesKnownProblems) {
  for (const char* pairs :
       {"(F a) b", "(F a) a (F b) b", "(F a) (g a c) (F b) (g b c)", "(F a) (G b)",
        "(F (x\\ a)) a (F (x\\ b)) b", "(F (x\\ g x x)) (g a a) (F f) (f a)", "X (f (F X))",
        "(x\\ F (f x)) (x\\ f (f x))", "(F #0 #0) #0"}) {
    EXPECT_EQ(Decide(pairs), Solvability::kSolvable) << pairs;
  }
  for (const char* pairs :
       {"(F a) b (F a) c", "(F Y) b (F Y) c", "(F a) b (F b) a", "(F a) #0", "(F (x\\ a)) #0",
        "(F (x\\ a)) b (F (x\\ b)) a", "(x\\ F (f x)) (x\\ x)"}) {
    EXPECT_EQ(Decide(pairs), Solvability::kUnsolvable) << pairs;
  }
  for (const char* pairs :
       {"(F Y) a (F Z) b", "(F (x\\ x)) #0",
        "(F (F (F b))) (g (F (F b)) (H Y (F (F b)))) (F (H (F (F b)) Y)) Y", "(F a) (f (F b))"}) {
    EXPECT_EQ(Decide(pairs), Solvability::kUnknown) << pairs;
  }
}

// The solution is `h\ y\ g (h y) y`, in either order.
TEST_F(SolvabilityTest, DoesNotRefuteWhatNeedsMoreArgumentsThanAreWritten) {
  const std::string is_short = " (F (x\\ a)) (g a)";
  const std::string is_long = " (F (x\\ g x x)) (y\\ g (g y y) y)";
  EXPECT_NE(Decide(is_short + is_long), Solvability::kUnsolvable);
  EXPECT_NE(Decide(is_long + is_short), Solvability::kUnsolvable);
  EXPECT_EQ(Decide("(F (x\\ a)) (G b) (F (x\\ a)) (f #0)"), Solvability::kUnsolvable);
  // No argument can supply a head that is out of reach.
  EXPECT_EQ(Decide("(F (x\\ a)) (G b) (G a) a (F (x\\ a)) #0"), Solvability::kUnsolvable);
}

// With right sides this shallow, a solution for F is among the bodies that are tried.
TEST_F(SolvabilityTest, AgreesWithTryingEveryFunction) {
  std::vector<std::string> bodies = {"x", "a", "b", "c"};
  for (size_t i = 0; i < 4; ++i) {
    bodies.push_back("(f " + bodies[i] + ")");
    for (size_t j = 0; j < 4; ++j) bodies.push_back("(g " + bodies[i] + " " + bodies[j] + ")");
  }
  std::array<int, 2> seen{};
  for (int round = 0; round < 300; ++round) {
    std::string pairs;
    const std::string shared = RandomTerm(1, 0);
    for (int i = 0; i < 2; ++i) {
      const std::string argument = RandomTerm(1, 0);
      pairs += "(F " + argument + ") ";
      pairs += (Below(3) == 0 ? argument : Below(2) == 0 ? shared : RandomTerm(1, 0)) + " ";
    }
    const bool solvable = std::ranges::any_of(bodies, [&](const std::string& body) {
      Unifier unifier(heap);
      return Pose(unifier, Thaw(Read(absl::StrCat("record F (x\\ ", body, ") ", pairs))));
    });
    ASSERT_EQ(Decide(pairs), solvable ? Solvability::kSolvable : Solvability::kUnsolvable) << pairs;
    ++seen[solvable ? 1 : 0];
  }
  EXPECT_GT(std::min(seen[0], seen[1]), 30);
}

// F sees #0 and X does not, and yet F may use #0 if its argument throws that away.
TEST_F(SolvabilityTest, AVariableIsNotLoweredPastAnArgumentThatMayDiscard) {
  for (const std::string later : {"", "Y (z\\ a)"}) {
    const std::string argument = later.empty() ? "(z\\ a)" : "Y";
    const std::vector<Term> variables = {heap.NewVariable(Term::Unbound(0)),
                                         heap.NewVariable(Term::Unbound(1)),
                                         heap.NewVariable(Term::Unbound(0))};
    const Term problem = heap.Thaw(
        Read(absl::StrCat("record X (f (F ", argument, ")) F (k\\ k #0) ", later)), variables);
    Unifier unifier(heap);
    ASSERT_TRUE(Pose(unifier, problem)) << later;
    EXPECT_EQ(Show(variables[0]), "f a");
    EXPECT_FALSE(unifier.postponed().is_node());
  }
}

TEST_F(SolvabilityTest, TheIdentityMayBeGivenAFunctionThatDiscards) {
  const std::vector<Term> variables = {heap.NewVariable(Term::Unbound(0)),
                                       heap.NewVariable(Term::Unbound(1))};
  Unifier unifier(heap);
  ASSERT_TRUE(
      Pose(unifier, heap.Thaw(Read("record X (F (z\\ z)) F (k\\ k (w\\ a) #0)"), variables)));
  EXPECT_EQ(Show(variables[0]), "a");
}

}  // namespace
}  // namespace holt
