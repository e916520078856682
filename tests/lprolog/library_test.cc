// The built-ins and the standard library.
#include <gtest/gtest.h>

#include <map>
#include <random>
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

TEST(Builtins, Arithmetic) {
  ExpectAnswers(
      "",
      {
          {"X is 7 div -2, Y is -7 mod 2, Z is 2 + 3 * 4 - ~ 1", "X = -3, Y = -1, Z = 15"},
          {"X is 9223372036854775806 + 1, Y is X - X", "X = 9223372036854775807, Y = 0"},
          {"X is 1152921504606846975 + 1, X = 1152921504606846976, X > 1",
           "X = 1152921504606846976"},
          {"X is 9223372036854775807 + 1", "error: integer overflow"},
          {"X is 4294967296 * 4294967296", "error: integer overflow"},
          {"X is -9223372036854775808 div -1", "error: integer overflow"},
          {"X is abs -9223372036854775808", "error: integer overflow"},
          {"X is floor 1.0e19", "error: integer overflow"},
          {"X is string_to_int \"99999999999999999999\"", "error: integer overflow"},
          {"X is -9223372036854775808 mod -1", "X = 0"},
          {"X is 1 mod 0", "error: division by zero"},
          {"X is Y + 1", "error: expected an expression to evaluate, found an unbound variable"},
          {"X is sqrt (int_to_real 9) / 2.0 + min 1.0 2.0", "X = 2.5"},
          {"X is floor -1.5, Y is ceil -1.5, Z is truncate -1.5", "X = -2, Y = -1, Z = -1"},
          {R"(X is substring "hello" 1 2 ^ int_to_string (size "abc") ^ chr (rhc "a" + 1))",
           R"(X = "el3b")"},
          {R"(X is substring "hello" 4 2)", "error: 'substring' reaches outside"},
          {"X is real_to_string 2.0", R"(X = "2.")"},
          {R"(1 + 1 < 3, 2 >= 2, 1.5 =< 2.5, "a" s< "b", not (2 > 2), calc (1 + 1) 2)", "yes"},
          {"X is 0.0 / 0.0, (X < 1.0 ; X >= 1.0)", "no"},
          {"pi x y\\ x < y, not (y < x)", "yes"},
      });
}

TEST(Builtins, Terms) {
  ExpectAnswers(
      "kind t type. type a, b t. type f t -> t -> t.",
      {
          {"var _, not (var a), sigma F\\ pi x\\ var (F x) F [x]", "yes"},
          {"pi x\\ sigma X H\\ var X H [x], X == H x", "yes"},
          {"pi g x\\ name (g x) g [x], not (name a), sigma T\\ name T g [x], T == g x", "yes"},
          {"constant (f a b) H L, not (constant 1)", "H = f, L = [a, b]"},
          {"pi x y\\ names [x, y], distinct_names [x, y], not (distinct_names [x, x])", "yes"},
          {"pi x y\\ sigma X\\ prune X [x], not (X = y), X = x", "yes"},
          {"pi x\\ sigma X\\ closed_term X, not (X = x)", "yes"},
          {"pi x\\ occurs x (f a x), not (occurs x (f a b)), occurs b (f a b)", "yes"},
          {"X = a, ground_term (f X b), not (ground_term (f X _))", "X = a"},
          {"not (X == Y), X = Y, X == Y, same_var X Y", "X = X0, Y = X0"},
          {"pattern_match (f a b) (f X _), not (pattern_match _ a)", "X = a"},
          {"cmp_term [1, 2] [1, 10] A, cmp_term (f b a) (f a b) B, cmp_term (x\\ x) (y\\ y) C",
           "A = lt, B = gt, C = eq"},
          {R"(cmp_term [] [1] lt, cmp_term -2.0 -1.0 lt, cmp_term "b" "a" gt)", "yes"},
          {"cmp_term (f a _) (f a b) _", "error: expected a ground term"},
          {R"(primitive? 1.5 "float", not (is_cdata a _))", "yes"},
          {"std.unsafe-cast (is) G, G", "error: a built-in predicate of 2 arguments"},
      });
}

TEST(Builtins, TextAndState) {
  ExpectAnswers(
      "",
      {
          {R"(term_to_string [pr "a" 1.5] S)", R"(S = "[pr a 1.500000]")"},
          {R"(std.string.concat "-" ["a", "b"] S)", R"(S = "a-b")"},
          {R"(halt "bad" 1)", "error: bad 1"},
          {R"(rex.match "a+\\(b\\|c\\)*$" "aabcb", not (rex.match "b" "ab"))", "yes"},
          {R"x(rex.replace "\\([a-z]+\\)=\\([^ ]*\\)" "\\2:\\1" "x=1 yy=22" S)x",
           R"(S = "1:x 22:yy")"},
          {R"(rex.replace "x*" "-" "ab" S)", R"(S = "-a-b-")"},
          {R"(rex.split ", ?" ",a, b,,c," L)", R"(L = ["a", "b", "", "c"])"},
          {R"(rex.match "\\(a*\\)*b" "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa")", "no"},
          {R"(rex.match "[a" "")", "error: a regular expression has '['"},
          {"sigma A B\\ new_int A, new_int B, A < B", "yes"},
          {"sigma R\\ random.init 1, random.int 9 R, random.init 1, random.int 9 R, R < 9", "yes"},
          {"sigma S X\\ new_safe S, (std.mem [1, 2] X, stash_in_safe S X, fail ; open_safe S L)",
           "L = [1, 2]"},
          {"sigma T\\ std.time true T, T >= 0.0", "yes"},
      });
  Workbench bench;
  bench.Ask(R"(pi x\ print "a b" [x, X] (y\ X), output std_out "c", printterm std_err 1)");
  EXPECT_EQ(bench.output(), "a b [c0, X0] c1 \\ X0\nc1");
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

TEST(Library, MapsAgreeWithStdMapAndStayBalanced) {
  Workbench bench;
  bench.Load(R"(
    func balanced std.private.tree K V -> int.
    balanced std.private.leaf 1.
    balanced (std.private.node W Left _ _ Right) W :-
      balanced Left L, balanced Right R, W is L + R, L =< 3 * R, R =< 3 * L.
    func step pair int int, std.int.map int -> std.int.map int.
    step (pr K V) M M1 :-
      if (V < 0) (std.map.remove K M M1) (std.map.add K V M M1),
      M1 = std.private.map _ Tree, balanced Tree _.)");
  for (unsigned seed = 0; seed < 10; ++seed) {
    std::mt19937 random(seed);
    std::map<int, int> expected;
    const auto write = [](std::string& list, int key, int value) {
      list += (list.empty() ? "pr " : ", pr ") + std::to_string(key) + " " + std::to_string(value);
    };
    std::string steps;
    for (int i = 0; i < 300; ++i) {
      const int key = seed == 0 ? i : static_cast<int>(random() % 100);
      const int value = random() % 3 == 0 ? -1 : i;
      write(steps, key, value);
      expected[key] = value;
      if (value < 0) expected.erase(key);
    }
    std::string bindings;
    for (const auto& [key, value] : expected) write(bindings, key, value);
    EXPECT_EQ(bench.Ask("std.map.bindings {std.fold [" + steps + "] {std.int.map.empty} step} L"),
              "L = [" + bindings + "]");
  }
}

}  // namespace
}  // namespace holt::lprolog
