// Certificates that the first release made, whose proofs cite its library.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <utility>
#include <vector>

#include "holt/proofs.h"
#include "support/file.h"

namespace holt::api {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

std::string Kept(const std::string& name) {
  return ReadBytes(HOLT_SOURCE_DIR "/tests/api/first_release/" + name);
}

// The statement of each answer that holds up, and then the cause of a refusal.
std::vector<std::string> Verified(const std::string& name,
                                  std::string program = Kept("library.elpi")) {
  Engine engine(Language::kLambdaProlog);
  EXPECT_TRUE(engine.OpenText(std::move(program), "library.elpi").ok());
  std::vector<std::string> lines;
  const Status status = Verify(engine, Kept(name + ".cert"), [&](const VerifiedAnswer& answer) {
    lines.push_back(answer.statement);
  });
  if (!status.ok()) lines.push_back("refused: " + status.problem().message);
  return lines;
}

constexpr const char* kWords = R"(words ["1:x", "22:yy"])";

TEST(SupersededLibrary, EachAnswerIsReportedOnce) {
  EXPECT_THAT(Verified("text"), ElementsAre(kWords, "-nan is 0.0 / 0.0"));
  EXPECT_THAT(Verified("lists"),
              ElementsAre(kWords, "lists [3, 5, 1, 3]", R"(control (error "large"))"));
  const auto grown = StartsWith("grown ");
  EXPECT_THAT(Verified("collections"),
              ElementsAre("sets [1, 9, 4, 1, 4, 5, 9]", R"(maps [pr 3 "c", pr 1 "a"])", grown,
                          grown, grown, grown, grown));
}

// Its goal mentions every predicate that the library had, so its fingerprint covers them all. If
// this fails, a definition was changed and not first copied to lprolog/library/superseded.elpi.
TEST(SupersededLibrary, NoDefinitionIsLost) {
  EXPECT_THAT(Verified("everything"), ElementsAre(StartsWith("true ; print")));
}

TEST(SupersededLibrary, ZerosKeepTheirSigns) {
  EXPECT_THAT(Verified("written-zero"), ElementsAre("written-zero -0.0", "-inf is 1.0 / -0.0"));
  EXPECT_THAT(
      Verified("computed-zero"),
      ElementsAre(HasSubstr("is sqrt 2.0"), "computed-zero -0.0 -inf", StartsWith("nan is")));
}

TEST(SupersededLibrary, AChangedProgramIsStillRefused) {
  const auto refused = StartsWith("refused: the certificate is for another program");
  EXPECT_THAT(Verified("lists", Kept("library.elpi") + "lists []."), ElementsAre(kWords, refused));
  EXPECT_THAT(Verified("lists", Kept("library.elpi") + "control ok."),
              ElementsAre(kWords, StartsWith("lists "), refused));
}

}  // namespace
}  // namespace holt::api
