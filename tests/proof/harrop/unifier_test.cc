// The checker must never lose a solution. So equations are made from a solution that is known.
#include "proof/harrop/unifier.h"

#include <gtest/gtest.h>

#include <array>
#include <random>
#include <vector>

#include "absl/container/flat_hash_map.h"

namespace holt::harrop {
namespace {

class UnifierTest : public testing::Test {
 protected:
  // Variables 0 and 1 are individuals, 2 and 3 take one, 4 takes two, and 5 takes a function.
  static constexpr uint32_t kVariables = 6;

  Term Constant(uint32_t number, const TermList& arguments = {}) {
    return store_.Make(Kind::kConstant, static_cast<int64_t>(Symbol::kFirstUser) + number,
                       arguments);
  }
  Term Variable(uint32_t number, const TermList& arguments = {}) {
    return store_.Make(Kind::kVariable, number, arguments);
  }
  Term Name(uint32_t level) { return store_.Make(Kind::kParameter, level); }
  uint32_t Below(uint32_t bound) { return random_() % bound; }

  // An individual over `names` parameters. If there is a `function`, it may apply that too.
  Term Draw(int depth, uint32_t names, bool open, Term function = nullptr) {
    const auto part = [&] { return Draw(depth - 1, names, open, function); };
    const auto lambda = [&] {
      return store_.Abstract(Draw(depth - 1, names + 1, open, function), std::array{Name(names)});
    };
    const uint32_t pick = depth <= 0 ? Below(3) : Below(open ? 12 : 7);
    if (pick == 0) return open ? Variable(Below(2)) : Constant(Below(2));
    if (pick <= 2) return names > 0 && Below(3) > 0 ? Name(Below(names)) : Constant(Below(2));
    if (function != nullptr && pick <= 4) return store_.Apply(function, std::array{part()});
    if (pick <= 4) return Constant(2, {part()});
    if (pick == 5) return Constant(3, {part(), part()});
    if (pick == 6) return Constant(4, {lambda()});
    if (pick <= 9) return Variable(2 + Below(2), {part()});
    return pick == 10 ? Variable(4, {part(), part()}) : Variable(5, {lambda()});
  }

  std::vector<Term> DrawSolution() {
    const auto function = [&](uint32_t arity) {
      return store_.Abstract(Draw(Below(3), arity, false), store_.Names(arity));
    };
    const Term argument = Name(9);
    return {function(0), function(0),
            function(1), function(1),
            function(2), store_.Abstract(Draw(2, 0, false, argument), std::array{argument})};
  }

  Limits limits_;
  Store store_{limits_};
  std::mt19937 random_{1};
};

TEST_F(UnifierTest, KeepsEverySolution) {
  size_t postponed = 0;
  size_t matched = 0;
  for (int round = 0; round < 1500; ++round) {
    const std::vector<Term> solution = DrawSolution();
    const auto solve = [&](Term term) {
      return store_.Replace(term, Kind::kVariable, [&](uint32_t i) { return solution[i]; });
    };
    TermList lefts;
    TermList rights;
    absl::flat_hash_map<Term, Term> by_value;
    while (lefts.size() < 3) {
      const Term term = Draw(2, 2, true);
      const Term other = by_value.try_emplace(solve(term), term).first->second;
      if (other == term && (term->variables == 0 || Below(8) > 0)) continue;
      lefts.push_back(term);
      rights.push_back(other == term ? solve(term) : other);
    }
    const Term left = store_.Tuple(lefts);
    const Term right = store_.Tuple(rights);
    Unifier unifier(store_);
    unifier.AddVariables(kVariables);
    unifier.Try([&] {
      if (!unifier.Match(left, right, Below(kVariables))) return false;
      EXPECT_EQ(unifier.Resolve(left), unifier.Resolve(right)) << round;
      return ++matched > 0;
    });
    ASSERT_TRUE(unifier.Unify(left, right)) << round;
    postponed += unifier.postponed().empty() ? 0 : 1;
    EXPECT_FALSE(unifier.InEveryCase([] { return false; })) << round;
    for (uint32_t i = 0; i < kVariables; ++i) {
      ASSERT_TRUE(unifier.Unify(Variable(i), solution[i])) << round;
    }
    EXPECT_EQ(unifier.Resolve(left), solve(left)) << round;
  }
  EXPECT_GT(postponed, 500);
  EXPECT_GT(matched, 100);
}

TEST_F(UnifierTest, FailsOnlyWhereNoArgumentCouldDiscardTheFault) {
  const auto unifies = [&](Term left, Term right) {
    Unifier unifier(store_);
    unifier.AddVariables(kVariables);
    return unifier.Unify(left, right) && !unifier.InEveryCase([] { return false; });
  };
  const Term a = Constant(0);
  const Term b = Constant(1);
  const auto f = [&](Term argument) { return Constant(2, {argument}); };
  const auto always = [&](Term body) { return store_.Lambda(body); };
  EXPECT_FALSE(unifies(Variable(0), f(Variable(0))));
  EXPECT_FALSE(unifies(Variable(0), f(Name(0))));
  EXPECT_TRUE(unifies(Variable(0), f(Variable(2, {Variable(0)}))));
  EXPECT_TRUE(unifies(Variable(0), Variable(2, {Name(0)})));
  // F = x\ x a
  EXPECT_TRUE(
      unifies(Variable(5, {Name(0)}), store_.Apply(Name(0), std::array{Variable(5, {always(a)})})));
  EXPECT_FALSE(unifies(store_.Tuple(std::array{Variable(2, {a}), Variable(2, {b})}),
                       store_.Tuple(std::array{b, a})));
  EXPECT_FALSE(unifies(store_.Tuple(std::array{Variable(5, {always(a)}), Variable(5, {always(b)})}),
                       store_.Tuple(std::array{f(b), f(a)})));
  // F = x\ y\ g (x y) y, which has a lambda that neither equation shows.
  const Term identity = store_.Lambda(store_.Make(Kind::kBound, 0));
  const Term doubling = store_.Abstract(Constant(3, {Name(0), Name(0)}), store_.Names(1));
  EXPECT_TRUE(unifies(store_.Tuple(std::array{Variable(5, {always(a)}), Variable(5, {identity})}),
                      store_.Tuple(std::array{Constant(3, {a}), doubling})));
}

}  // namespace
}  // namespace holt::harrop
