#include <gtest/gtest.h>

#include <string>

#include "tests/cli/run_holt.h"

namespace holt::cli {
namespace {

TEST(Console, ALongLineKeepsItsCharactersWhole) {
  const Workspace workspace;
  workspace.Write("one.grammar", "text S --> string S.");
  std::string letters;
  for (int i = 0; i < 50'000; ++i) letters += "𝔸";
  for (const char* padding : {"", "a", "aa", "aaa"}) {
    const std::string line = std::string("\"").append(padding).append(letters).append("\"\n");
    EXPECT_TRUE(workspace.Holt({"parse", "one.grammar"}, line).out == line);
  }
}

}  // namespace
}  // namespace holt::cli
