#include <gtest/gtest.h>

#include <string>

#include "support/escape.h"
#include "support/suggest.h"

namespace holt {
namespace {

TEST(Escape, Json) {
  std::string out;
  AppendJsonString(out, "a\"\\\n\t\x1b λ \xff \u2028");
  EXPECT_EQ(out, R"("a\"\\\n\u0009\u001b λ ÿ \u2028")");
}

TEST(Escape, Terminal) {
  std::string out;
  AppendTerminalText(out, "\x1b[2J\r\a\u009b\x9b\"\\\tλ\u202e\u202c\n");
  EXPECT_EQ(out, "\\x1b[2J\\x0d\\x07\\x9b\\x9b\"\\\tλ\\u202e\\u202c\n");
}

TEST(Escape, FindsAByteAnywhereInLongText) {
  for (size_t at = 0; at <= 100; ++at) {
    const std::string before(at, 'a');
    const std::string after(100 - at, '"');
    std::string out;
    AppendTerminalText(out, std::string(before).append("\x7f").append(after));
    EXPECT_EQ(out, std::string(before).append("\\x7f").append(after));
  }
}

TEST(Escape, Dot) { EXPECT_EQ(DotString("x\\N \"];\n&lt;\x01"), R"("x\\N \"];\n&amp;lt;\\x01")"); }

TEST(Escape, AbbreviateKeepsWholeCharacters) {
  EXPECT_EQ(Abbreviate("λμν", 2), "λμ...");
  EXPECT_EQ(Abbreviate("λμν", 3), "λμν");
}

std::string Nearest(std::string_view misspelt) {
  NearestName nearest(misspelt);
  for (const char* name : {"plus", "minus", "times", "nat", "x", "cat", "reachable"}) {
    nearest.Offer(name);
  }
  return nearest.best().value_or("");
}

TEST(Suggest, FindsLikelySlipsOnly) {
  EXPECT_EQ(Nearest("pluss"), "plus");
  EXPECT_EQ(Nearest("tiems"), "times");
  EXPECT_EQ(Nearest("reachabel"), "reachable");
  EXPECT_EQ(Nearest("Nat"), "nat");
  EXPECT_EQ(Nearest("X"), "x");
  EXPECT_EQ(Nearest("bat"), "cat");
  EXPECT_EQ(Nearest("y"), "");
  EXPECT_EQ(Nearest("divide"), "");
  EXPECT_EQ(Nearest(std::string(100000, 'a')), "");
}

}  // namespace
}  // namespace holt
