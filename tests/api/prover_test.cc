#include "holt/prover.h"

#include <gtest/gtest.h>

#include <thread>

namespace holt::api {
namespace {

TEST(Prover, KeepsItsCalculusWhenAnotherIsRefused) {
  Prover prover;
  const Status loaded = prover.LoadCalculusText("o : type.", "empty.elf");
  ASSERT_FALSE(loaded.ok());
  EXPECT_EQ(loaded.problem().message, "empty.elf is not a calculus: it does not declare `proves`");
  const auto verdict = prover.ProveText("fof(a, axiom, ~ ~ p). fof(g, conjecture, p).");
  ASSERT_TRUE(verdict.ok());
  ASSERT_EQ(verdict->countermodel.size(), 2);
  EXPECT_EQ(verdict->countermodel[1].atoms, std::vector<std::string>{"p"});
}

TEST(Prover, IsCancelledOnce) {
  Prover prover;
  prover.Cancel();
  const auto cancelled = prover.ProveFormula("p => p");
  EXPECT_TRUE(!cancelled.ok() && cancelled.problem().is_limit());
  EXPECT_TRUE(prover.ProveFormula("p => p").ok());
}

TEST(Prover, RunsBesideAnother) {
  const auto decide = [](bool classical) {
    const auto verdict = Prover({.classical = classical}).ProveFormula("(p => q) | (q => p)");
    EXPECT_TRUE(verdict.ok() && verdict->is_theorem == classical);
  };
  std::thread other(decide, true);
  decide(false);
  other.join();
}

}  // namespace
}  // namespace holt::api
