#include <gtest/gtest.h>

#include <memory>
#include <string>

#include "table/search.h"
#include "tests/lprolog/workbench.h"

namespace holt::lprolog {
namespace {

// The error of `main` must be placed where `^^` is, in the program or else in the query.
void ExpectPlace(std::string program, std::string query = "main") {
  SCOPED_TRACE(program + " ?- " + query);
  const bool in_query = query.find("^^") != query.npos;
  std::string& marked = in_query ? query : program;
  const size_t mark = marked.find("^^");
  marked.erase(mark, 2);
  Workbench bench;
  bench.Load(program);
  try {
    const std::unique_ptr<Query> goal = bench.language().ReadQuery(SourceFile("goal", query));
    Search search(bench.program(), goal->plan().goal, {});
    while (search.Next()) {
    }
    ADD_FAILURE() << "no error";
  } catch (const Error& error) {
    EXPECT_EQ(error.diagnostic().code, ErrorCode::kRuntime);
    EXPECT_EQ(error.diagnostic().place.file, in_query ? "goal" : "test.elpi");
    EXPECT_EQ(error.diagnostic().place.column, mark + 1);
  }
}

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

TEST(Locator, AWrittenGoalHasItsOwnPlace) {
  ExpectPlace("main :- A is 1, B is 0, _ is B div A, ^^_ is A div B, _ is A div B.");
  ExpectPlace("main :- p 1, p 0. p 1 :- !, _ is 1 div 1. p X :- ^^_ is 1 div X.");
  ExpectPlace(
      "main :- X = 0, (fail, _ is 1 div X ; if (not (X > 0)) ^^(_ is 1 div X) (_ is 1 div X)).");
  ExpectPlace("main :- pi x\\ (p :- _ is 1 div 0) => sigma Y\\ [Y is 0, ^^_ is 1 div Y].");
  ExpectPlace("main :- print {calc 1} {^^calc (1 div 0)}.");
  ExpectPlace("main :- print 1, ^^halt \"stop\".");
  ExpectPlace(":tabled pred p o:int. p 1. p Y :- p X, ^^Y is X div 0. main :- p _.");
  ExpectPlace("", "X is 1, ^^Y is X div 0");
}

TEST(Locator, AGoalThatWasDataIsFoundWhereItIsWritten) {
  ExpectPlace("main :- std.do! [A is 1, B is A - 1, ^^_ is A div B, _ is A mod B].");
  ExpectPlace("main :- std.forall [1, 0] (x\\ ^^_ is 1 div x), std.do! [_ is 1 div 0].");
  ExpectPlace("main :- std.map [1 div 0] ^^calc _.");
  ExpectPlace("main :- (pi x\\ p x :- ^^_ is 1 div x) => p 0. pred p i:int.");
  ExpectPlace("main :- std.findall (std.mem [0] X, ^^_ is 1 div X) _.");
  ExpectPlace("main :- p 0, std.do! [_ is _ div _]. p X :- std.once (true, ^^_ is 1 div X).");
  ExpectPlace("run G :- G, true. make [^^_ is 1 div 0]. main :- make [G], run G.");
  ExpectPlace("", "std.do! [true, ^^X is 1 div 0]");
}

TEST(Locator, AnErrorInTheLibraryIsPlacedAtTheUsersCall) {
  ExpectPlace("main :- std.nth 0 [1] _, ^^std.nth 3 [1] _, std.nth 3 [1] _.");
  ExpectPlace("main :- p [1], true. p L :- std.length L N, ^^std.nth N L _.");
  ExpectPlace("main :- p 2. p 1 :- std.last [] _. p 2 :- ^^std.take 1 [] _.");
  ExpectPlace("main :- p 2. p 1 :- std.assert! fail \"one\". p 2 :- ^^std.assert! fail \"two\".");
  ExpectPlace("main :- std.do! [true, ^^std.nth 3 [1] _], print 1.");
  ExpectPlace("main :- ^^std.iota _ _, print 1.");
  ExpectPlace("", "true, ^^std.last [] X");
}

}  // namespace
}  // namespace holt::lprolog
