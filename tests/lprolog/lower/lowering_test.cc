#include <gtest/gtest.h>

#include "tests/lprolog/preludes.h"
#include "tests/lprolog/workbench.h"

namespace holt::lprolog {
namespace {

TEST(Clauses, MayBeQuantifiedJoinedOrImplications) {
  ExpectAnswers("pred p o:int.  pi x\\ p x :- x = 1.  p 2, p 3.  X = 4 => X > 0 => p X.",
                {{"p X", "X = 1 | X = 2 | X = 3 | X = 4"}});
}

TEST(Wildcards, AreFreshInEachCallOfAPassedPredicate) {
  ExpectAnswers(kTerms, {
                            {"std.forall [1, 2] (x\\ succ x _)", "yes"},
                            {"std.forall [1, 2] ((=) _)", "yes"},
                            {"std.findall (n _) L", "L = [n 1, n 2, n 3]"},
                            {"pi x\\ std.findall (n _) L", "L = [n 1, n 2, n 3]"},
                            {"std.do! [pi x\\ _ = x]", "yes"},
                            {"(h X :- succ X _) => (h 1, h 2)", "no"},
                            {"(pi x\\ h x :- succ x _) => (h 1, h 2)", "yes"},
                        });
}

TEST(Spilling, RunsTheCallBeforeTheNearestGoal) {
  ExpectAnswers(std::string(kTerms) + R"(
    func both int -> int, int.  both X X Y :- succ X Y.
    func copy tm -> tm.  copy X X.)",
                {{"X = {succ {succ 1}}", "X = 3"},
                 {"X = pr {both 1}", "X = pr 1 2"},
                 {"X = {h 5 => h}", "X = 5"},
                 {"X = {Y = 1, succ Y}", "Y = 1, X = 2"},
                 {"X = lam x\\ {copy (app x x)}", "X = lam c0 \\ app c0 c0"},
                 {"std.map [1, 2] (x\\ y\\ y = {succ x}) L", "L = [2, 3]"},
                 {"std.do! [X = 1, Y = {succ X}]", "X = 1, Y = 2"},
                 {"fail, X = {succ _} ; true", "X = X0"},
                 {"{std.map [1, 2] (x\\ r\\ r = h x)} => h X", "X = 1 | X = 2"}});
}

TEST(Grafting, PlacesReplacesAndRemovesClauses) {
  ExpectAnswers(R"(
    pred p o:int.
    :name "a" p 1.  :name "b" p 2.  :name "c" p 3.
    :before "a" p 4.  :after "a" p 5.  :replace "b" p 6.  :remove "c" p _.  :after "c" p 7.
    :before "default-fatal-error" std.fatal-error _ :- !, fail.)",
                {{"p X", "X = 4 | X = 1 | X = 5 | X = 6 | X = 7"}, {"std.last [] _", "no"}});
}

}  // namespace
}  // namespace holt::lprolog
