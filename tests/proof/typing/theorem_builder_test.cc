#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "tests/proof/lf_world.h"

namespace holt {
namespace {

struct Case {
  const char* about;
  const char* program;
  const char* goal;
  const char* statement;
  size_t lemmas;  // When all are shared that can be.
};

TEST(TheoremBuilder, StatesWhatWasProved) {
  const std::vector<Case> cases = {
      {"an open answer", "c : two (s N).", "two X", "{X1:nat} two (s X1)", 1},
      {"a variable of the query", "c : two N.", "two Y", "{Y:nat} two Y", 1},
      {"a variable that only the proof has", "c : any E -> goal.", "goal", "{X1:empty} goal", 0},
      {"such a variable under a parameter", "c : any E -> goal.", "{x:nat} goal",
       "{X1:nat -> empty} nat -> goal", 0},
      {"such variables in lemmas are merged", "c : any E -> two z.  d : two z -> two z -> goal.",
       "goal", "{X1:empty} goal", 1},
      {"a dependent variable", "ok : vec N -> type.  i : ok V.  c : ok (V : vec N) -> two N.",
       "two X", "{X:nat} {X1:vec X} two X", 1},
      {"parameters of dependent types",
       "ok : vec N -> type.  %tabled ok.  c : ok V.  d : ({n} {v:vec n} ok v) -> goal.", "goal",
       "goal", 1},
      {"an outer assumption", "c : two z -> two (s z).", "two z -> two (s z)", "two z -> two (s z)",
       2},
      {"an open assumption", "c : two (s N) -> two z.", "two (s X) -> two z",
       "{X:nat} two (s X) -> two z", 2},
      {"an assumption with a binder", "", "({x:nat} two x) -> two z", "({x:nat} two x) -> two z",
       1},
      {"a variable outside the pattern fragment", "c : two N.", "two (F z)",
       "{F:nat -> nat} two (F z)", 0},
      {"a wrong guess at a binder's type", "", "({f:nat -> nat} two z) -> two z",
       "{X1:nat -> nat} ((nat -> nat) -> two z) -> two z", 0},
      {"an equation that a later goal solves",
       "at : (nat -> nat) -> nat -> type.  %tabled at.  c : at F (F z).  is : (nat -> nat) -> type."
       "d : is s.  e : goal <- at F (s z) <- is F.",
       "goal", "goal", 0},
      {"a defined object", "one = s z.  c : two one.", "two (s z)", "two (s z)", 1},
      {"a defined family", "both = [n] two n.  c : both z.", "both z", "both z", 0},
  };
  for (const Case& each : cases) {
    SCOPED_TRACE(each.about);
    LfWorld world(kPrelude + std::string(each.program));
    std::string statement;
    world.Solve(each.goal, {}, 1, [&](const Solution& solution, const Witness& witness) {
      for (const Sharing sharing : {Sharing::kNone, Sharing::kRepeated, Sharing::kAll}) {
        const CheckedProof proof =
            world.checker().Check(world.query(), witness, &solution, sharing);
        EXPECT_TRUE(proof.solution.constraints.empty());
        statement = world.checker().Statement(world.query(), proof);
        if (sharing != Sharing::kAll) continue;
        EXPECT_EQ(proof.lemmas.size(), each.lemmas);
      }
    });
    EXPECT_EQ(statement, each.statement);
  }
}

}  // namespace
}  // namespace holt
