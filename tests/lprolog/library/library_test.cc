#include <gtest/gtest.h>

#include <string>

#include "tests/lprolog/workbench.h"

namespace holt::lprolog {
namespace {

TEST(Library, EveryEntryPassesBothCheckersWithoutAWarning) {
  Workbench bench;
  const std::vector<std::string> names = bench.language().Names();
  EXPECT_GT(names.size(), 200);
  for (const std::string& name : names) EXPECT_TRUE(bench.language().Find(name)) << name;
  bench.Load("");
  EXPECT_EQ(bench.Ask("true"), "yes");
  EXPECT_GT(bench.program().clause_count(), 150);
  EXPECT_TRUE(bench.warnings().empty());
}

TEST(Library, OnlyWhatIsMentionedIsLoaded) {
  Workbench bench;
  bench.Load("main :- std.append [1] [2] _.");
  EXPECT_EQ(bench.Ask("main"), "yes");
  EXPECT_EQ(bench.program().clause_count(), 3);
}

TEST(Library, ListsAndControl) {
  ExpectAnswers(
      R"(
    func add int, int -> int.  add X Y Z :- Z is X + Y.
    func small int -> diagnostic.  small X ok :- X < 3, !.  small _ (error "large").)",
      {
          {"std.length {std.append {std.iota 3} {std.list.make 2 7}} N", "N = 5"},
          {"std.appendR X _ [1]", "X = [] | X = [1]"},
          {"std.rev {std.flatten [[1], [], [2, 3]]} L", "L = [3, 2, 1]"},
          {"std.intersperse 0 [1, 2, 3] L", "L = [1, 0, 2, 0, 3]"},
          {"std.last [1, 2] X, std.nth 1 [4, 5, 6] Y", "X = 2, Y = 5"},
          {"std.last [1, 2] 1", "no"},
          {"std.intersperse 0 [1] [1, 0]", "no"},
          {"std.exists2 [1, 5, 2] [2, 2, 3] (<)", "yes | yes"},
          {"std.forall-ok [1] (_\\ _\\ true) D", "D = ok"},
          {"std.forall-ok _ small _ ; std.forall-ok [1] small (error _)", "no"},
          {"std.map-ok [1, 5, 2] (x\\ y\\ d\\ y = x, small x d) L D",
           R"(L = [1, 5 | X0], D = error "large")"},
          {"std.nth 2 [1] _", "error: nth: the list is too short"},
          {"std.take 1 [1, 2, 3] A, std.drop 1 [1, 2, 3] B", "A = [1], B = [2, 3]"},
          {"std.take-last 1 [1, 2, 3] A, std.drop-last 1 [1, 2, 3] B", "A = [3], B = [1, 2]"},
          {"std.unzip {std.zip [1, 2] [tt, ff]} A B", "A = [1, 2], B = [tt, ff]"},
          {"std.zip [1] [] _", "error: zip"},
          {"std.mem [1, 2] X", "X = 1 | X = 2"},
          {"std.lookup [pr 1 2, pr 1 3] 1 X, std.lookup! [pr 1 2, pr 1 3] 1 Y",
           "X = 2, Y = 2 | X = 3, Y = 2"},
          {"std.mem! [1, 1] 1, std.exists! [1, 2] ((<) 0), std.exists2 [1] [2] (<)", "yes"},
          {"std.forall2 [1] [2] (<), std.forall-ok [1, 5, 2] small D", R"(D = error "large")"},
          {"std.partition [1, 5, 2] ((>) 3) A B, std.filter A ((<) 1) C",
           "A = [1, 2], B = [5], C = [2]"},
          {"std.map [[1, 2]] std.mem L", "L = [1] | L = [2]"},
          {"std.map-i [5, 5] add A, std.list.init 2 (add 1) B", "A = [5, 6], B = [1, 2]"},
          {"std.map-filter [[], [1, 2]] std.mem L", "L = [1]"},
          {"std.map2-filter [1, 2] [1, 3] (x\\ y\\ z\\ x < y, z = y) L", "L = [3]"},
          {"std.map-ok [1] (x\\ y\\ d\\ y = x, small x d) L D", "L = [1], D = ok"},
          {"std.fold-right [1, 2] [] (x\\ a\\ r\\ r = [x|a]) L", "L = [1, 2]"},
          {"std.fold-map [1, 2] 0 (x\\ a\\ y\\ b\\ y = a, add x a b) L S", "L = [0, 1], S = 3"},
          {"std.omap (some 1) (add 1) X, std.max 1 2 Y, std.flip (<) 2 1", "X = some 2, Y = 2"},
          {"std.do! [std.mem [1, 2] X, X = 2]", "no"},
          {"std.do-ok! D [small 1, small 4, small _]", R"(D = error "large")"},
          {"std.assert! (1 = 2) \"no\"", "error: no : 1 = 2"},
          {"std.assert-ok! (small 4) \"size\"", "error: size : large"},
          {"std.ignore-failure! fail, if2 fail fail true (X = 1) fail", "X = 1"},
      });
}

TEST(Library, SetsAndMaps) {
  ExpectAnswers(
      R"(
    shorten std.int.set.{ empty, add, elements, union, inter, diff }.
    func set list int -> std.int.set.  set L S :- std.fold L {empty} add S.
    func combine (func std.int.set, std.int.set -> std.int.set) -> list int.
    combine F L :- elements {F {set [3, 1, 2]} {set [2, 4]}} L.
    func table -> std.string.map int.
    table M :- std.string.map.add "b" 2 {std.string.map.add "a" 1 {std.string.map.empty}} M.
    func down int, int -> cmp.  down X Y C :- cmp_term Y X C.)",
      {
          {"combine std.set.union A, combine std.set.inter B, combine std.set.diff C",
           "A = [1, 2, 3, 4], B = [2], C = [1, 3]"},
          {"std.set.min {set [2, 1, 3]} A, std.set.max {set [2, 1, 3]} B", "A = 1, B = 3"},
          {"std.set.equal {set [1, 2]} {set [2, 1]}, not (std.set.subset {set [1]} {set []})",
           "yes"},
          {"std.set.elements {std.set.map {set [1, 2, 3]} (x\\ y\\ y is x mod 2)} L", "L = [0, 1]"},
          {"std.set.elements {std.fold [1, 2] {std.set.make down} std.set.add} L", "L = [2, 1]"},
          {"std.map.bindings {std.map.filter {table} (_\\ v\\ v > 1)} L", R"(L = [pr "b" 2])"},
          {R"(std.map.find "b" {std.map.map {table} (k\ _\ r\ r = k)} V)", R"(V = "b")"},
          {"std.map.fold {table} \"\" (k\\ _\\ a\\ r\\ r is a ^ k) S", R"(S = "ab")"},
      });
}

}  // namespace
}  // namespace holt::lprolog
