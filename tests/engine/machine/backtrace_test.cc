#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "support/diagnostic.h"
#include "tests/logic.h"

namespace holt {
namespace {

using testing::ElementsAre;

// The goal, and then each call as `clause:predicate:occurrence`.
std::vector<std::string> BacktraceOf(const std::string& program, const std::string& goal) {
  Logic logic(program);
  const Builtin refuses_b = [](const BuiltinCall& call) {
    const SymbolTable& symbols = *static_cast<SymbolTable*>(call.data);
    if (symbols.name(Dereference(call.arguments[0]).symbol()) != "b") return true;
    throw Error(ErrorCode::kRuntime, "refused");
  };
  logic.program.DefineBuiltin(logic.notation.Name("try"), {refuses_b}, &logic.program.symbols());
  std::vector<std::string> lines;
  logic.program.SetLocator([&](const Backtrace& backtrace) {
    lines.push_back(logic.notation.Show(backtrace.goal));
    for (const WrittenCall& call : backtrace.calls) {
      lines.push_back((call.clause ? std::to_string(Number(*call.clause)) : "query") + ":" +
                      std::string(logic.program.symbols().name(call.predicate)) + ":" +
                      std::to_string(call.occurrence));
    }
    return Place{"found"};
  });
  try {
    logic.Ask(goal);
  } catch (const Error& error) {
    EXPECT_EQ(error.diagnostic().place.file, "found");
  }
  return lines;
}

TEST(BacktraceTest, AnErrorNamesItsGoalAndTheCallsThatWait) {
  EXPECT_THAT(BacktraceOf("q. p X :- try a, (try c, fail ; not (q, fail), if q (try X) (try d)).",
                          "p a, p b, q"),
              ElementsAre("try b", "1:try:2", "query:p:1"));
}

TEST(BacktraceTest, AGoalThatWasDataHasOnlyItsCallers) {
  EXPECT_THAT(BacktraceOf("q. call G :- G, q.", "call (try b), q"),
              ElementsAre("try b", "1:_:0", "query:call:0"));
}

}  // namespace
}  // namespace holt
