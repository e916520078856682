// The typed unifier against that of the core.
#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <string>
#include <utility>

#include "tests/lf/harness.h"

namespace holt::lf {
namespace {

// Terms whose variables are applied to distinct bound variables.
class Patterns {
 public:
  std::string Make(int depth, size_t scope) {
    const size_t choice = Below(depth == 0 ? 5 : 9);
    if (choice < 3) return Flexible(scope);
    if (choice < 5) return scope == 0 || Below(3) == 0 ? "a" : Bound(Below(scope));
    if (choice == 5) return "(l [" + Bound(scope) + "] " + Make(depth - 1, scope + 1) + ")";
    const std::string first = Make(depth - 1, scope);
    return "(p " + first + " " + Make(depth - 1, scope) + ")";
  }

 private:
  size_t Below(size_t bound) { return random_() % bound; }
  static std::string Bound(size_t level) { return "x" + std::to_string(level); }

  std::string Flexible(size_t scope) {
    const size_t arity = Below(std::min<size_t>(scope, 2) + 1);
    std::string text = {'(', "XYFGHK"[2 * arity + Below(2)]};
    const size_t first = Below(scope + 1);
    const size_t stride = arity == 2 ? 1 + Below(scope - 1) : 0;
    for (size_t i = 0; i < arity; ++i) text += " " + Bound((first + i * stride) % scope);
    return text + ")";
  }

  std::mt19937 random_{1};
};

// The value of `T`, which is the first binding.
std::string TupleOf(const std::string& answer) {
  return "(" + answer.substr(4, answer.find(';') - 4) + ")";
}

// As the type of `refl`, an equation is solved by reconstruction before any search. As a goal, it
// is solved by the core. Most general unifiers are unique only up to renaming, so each result must
// be an instance of the other.
TEST(LfUnifier, AgreesWithThatOfTheCoreOnPatterns) {
  Harness harness;
  ASSERT_EQ(
      harness.Run("i : type. a : i. p : i -> i -> i. l : (i -> i) -> i. is : i -> type. "
                  "all : i -> i -> (i -> i) -> (i -> i) -> (i -> i -> i) -> (i -> i -> i) -> i. "
                  "eq : i -> i -> type. refl : eq X X. seen : eq X Y -> type. it : seen E."),
      "");
  Patterns patterns;
  constexpr int kRounds = 1000;
  int solved = 0;
  for (int round = 0; round < kRounds; ++round) {
    std::string equation = "eq (p T (l [x0] l [x1] " + patterns.Make(round % 4, 2);
    equation += ")) (p (all X Y F G H K) (l [x0] l [x1] " + patterns.Make(round % 3, 2) + "))";
    SCOPED_TRACE(equation);
    const std::string typed = harness.Ask("seen (refl : " + equation + ")");
    const std::string untyped = harness.Ask(equation);
    if (untyped == "no\n") {
      ASSERT_TRUE(typed.starts_with("type ")) << typed;
      continue;
    }
    ++solved;
    for (const auto& [general, instance] : {std::pair(typed, untyped), std::pair(untyped, typed)}) {
      ASSERT_TRUE(general.starts_with("T = ") && general.find("; if ") == std::string::npos)
          << general;
      ASSERT_EQ(
          harness.Run("c : is " + TupleOf(general) + ". _ : is " + TupleOf(instance) + " = c."),
          "");
    }
  }
  EXPECT_GT(solved, kRounds / 5);
  EXPECT_LT(solved, kRounds * 4 / 5);
}

}  // namespace
}  // namespace holt::lf
