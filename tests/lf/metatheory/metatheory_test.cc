#include <gtest/gtest.h>

#include <string>

#include "tests/lf/metatheory/verdict.h"

namespace holt::lf {
namespace {

constexpr std::string_view kTotal = "%mode plus +X +Y -Z. %worlds () (plus _ _ _). ";
constexpr std::string_view kUser =
    "\np : nat -> type. %mode p +N. c : p N <- plus N N M. %worlds () (p _). %total {} (p _).";

// The transcript, and then the count of what is not verified.
std::string Account(MetatheoryPolicy policy, std::initializer_list<std::string_view> parts) {
  Harness harness;
  harness.frontend().SetMetatheory(policy);
  std::string text(kNaturals);
  for (const std::string_view part : parts) text += part;
  const std::string transcript = harness.Run(text);
  return transcript + harness.frontend().Unverified().value_or(Diagnostic()).message;
}

TEST(LfMetatheory, FollowsThePolicy) {
  EXPECT_EQ(Account(MetatheoryPolicy::kRefuse, {kTotal, "%total X (plus X _ _).", kUser}), "");
  EXPECT_EQ(Account(MetatheoryPolicy::kSkip, {kTotal, "%total Y (plus _ Y _). n : nat."}),
            "2 declarations were read but not verified: 1 %worlds, 1 %total");
  EXPECT_EQ(Account(MetatheoryPolicy::kWarn, {kTotal, "%total Y (plus _ Y _).", kUser}),
            "warning: in 'ps', this call of 'plus' may not terminate: the order needs 'N < N'\n"
            "2 declarations were read but not verified: 1 %total that failed, "
            "1 %total resting on what is not verified");
}

TEST(LfMetatheory, ARefusedDeclarationHasNoEffect) {
  Harness harness;
  EXPECT_EQ(harness.Run(std::string(kNaturals).append(kTotal)), "");
  EXPECT_TRUE(harness.Run("%total Y (plus _ Y _).").starts_with("termination"));
  EXPECT_TRUE(harness.Run(kUser).starts_with("coverage"));
  EXPECT_EQ(harness.Run("%total X (plus X _ _). %total {} (p _)."), "");
  EXPECT_FALSE(harness.frontend().Unverified().has_value());
}

TEST(LfMetatheory, ReportsWhatRestsOnTrust) {
  constexpr auto kRefuse = MetatheoryPolicy::kRefuse;
  EXPECT_EQ(Account(kRefuse, {kTotal, "%trustme %total Y (plus _ Y _).", kUser}),
            "2 declarations were read but not verified: 1 %trustme, "
            "1 %total resting on what is not verified");
  EXPECT_EQ(Account(kRefuse, {"%trustme %mode plus +X -Y -Z. %terminates X (plus X _ _)."}),
            "2 declarations were read but not verified: 1 %trustme, "
            "1 %terminates resting on what is not verified");
  EXPECT_EQ(Account(kRefuse, {"%mode plus +X +Y -Z. %trustme %worlds () (plus _ _ _). "
                              "%total X (plus X _ _).",
                              kUser}),
            "4 declarations were read but not verified: 1 %trustme, "
            "2 %total resting on what is not verified, 1 %worlds resting on what is not verified");
}

TEST(LfMetatheory, LeavesTheTheoremProverUnverified) {
  Harness harness;
  EXPECT_EQ(harness.Run(std::string(kNaturals) +
                        "%theorem t : forallG (pi {x:nat}) forall* {N} forall {D:plus N z N} "
                        "exists {M:nat} true.\n"
                        "%prove 3 D (t D _). %establish 3 (D) (t D _). %assert (t _ _).\n"
                        "no : t pz z -> type. %worlds () (no _). %covers no +D."),
            "");
  const Diagnostic count = harness.frontend().Unverified().value_or(Diagnostic());
  EXPECT_EQ(count.place.line, 3U);
  EXPECT_EQ(count.message,
            "5 declarations were read but not verified: 1 %prove, 1 %establish, 1 %assert, "
            "1 %worlds resting on what is not verified, 1 %covers resting on what is not verified");
  EXPECT_TRUE(harness.Ask("t pz M").starts_with("unsupported"));
  EXPECT_EQ(harness.Ask("plus z z X."), "X = z\n");
}

TEST(LfMetatheory, FreezesWhatATheoremIsAbout) {
  ExpectVerdicts({
      {"%worlds () (plus _ _ _). n : nat.",
       "type 3:26: 'nat' is frozen, so it cannot get a new constant\n  this %worlds froze it\n"},
      {"%reduces {} = {} (plus _ _ _). %block b : block {f : tm -> nat}.",
       "'nat' is frozen, so it cannot come to depend on 'tm'"},
      {"%mode plus +X +Y -Z. %terminates X (plus X _ _). %mode plus +X +Y +Z.",
       "'plus' is frozen, so its mode is final"},
      {"%worlds () (plus _ _ _). %clause c = [d : plus z z z] ps d.",
       "'plus' is frozen, so it cannot get a new clause"},
      {"%worlds () (plus _ _ _). n : nat -> tm. one = s z. %clause c = ps pz.", ""},
      // The clause of p was checked against the first mode.
      {"%mode plus +X +Y -Z. p : nat -> type. %mode p -N. c : p N <- plus z z N.\n"
       "%mode plus +X +Y *Z. %terminates X (plus X _ _). %terminates {} (p _).",
       "'N' may not be ground"},
  });
}

TEST(LfMetatheory, WithdrawsATheoremWhoseFamiliesChange) {
  const std::string withdrawn =
      "4 declarations were read but not verified: 1 %worlds whose families may have changed since, "
      "1 %total whose families may have changed since, 1 %worlds resting on what is not verified, "
      "1 %total resting on what is not verified";
  EXPECT_EQ(Account(MetatheoryPolicy::kWarn, {kTotal, "%total X (plus X _ _). n : nat.", kUser}),
            "warning: 'nat' is frozen, so it cannot get a new constant\n" + withdrawn);
  EXPECT_EQ(Account(MetatheoryPolicy::kRefuse,
                    {kTotal, "%total X (plus X _ _). %thaw nat. n : nat.", kUser}),
            withdrawn);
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
