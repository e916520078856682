#include <gtest/gtest.h>

#include <memory>
#include <string>

#include "tests/lprolog/workbench.h"

namespace holt::lprolog {
namespace {

TEST(Locator, CountsCallsAsTheCompilerDoes) {
  Workbench bench;
  bench.Load("main :- (p :- 1 < 2) => p,\nstd.once (2 < 3), (3 < 4 ;\nnot (4 < 5)).");
  const std::unique_ptr<Query> query = bench.language().ReadQuery(SourceFile("goal", "4 < 5"));
  const Term goal = query->plan().goal.formula;
  const auto place = [&](std::vector<WrittenCall> calls) {
    const Place found = bench.program().Locate({goal, std::move(calls)});
    return found.file + ":" + std::to_string(found.line) + ":" + std::to_string(found.column);
  };
  const ClauseId main{static_cast<uint32_t>(bench.program().clause_count() - 1)};
  EXPECT_EQ(place({{main, goal.symbol(), 0}}), "test.elpi:2:20");
  EXPECT_EQ(place({{main, goal.symbol(), 1}}), "test.elpi:3:5");
  EXPECT_EQ(place({{std::nullopt, goal.symbol(), 0}}), "goal:1:1");
}

}  // namespace
}  // namespace holt::lprolog
