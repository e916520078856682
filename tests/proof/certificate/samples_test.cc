// The certificates in version2/ and version3/ must never be written again: users keep theirs. They
// fix the order in which the checker makes its calls, since that is the order of their citations.
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "holt/engine.h"
#include "holt/proofs.h"
#include "support/file.h"

namespace holt::api {
namespace {

using Counts = std::vector<uint64_t>;

// The number of answers of each query of the sample, as it is verified.
Counts VerifySample(const std::string& version, const std::string& file) {
  const std::string path =
      HOLT_SOURCE_DIR "/tests/proof/certificate/version" + version + "/" + file;
  const std::string certificate = ReadBytes(path.substr(0, path.rfind('.')) + ".cert");
  EXPECT_TRUE(certificate.starts_with("holt certificate " + version + "\n"));
  Engine engine(LanguageOf(file).value());
  EXPECT_TRUE(engine.OpenFile(path).ok());
  Counts counts;
  const Status status = Verify(
      engine, certificate, [](const VerifiedAnswer&) {},
      [&](const VerifiedExhaustive& verified) { counts.push_back(verified.answers); });
  EXPECT_TRUE(status.ok());
  return counts;
}

TEST(Version2, SetsOfAssumptions) {
  EXPECT_EQ(VerifySample("2", "sequents.elf"), (Counts{0, 1, 0}));
}

TEST(Version2, OpenAssumptionsAndEquations) {
  EXPECT_EQ(VerifySample("2", "typing.elf"), (Counts{1, 0, 0, 1}));
}

TEST(Version2, BuiltIns) { EXPECT_EQ(VerifySample("2", "counting.elpi"), (Counts{4, 0})); }

TEST(Version3, ValuesOfEachKind) { EXPECT_EQ(VerifySample("3", "values.elpi"), (Counts{2})); }

}  // namespace
}  // namespace holt::api
