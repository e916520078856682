#include "cli/lsp/protocol.h"

#include <gmock/gmock.h>

#include <string>
#include <vector>

namespace holt::cli::lsp {
namespace {

using testing::ElementsAre;

std::vector<std::string> Bodies(std::string_view stream, size_t piece) {
  Framer framer;
  std::vector<std::string> bodies;
  for (size_t at = 0; at < stream.size(); at += piece) {
    framer.Add(stream.substr(at, piece));
    while (const auto body = framer.Next()) bodies.push_back(*body);
  }
  return bodies;
}

TEST(LspFramer, FindsMessagesHoweverTheyArriveAndWhateverIsBetween) {
  const std::string stream =
      Framed("one") + "Content-Type: x\r\ncontent-length:3\r\nOther: y\r\n\r\ntwo" +
      "junk\r\n\r\nContent-Length: -1\r\n\r\nContent-Length: 99999999999\r\n\r\n" +
      "Content-Length: 5\n\nthree" + Framed("") + "Content-Length: 1" + std::string(5000, ' ') +
      Framed("four");
  for (const size_t piece : {1, 2, 7, 16, 100000}) {
    EXPECT_THAT(Bodies(stream, piece), ElementsAre("one", "two", "three", "", "four")) << piece;
  }
}

TEST(LspMessage, TellsWhatIsNoMessage) {
  EXPECT_EQ(ParseMessage("{").fault, Failure::kParse);
  EXPECT_EQ(ParseMessage("").fault, Failure::kParse);
  EXPECT_EQ(ParseMessage("[1]").fault, Failure::kInvalidRequest);
  EXPECT_EQ(ParseMessage(R"({"id":[],"method":"m"})").fault, Failure::kInvalidRequest);
  EXPECT_EQ(ParseMessage(R"({"id":1,"result":null})").fault, std::nullopt);
  EXPECT_EQ(ParseMessage(std::string(100000, '[') + std::string(100000, ']')).fault,
            Failure::kInvalidRequest);
  const Message odd = ParseMessage(
      R"({"id":"a\"","method":"m","params":{"textDocument":3,"position":{"line":-1,"character":0}}})");
  EXPECT_EQ(odd.id, R"("a\"")");
  EXPECT_FALSE(odd.range.has_value());
}

TEST(LspMessage, KeepsATextThatHasBrokenCharacters) {
  const Message message =
      ParseMessage(R"({"method":"m","params":{"textDocument":{"text":"\ud83d\ude00 \ud83d \\ud83d )"
                   "\xff\"}}}");
  EXPECT_EQ(message.text, "😀 \xef\xbf\xbd \\ud83d \xef\xbf\xbd");
}

TEST(LspText, PositionsCountUtf16) {
  const Lines lines("a\né😀b\n");
  EXPECT_EQ(lines.OffsetOf({1, 3}), 8);
  EXPECT_EQ(lines.OffsetOf({1, 2}), 4);
  EXPECT_EQ(lines.OffsetOf({1, 99}), 9);
  EXPECT_EQ(lines.OffsetOf({99, 0}), 10);
  EXPECT_EQ(lines.PlaceOf({1, 3}).column, 3);
  const Range range = lines.RangeOf({.line = 2, .column = 3, .end_line = 2, .end_column = 4});
  EXPECT_EQ(range.start, (Position{1, 3}));
  EXPECT_EQ(range.end, (Position{1, 4}));
  EXPECT_EQ(Normalised("\xef\xbb\xbfx\r\ny\rz"), " x\ny\nz");
}

TEST(LspText, UrisNameFilesOfThisMachine) {
  EXPECT_EQ(UriOfPath("/a b/é%.elf"), "file:///a%20b/%C3%A9%25.elf");
  EXPECT_EQ(PathOfUri("file:///a%20b/%c3%A9%25%.elf"), "/a b/é%%.elf");
  EXPECT_EQ(PathOfUri("file:/a"), "/a");
  EXPECT_EQ(PathOfUri("file://other/a"), std::nullopt);
  EXPECT_EQ(PathOfUri("file:///a%00"), std::nullopt);
  EXPECT_EQ(PathOfUri("untitled:1"), std::nullopt);
}

}  // namespace
}  // namespace holt::cli::lsp
