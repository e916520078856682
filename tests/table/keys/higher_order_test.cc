// Tabled answers against depth-first ones, on random higher-order programs without recursion. This
// is where keys must get parameters, scopes and open assumptions right.
#include <gtest/gtest.h>

#include <random>

#include "tests/logic.h"

namespace holt {
namespace {

class RandomClauses {
 public:
  explicit RandomClauses(unsigned seed) : random_(seed) {}

  std::string Program() {
    std::string text = "p0 X X.\n";
    for (int predicate = 0; predicate < kPredicates; ++predicate) {
      text += "tabled p" + std::to_string(predicate) + ".\n";
      for (int clauses = 1 + Below(3); clauses > 0; --clauses) {
        text += Atom("p" + std::to_string(predicate));
        text += " :- " + Goal(predicate, Below(4)) + ".\n";
      }
    }
    return text;
  }

  // Calls only predicates below `limit`.
  std::string Goal(int limit, int depth) {
    const int choice = depth == 0 ? 0 : Below(12);
    if (choice < 2) {
      if (Below(5) == 0) return Atom("h");
      return limit == 0 ? "true" : Atom("p" + std::to_string(Below(limit)));
    }
    if (choice < 7) {
      names_.push_back("x" + std::to_string(names_.size()));
      const bool universal = choice < 6;
      const std::string binder = (universal ? "(pi " : "(sigma ") + names_.back() + "\\ ";
      const std::string body = Goal(limit, depth - 1);
      names_.pop_back();
      return binder + body + ")";
    }
    const std::string first = choice < 9 ? Atom("h") + " => " : Goal(limit, depth - 1) + ", ";
    return "(" + first + Goal(limit, depth - 1) + ")";
  }

  static constexpr int kPredicates = 4;

 private:
  int Below(int bound) { return static_cast<int>(random_() % static_cast<unsigned>(bound)); }

  std::string Atom(const std::string& predicate) {
    const std::string first = Argument(Below(2));
    return predicate + " " + first + " " + Argument(Below(2));
  }

  std::string Argument(int depth) {
    const int choice = Below(depth == 0 ? 8 : 11);
    if (choice == 8) return "(f " + Argument(0) + ")";
    if (choice > 8) {
      names_.emplace_back("y");
      const std::string body = Argument(0);
      names_.pop_back();
      return "(lam y\\ " + body + ")";
    }
    if (choice == 0) return "a";
    if (choice < 4 || names_.empty()) return {static_cast<char>('X' + Below(3))};
    const std::string name = names_[Below(static_cast<int>(names_.size()))];
    return choice < 6 ? name
                      : std::string("(") + static_cast<char>('F' + Below(2)) + " " + name + ")";
  }

  std::mt19937 random_;
  std::vector<std::string> names_;
};

// Equations that were postponed at different moments may be equivalent without being the same.
bool IsConditional(const Answers& answers) {
  return std::ranges::any_of(
      answers, [](const std::string& answer) { return answer.find(" if ") != std::string::npos; });
}

TEST(HigherOrderTest, TablesDoNotChangeTheAnswers) {
  int compared = 0;
  for (unsigned seed = 0; seed < 600; ++seed) {
    RandomClauses random(seed);
    const std::string source = random.Program();
    Logic logic(source);
    for (int query = 0; query < 4; ++query) {
      const std::string goal = random.Goal(RandomClauses::kPredicates, 4);
      constexpr size_t kMostAnswers = 50;
      constexpr size_t kMostSteps = 200;
      const SearchOptions depth_first{.strategy = Strategy::kDepthFirst};
      if (logic.Ask(goal, depth_first, kMostAnswers).size() == kMostAnswers) continue;
      const Answers expected = logic.AskSet(goal, depth_first);
      if (IsConditional(expected) || logic.statistics.steps > kMostSteps) continue;
      compared += expected.empty() ? 0 : 1;
      for (const Answers& found : {logic.AskSet(goal), logic.AskSet(goal, {.strengthen = false}),
                                   logic.AskSetUnderStress(goal)}) {
        if (IsConditional(found)) continue;
        ASSERT_EQ(found, expected) << "seed " << seed << "\n" << source << goal;
      }
    }
  }
  EXPECT_GT(compared, 400);
}

}  // namespace
}  // namespace holt
