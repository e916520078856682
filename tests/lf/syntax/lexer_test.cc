#include <gtest/gtest.h>

#include <string>

#include "support/utf8.h"
#include "tests/lf/harness.h"

namespace holt::lf {
namespace {

TEST(LfSyntax, SkipsCommentsAndStopsAtTheEndMark) {
  ExpectDeclarations({
      {"% c : z.\n%% c : z.\n%{ %{ c : z. }% \" }% c : nat. %", "c : nat."},
      {"c : nat. %. c : (", "c : nat."},
      {"c : nat. % the end %. c : (", "c : nat."},
  });
}

TEST(LfSyntax, TakesEveryUnicodeBlankBesideAName) {
  const std::string text = "% a comment\n a : type. c : a. %mode a. %{ }% %query 1\t*\tD : a. % ";
  for (const char32_t blank :
       {0x09, 0x0b, 0x0c, 0x85, 0xa0, 0x1680, 0x180e, 0x2000, 0x2003, 0x2007, 0x200a, 0x200b,
        0x2028, 0x2029, 0x202f, 0x205f, 0x2060, 0x3000, 0xfeff}) {
    std::string pasted;
    for (const char letter : text)
      AppendUtf8(pasted, letter == ' ' ? blank : static_cast<char32_t>(letter));
    EXPECT_EQ(Harness().Run(pasted), "D = c\n") << static_cast<int>(blank);
  }
  EXPECT_EQ(Harness().Run("%\xa0 in Latin-1\np : type. c : p. %query 1 * p."), "yes\n");
}

// Each of these is a blank inside a name, or starts with the same bytes as a blank.
TEST(LfSyntax, KeepsOtherCharactersInNames) {
  ExpectDeclarations({
      {"¬‐、 : nat. c = ¬‐、.", "c : nat = ¬‐、."},
      {"a\u00a0b\u00a0: nat. c = a\u00a0b.", "c : nat = a\u00a0b."},
      {"a\u200db : nat. c = a\u200db.", "c : nat = a\u200db."},
  });
}

TEST(LfSyntax, WarnsOfAnEndThatIsEasyToOverlook) {
  ExpectTranscripts({
      {"% true in 100%.\n%query 1 * nat.",
       "warning: '%.' ends the file, even in a comment, so the text after it is not read\n"},
      {"\x04 c : nat.",
       "warning: control character 4 ends the file, so the text after it is not read\n"},
      {"% true in 100%. or so\n\n", ""},
      {"\x04\n", ""},
      {"%.\nc : nat.", ""},
  });
}

}  // namespace
}  // namespace holt::lf
