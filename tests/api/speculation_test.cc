// A generator tries its remaining clauses ahead of time, which nothing may be able to tell.
#include <gtest/gtest.h>

#include <optional>
#include <random>
#include <string>
#include <vector>

#include "holt/engine.h"

namespace holt::api {
namespace {

struct Outcome {
  std::vector<std::string> events;  // Answers, output and any error, in order.
  uint64_t suspensions = 0;
};

Outcome Search(const std::string& program, const std::string& goal, bool speculates,
               size_t most = SIZE_MAX) {
  Outcome outcome;
  Engine engine(Language::kLambdaProlog,
                {.output = [&](std::string_view text) { outcome.events.emplace_back(text); }});
  EXPECT_TRUE(engine.LoadText(program).ok());
  Result<Query> query = engine.Ask(goal, {.reuse = speculates});
  for (size_t count = 0; count < most; ++count) {
    const Result<bool> found = query->Next();
    if (!found.ok()) outcome.events.push_back(found.problem().message);
    if (!found.ok() || !*found) break;
    outcome.events.push_back(query->Read()->bindings.at(0).term);
  }
  outcome.suspensions = query->statistics().suspensions;
  return outcome;
}

// Each call of `f` reads the two below it, and then has these clauses left.
std::string Ladder(const std::vector<std::string>& bodies) {
  std::string text = R"(
    pred down i:int, o:int.  down N M :- N > 0, M is N - 1.
    pred loop.  loop :- loop.
    pred spin i:int.  spin 0 :- !.  spin N :- down N M, spin M.
    :tabled pred f o:int, o:int.
    f N 1 :- down 2 M, N =< M.
    f N R :- down N M, down M K, f M A, f K B, R is (A + B) mod 5.
  )";
  for (const std::string& body : bodies) text += "f N R :- " + body + ".\n";
  return text;
}

TEST(Speculation, ARecursionWhoseOtherClausesFailSuspendsNothing) {
  for (const char* body : {"down N M, M > N, R = 0", "down N M, M > 0, f M A, A = 7, R = 0",
                           "down N _, !, R = 0, fail"}) {
    const Outcome outcome = Search(Ladder({body}), "f 300 R", true);
    const Outcome plain = Search(Ladder({body}), "f 300 R", false);
    EXPECT_EQ(outcome.events, plain.events);
    EXPECT_EQ(outcome.suspensions, 0) << body;
    EXPECT_GT(plain.suspensions, 100) << body;
  }
}

TEST(Speculation, ReachesNoLoopErrorOrEffectBeforeItsTime) {
  for (const char* body : {"loop, R = N", "R is N div 0", "print N, R = 0, fail"}) {
    EXPECT_EQ(Search(Ladder({body}), "f 10 R", true, 1).events, std::vector<std::string>{"4"})
        << body;
  }
}

TEST(Speculation, ChangesNoAnswerNorTheirOrder) {
  const std::vector<std::string> bodies = {"down N M, M > N, R = 0",
                                           "down N M, f M 7, R = 0",
                                           "down N M, f M R, N = 4",
                                           "down N _, !, R = 0, fail",
                                           "N = 3, R = 9",
                                           "N = 5, R is N div 0",
                                           "spin 700, N = 2, R = 8",
                                           "spin 3000, R = N, fail",
                                           "std.mem [1, 2, 3] R, R > N + 1",
                                           "not (down N _), R = 6",
                                           "if (down N 5) (R = 7) fail",
                                           "f N A, A = 9, R = 4",
                                           "std.findall (down N _) L, std.length L R, N = 6"};
  for (unsigned seed = 0; seed < 60; ++seed) {
    std::mt19937 random(seed);
    std::vector<std::string> chosen(1 + random() % 3);
    for (std::string& body : chosen) body = bodies[random() % bodies.size()];
    const std::string program = Ladder(chosen);
    EXPECT_EQ(Search(program, "f 8 R", true).events, Search(program, "f 8 R", false).events)
        << program;
  }
}

}  // namespace
}  // namespace holt::api
