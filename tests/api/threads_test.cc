// Uses only the public headers, so that tests/embedding can build it under ThreadSanitizer.
#include <gtest/gtest.h>

#include <atomic>
#include <string>
#include <thread>
#include <vector>

#include "holt/engine.h"
#include "programs.h"

namespace holt::api {
namespace {

using Strings = std::vector<std::string>;

void UseBothLanguages() {
  for (int round = 0; round < 3; ++round) {
    Engine lf(Language::kLf);
    ASSERT_TRUE(lf.LoadText(kGraph).ok());
    EXPECT_EQ(Answers(lf, "D : reach a X"), (Strings{"a", "b", "c", "d"}));
    EXPECT_EQ(Answers(lf, "reach a edge"), Strings{"type"});

    Engine prolog(Language::kLambdaProlog);
    ASSERT_TRUE(prolog
                    .LoadText(R"(:tabled pred small o:int.
                                   small N :- small M, M < 3, N is M + 1.
                                   small 1.)")
                    .ok());
    EXPECT_EQ(Answers(prolog, "small N"), (Strings{"1", "2", "3"}));
    EXPECT_EQ(Answers(prolog, "std.length [1, 2] N"), Strings{"2"});
  }
}

TEST(Threads, EnginesShareNothing) {
  std::vector<std::thread> threads(4);
  for (std::thread& thread : threads) thread = std::thread(UseBothLanguages);
  for (std::thread& thread : threads) thread.join();
}

TEST(Threads, AnotherThreadCancelsASearchAndTakesOverTheEngine) {
  std::atomic<bool> searching = false;
  Engine engine(Language::kLf, {.progress = [&](const Statistics& statistics) {
                  if (statistics.steps > 0) searching = true;
                }});
  ASSERT_TRUE(engine.LoadText(kRunaways).ok());
  std::thread worker([&] { EXPECT_EQ(Answers(engine, "spin"), Strings{"limit"}); });
  while (!searching) std::this_thread::yield();
  engine.Cancel();
  worker.join();
  EXPECT_EQ(Answers(engine, "even z"), Strings{"yes"});
}

}  // namespace
}  // namespace holt::api
