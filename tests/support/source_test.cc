#include "support/source.h"

#include <gtest/gtest.h>

#include <random>
#include <string>

#include "support/utf8.h"

namespace holt {
namespace {

using namespace std::string_literals;

std::string Utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    const char halves[] = {static_cast<char>(unit & 0xff), static_cast<char>(unit >> 8)};
    bytes += {halves[big_endian ? 1 : 0], halves[big_endian ? 0 : 1]};
  }
  return bytes;
}

std::string Decoded(const std::string& bytes) { return std::string(SourceFile("f", bytes).text()); }

TEST(Source, EveryEncodingGivesTheSameText) {
  const std::string text = "% café\nλ𝔸 : type.\n";
  for (const std::string& bytes : {
           text,
           "\xef\xbb\xbf" + text,
           "% café\r\nλ𝔸 : type.\r\n"s,
           "% café\rλ𝔸 : type.\r"s,
           "% caf\xe9\nλ𝔸 : type.\n"s,
           Utf16(u"\ufeff% café\r\nλ𝔸 : type.\r\n", false),
           Utf16(u"\ufeff% café\nλ𝔸 : type.\n", true),
           Utf16(u"% café\nλ𝔸 : type.\n", false),
           Utf16(u"% café\nλ𝔸 : type.\n", true),
       }) {
    EXPECT_EQ(Decoded(bytes), text);
  }
  EXPECT_EQ(Decoded(""), "");
  EXPECT_EQ(Decoded("\xff\xfe"), "");
  EXPECT_EQ(Decoded("\r\r\n"), "\n\n");
}

TEST(Source, MalformedInputBecomesValidText) {
  EXPECT_EQ(Decoded("\xc0\xaf"), "À¯");
  EXPECT_EQ(Decoded("\xed\xa0\xa1"), "í\u00a0¡");
  EXPECT_EQ(Decoded("a\xe2\xa2"), "aâ¢");
  EXPECT_EQ(Decoded("\xff\xfe\x01\xd8\x61\0\x62"s), "\ufffda\ufffd");
}

TEST(Source, BinaryDataIsRefusedWithItsPlace) {
  try {
    Decoded("a : type.\nb\0\0\0\1"s);
    FAIL();
  } catch (const Error& error) {
    EXPECT_EQ(error.diagnostic().place.line, 2);
    EXPECT_EQ(error.diagnostic().place.column, 2);
  }
}

TEST(Source, ColumnsCountCodePoints) {
  const Place place = SourceFile("f", "a\nλx. éé y\nc").PlaceOf({7, 11});
  EXPECT_EQ(place.line, 2);
  EXPECT_EQ(place.column, 5);
  EXPECT_EQ(place.length, 2);
  EXPECT_EQ(place.line_text, "λx. éé y");
}

TEST(Source, APlaceEndsAfterItsLastCharacter) {
  const SourceFile source("f", "a\nλx. éé y\néc");
  const auto end_of = [&](Span span) {
    const Place place = source.PlaceOf(span);
    return std::pair(place.end_line, place.end_column);
  };
  EXPECT_EQ(end_of({7, 11}), std::pair(2U, 7U));
  EXPECT_EQ(end_of({7, 7}), std::pair(2U, 5U));
  EXPECT_EQ(end_of({7, 13}), std::pair(2U, 9U));
  EXPECT_EQ(end_of({0, 16}), std::pair(3U, 2U));
  EXPECT_EQ(end_of({0, 99}), std::pair(3U, 3U));
}

TEST(Source, ALongLineIsCutAroundThePlace) {
  const SourceFile source("f", std::string(100000, 'a') + "X" + std::string(100000, 'b'));
  const Place place = source.PlaceOf({100000, 200001});
  EXPECT_EQ(place.column, 100001);
  EXPECT_LT(place.line_text.size(), 300);
  EXPECT_EQ(place.line_text[place.column - place.text_column], 'X');
  EXPECT_LT(place.length, 300);
  EXPECT_EQ(place.end_column, 200002);
}

TEST(Source, PlacesInAnyOrderAgreeWithAScan) {
  std::mt19937 random(1);
  std::string text;
  std::vector<Place> expected;
  std::vector<uint32_t> offsets;
  for (Place at{"f", 1, 1}; offsets.size() < 3000;) {
    offsets.push_back(text.size());
    expected.push_back(at);
    const bool ends_line = random() % 300 == 0;
    AppendUtf8(text, ends_line ? U'\n' : U"aλ⊢𝔸"[random() % 4]);
    at.line += ends_line ? 1 : 0;
    at.column = ends_line ? 1 : at.column + 1;
  }
  const SourceFile source("f", text);
  for (int round = 0; round < 3000; ++round) {
    const size_t pick = random() % offsets.size();
    const Place place = source.PlaceOf({offsets[pick], offsets[pick]});
    ASSERT_EQ(place.line, expected[pick].line);
    ASSERT_EQ(place.column, expected[pick].column);
    ASSERT_EQ(Decoded(place.line_text), place.line_text);
  }
}

}  // namespace
}  // namespace holt
