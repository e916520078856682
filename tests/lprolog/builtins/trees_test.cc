#include <gtest/gtest.h>

#include <map>
#include <random>
#include <string>

#include "absl/strings/str_cat.h"
#include "tests/lprolog/workbench.h"

namespace holt::lprolog {
namespace {

constexpr std::string_view kMaps = R"(
  func step pair K int, std.map K int -> std.map K int.
  step (pr K V) M M1 :- if (V < 0) (std.map.remove K M M1) (std.map.add K V M M1).
  func map list (pair K int) -> std.map K int.
  map Steps M :- std.fold Steps {std.map.make cmp_term} step M.
  func set list E -> std.set E.
  set L S :- std.fold L {std.set.make cmp_term} std.set.add S.

  func height std.private.tree K V -> int.
  height std.private.tip 0.
  height (std.private.branch _ _ L _ _ R) H :- H is max {height L} {height R} + 1.
  func shallow std.map K V.
  shallow (std.private.ordered _ Tree) :- {height Tree} < 40.

  pred with-names i:int, i:list A, i:(pred i:list A).
  with-names 0 Names P :- !, P Names.
  with-names N Names P :- pi x\ with-names {calc (N - 1)} [x|Names] P.

  func by-size int, int -> cmp.
  by-size X Y C :- cmp_term {calc (abs X)} {calc (abs Y)} C.

  :tabled pred subset o:std.int.set.
  subset S :- std.int.set.empty S.
  subset S :- subset T, std.mem [1, 2, 3, 4, 5] X, (std.int.set.add X T S ; std.int.set.remove X T S).)";

// Every third key holds a name, and such keys tie.
TEST(Trees, AnyHistoryGivesTheTermThatItsContentsDo) {
  Workbench bench;
  bench.Load(kMaps);
  for (unsigned seed = 0; seed < 20; ++seed) {
    std::mt19937 random(seed);
    const auto write = [&](std::string& list, int key, int value) {
      const bool named = seed % 2 == 1 && key % 3 == 0;
      const std::string part = named ? std::string("some ") + "abcdefgh"[key % 8] : "none";
      list += std::string(list.empty() ? "" : ", ") + "pr (pr " +
              std::to_string(named ? key / 24 : key + 10) + " (" + part + ")) " +
              std::to_string(value);
    };
    std::map<int, int> expected;
    std::string steps;
    for (int i = 0; i < 300; ++i) {
      const int key = static_cast<int>(random() % 100);
      const int value = random() % 3 == 0 ? -1 : i;
      write(steps, key, value);
      expected[key] = value;
      if (value < 0) expected.erase(key);
    }
    std::string bindings;
    for (const auto& [key, value] : expected) write(bindings, key, value);
    std::string goal = absl::StrCat(
        "pi a b c d e f g h\\ sigma M L\\ L = [", bindings, "], map [", steps,
        "] M, M == {map L}, M == {std.map.filter M (_\\ _\\ true)}, std.map.cardinal M ",
        expected.size());
    if (seed % 2 == 0) goal += ", std.map.bindings M L";
    EXPECT_EQ(bench.Ask(goal), "yes") << seed;
  }
}

TEST(Trees, StayShallow) {
  ExpectAnswers(
      kMaps,
      {
          {"shallow {set {std.iota 5000}}", "yes"},
          {"shallow {set {std.map {std.iota 2000} (n\\ s\\ s is int_to_string n)}}", "yes"},
          {"with-names 1000 [] (l\\ sigma S\\ set l S, shallow S, shallow {set {std.rev l}}, "
           "std.set.elements {std.fold {std.drop 1 l} S std.set.remove} {std.take 1 l})",
           "yes"},
      });
}

TEST(Trees, EqualContentsAreOneValue) {
  ExpectAnswers(kMaps,
                {
                    {"std.length {std.findall (subset _)} N", "N = 32"},
                    {R"({set ["a", "b", "c"]} = {set ["c", "a", "b", "a"]})", "yes"},
                    {"{set [{set [1, 2]}, {set [2, 1]}]} = {set [{set [1, 2]}]}", "yes"},
                    {"{set [(x\\ y\\ x), (x\\ y\\ y)]} = {set [(x\\ y\\ y), (x\\ y\\ x)]}", "yes"},
                    {"{std.set.union {set [1, 4]} {set [2, 3]}} = {std.set.diff {set [5, 4, 3, 2, "
                     "1]} {set [5]}}",
                     "yes"},
                    {"{set [1, 2]} = {set [1, 3]}", "no"},
                });
}

TEST(Trees, KeysThatAUsersOrderEquates) {
  ExpectAnswers(kMaps,
                {
                    {"std.set.elements {std.fold [1, 2, -1] {std.set.make by-size} std.set.add} L",
                     "L = [1, 2]"},
                    {"sigma E M\\ std.map.make by-size E, std.fold [pr 1 1, pr 2 2, pr 3 3, pr -2 "
                     "4] E step M, "
                     "std.fold [pr -2 4, pr 3 3, pr 1 1] E step M, std.map.bindings M L",
                     "L = [pr 1 1, pr -2 4, pr 3 3]"},
                    {"std.map.find 1 {std.map.add 1 X {std.map.make cmp_term}} 2", "X = 2"},
                });
}

TEST(Trees, PrintAsTheirContents) {
  ExpectAnswers(kMaps, {
                           {"term_to_string {set [2, 1]} S", R"(S = "{{ 1; 2;  }}")"},
                           {R"(term_to_string {map [pr "a" 1]} S)", R"(S = "{{ a -> 1;  }}")"},
                           {"std.private.tree.erase [eq] {std.unsafe-cast 1} _",
                            "error: expected a set or a map"},
                       });
}

}  // namespace
}  // namespace holt::lprolog
