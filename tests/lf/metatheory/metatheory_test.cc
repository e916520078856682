#include <gtest/gtest.h>

#include "tests/lf/harness.h"

namespace holt::lf {
namespace {

TEST(LfMetatheory, IsCountedAsUnverified) {
  Harness harness;
  EXPECT_EQ(harness.Run(kNaturals), "");
  EXPECT_FALSE(harness.frontend().Unverified().has_value());
  EXPECT_EQ(
      harness.Run("%mode plus +X +Y -Z.\n"
                  "%block b : some {y:nat} block {x:nat} {u:plus x y y}. %block c = (b | b).\n"
                  "%worlds (b | c) (plus _ _ _). %total X (plus X _ _).\n"
                  "%terminates {X [Y]} (plus X Y _). %reduces Y <= Z (plus _ Y Z).\n"
                  "%covers plus +X +Y -Z. %unique plus +X +Y -1Z.\n"
                  "%theorem t : forallG (pi {x:nat}) forall* {N} forall {D:plus N z N} "
                  "exists {M:nat} true.\n"
                  "%prove 3 D (t D _). %establish 3 (D) (t D _). %assert (t _ _).\n"
                  "%trustme %total Y (plus _ Y _)."),
      "");
  const Diagnostic count = harness.frontend().Unverified().value_or(Diagnostic());
  EXPECT_EQ(count.place.line, 2U);
  EXPECT_EQ(count.message,
            "13 declarations were read but not verified: 2 %block, 1 %worlds, 1 %total, "
            "1 %terminates, 1 %reduces, 1 %covers, 1 %unique, 1 %theorem, 1 %prove, 1 %establish, "
            "1 %assert, 1 %trustme");
  EXPECT_TRUE(harness.Ask("t pz M").starts_with("unsupported"));
  EXPECT_EQ(harness.Ask("plus z z X."), "X = z\n");
}

TEST(LfMetatheory, ResolvesNames) {
  ExpectTranscripts({
      {"%total Q (plus Left _ _).", "type 2:8: 'Q' is in no call pattern\n"},
      {"%total X (plus X _).", "type 2:11: expected 3 arguments for 'plus', found 2\n"},
      {"%worlds (z) (plus _ _ _).", "type 2:10: 'z' is not the label of a block\n"},
      {"%block b : block {u:plus X z z}.", "type 2:26: 'X' is free, but here it must be bound\n"},
      {"%block b : block {x:nat}. c : b.",
       "type 2:31: 'b' is the label of a block, not a constant\n"},
  });
}

}  // namespace
}  // namespace holt::lf
