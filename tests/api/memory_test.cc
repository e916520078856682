#include <gtest/gtest.h>

#include <memory>
#include <string>
#include <vector>

#include "holt/engine.h"
#include "tests/api/programs.h"

namespace holt::api {
namespace {

using Values = std::vector<std::string>;

TEST(Memory, ThousandsOfEnginesLiveAtOnce) {
  std::vector<std::unique_ptr<Engine>> engines(1500);
  for (auto& engine : engines) {
    engine = std::make_unique<Engine>(Language::kLf);
    ASSERT_TRUE(engine->LoadText("p : type. c : p.").ok());
  }
  for (const auto& engine : engines) ASSERT_EQ(Answers(*engine, "p"), Values{"yes"});
}

TEST(Memory, AnEnginesLimitIsItsOwn) {
  Engine small(Language::kLambdaProlog);
  Engine large(Language::kLambdaProlog);
  const char* program = R"(
    pred pile o:list int.  pile L :- pile [1|L], fail.
    :tabled pred climb o:int.  climb N :- M is N + 1, climb M.
    :tabled pred nat o:int.  nat 0.  nat N :- nat M, N is M + 1.
    pred count o:int, o:int.  count N N.  count N K :- M is N + 1, count M K.
    pred len o:int.  len N :- std.iota 600000 L, std.length L N.)";
  ASSERT_TRUE(small.LoadText(program).ok());
  ASSERT_TRUE(large.LoadText(program).ok());
  small.SetLimits({.engine_memory_mib = 12});
  for (const char* runaway :
       {"pile []", "climb 0", "nat _, fail", "std.findall (count 0 _) _", "len N"}) {
    Result<Query> query = small.Ask(runaway);
    ASSERT_TRUE(query.ok()) << runaway;
    const Result<bool> found = query->Next();
    ASSERT_FALSE(found.ok()) << runaway;
    EXPECT_TRUE(found.problem().is_limit());
    EXPECT_EQ(found.problem().message, "the engine's memory limit of 12 MiB was reached");
    EXPECT_EQ(Answers(small, "N is 1 + 1"), Values{"2"}) << runaway;
  }
  EXPECT_EQ(Answers(large, "len N"), Values{"600000"});
}

}  // namespace
}  // namespace holt::api
