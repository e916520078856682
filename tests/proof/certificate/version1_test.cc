// The certificates in version1/ were written by holt 0.1.0, and must never be written again: users
// keep theirs.
#include <gtest/gtest.h>

#include <string>

#include "holt/engine.h"
#include "holt/proofs.h"
#include "support/file.h"

namespace holt::api {
namespace {

// A line for each answer of the sample `name`.
std::string VerifySample(const std::string& name) {
  const std::string stem = HOLT_SOURCE_DIR "/tests/proof/certificate/version1/" + name;
  const std::string certificate = ReadBytes(stem + ".cert");
  EXPECT_TRUE(certificate.starts_with("holt certificate 1\n"));
  Engine engine(Language::kLf);
  EXPECT_TRUE(engine.OpenFile(stem + ".elf").ok());
  std::string lines;
  const Status status = Verify(engine, certificate, [&](const VerifiedAnswer& verified) {
    lines += verified.statement;
    if (verified.standing != VerifiedAnswer::Standing::kProved) lines += ", if";
    for (const std::string& constraint : verified.answer.constraints) lines += " " + constraint;
    lines += "\n";
  });
  EXPECT_TRUE(status.ok());
  return lines;
}

TEST(Version1, TabledLemmas) { EXPECT_EQ(VerifySample("lemmas"), "twice b\ntwice c\ntwice a\n"); }

TEST(Version1, ParametersAndAssumptions) {
  EXPECT_EQ(VerifySample("binders"),
            "{T1:tp} of (lam ([x:tm] lam ([x1:tm] app x (app x x1)))) "
            "(arrow (arrow T1 T1) (arrow T1 T1))\n"
            "{x:tm} of x (arrow o o) -> ({x1:tm} of x1 o -> of (app x (app x x1)) o)\n"
            "of (lam ([x:tm] x)) (arrow o o)\n");
}

TEST(Version1, PostponedEquations) {
  EXPECT_EQ(VerifySample("equations"),
            "{F:nat -> nat} eq (F z) z, if F z = z\nlater\nfixes ([x:nat] x) refl\n");
}

TEST(Version1, SolveAndShadowing) {
  EXPECT_EQ(VerifySample("solve"),
            "plus one one (s (s z))\n{N:nat} plus z N N\nplus two one (s (s (s z)))\n");
}

}  // namespace
}  // namespace holt::api
