#include <gtest/gtest.h>
#include <sys/stat.h>

#include <random>
#include <string>

#include "support/file.h"
#include "tests/lf/harness.h"

namespace holt::lf {
namespace {

std::string Repeat(std::string_view text, size_t count) {
  std::string repeated;
  for (size_t i = 0; i < count; ++i) repeated += text;
  return repeated;
}

std::string Numeral(size_t number) { return Repeat("(s ", number) + "z" + Repeat(")", number); }

TEST(LfConfiguration, ListsFilesOnceEachRelativeToItself) {
  const std::string folder = testing::TempDir() + "holt lf configuration/";
  mkdir(folder.c_str(), 0700);
  mkdir((folder + "inner").c_str(), 0700);
  ReplaceFile(folder + "first one.elf", "p : type. c : p.");
  ReplaceFile(folder + "inner/last.quy", "%query 1 * D : p.");
  ReplaceFile(folder + "inner/more.cfg",
              "../first one.elf\r\n../all.cfg\r\nlast.quy ignored words");
  ReplaceFile(folder + "all.cfg", "% comment\n\n  first one.elf % comment\ninner/more.cfg\n");
  EXPECT_EQ(Harness().Run(SourceFile::Read(folder + "all.cfg")), "D = c\n");

  EXPECT_EQ(Harness().Run(SourceFile(folder + "UPPER.CFG", "all.cfg")), "D = c\n");

  const std::string error = Harness().Run(SourceFile(folder + "bad.cfg", "\n absent.elf\n"));
  EXPECT_TRUE(error.starts_with("file 2:2: ")) << error;
  EXPECT_NE(error.find("absent.elf"), std::string::npos);
  EXPECT_NE(error.find("bad.cfg"), std::string::npos);
}

TEST(LfDepth, NestingIsNotLimitedByTheStack) {
  constexpr size_t kDepth = 200'000;
  const std::string numeral = Numeral(kDepth);
  EXPECT_TRUE(RunWithNaturals("%query 1 * plus z " + numeral + " X.") ==
              "X = " + numeral.substr(1, numeral.size() - 2) + "\n");
  EXPECT_EQ(RunWithNaturals("c : " + Repeat("nat -> ", kDepth) + "nat."), "");
  EXPECT_EQ(RunWithNaturals("l : (nat -> nat) -> nat. c = " + Repeat("l [x] ", kDepth) + "x."), "");
}

// As a tree, the implicit arguments of this proof are quadratic.
TEST(LfDepth, ImplicitArgumentsStayShared) {
  constexpr size_t kDepth = 50'000;
  EXPECT_EQ(RunWithNaturals("c : plus " + Numeral(kDepth) + " z _ = " + Repeat("(ps ", kDepth) +
                            "pz" + Repeat(")", kDepth) + "."),
            "");
}

// A closed term over `lam`, `app`, two operators and a definition, fully parenthesised.
std::string RandomTerm(std::mt19937& random, int size, int scope) {
  if (size == 0) {
    const auto leaf = static_cast<int>(random() % (scope + 2));
    return leaf < scope ? "v" + std::to_string(leaf) : leaf == scope ? "u" : "id";
  }
  if (random() % 3 == 0) {
    return "(lam [v" + std::to_string(scope) + "] " + RandomTerm(random, size - 1, scope + 1) + ")";
  }
  const auto left_size = static_cast<int>(random() % size);
  const std::string left = RandomTerm(random, left_size, scope);
  const std::string right = RandomTerm(random, size - 1 - left_size, scope);
  return "(" + left + (random() % 2 == 0 ? " @ " : " , ") + right + ")";
}

// An answer goes through translation, search, readback, folding and printing. Reading it back in
// and comparing by typed unification uses none of those.
TEST(LfRoundTrip, APrintedAnswerMeansTheTermThatWasCopied) {
  Harness harness;
  ASSERT_EQ(harness.Run("e : type. u : e. lam : (e -> e) -> e. id = lam [x] x. "
                        "@ : e -> e -> e. %infix left 5 @. , : e -> e -> e. %infix right 4 ,. "
                        "eq : e -> e -> type. refl : eq X X. cp : e -> e -> type. cu : cp u u. "
                        "cl : cp (lam F) (lam G) <- {x} cp x x -> cp (F x) (G x). "
                        "ca : cp (A @ B) (C @ B) <- cp A C. "
                        "cc : cp (A , B) (C , D) <- cp A C <- cp B D."),
            "");
  std::mt19937 random(1);
  for (int round = 0; round < 200; ++round) {
    const std::string term = RandomTerm(random, round % 14, 0);
    const std::string answer = harness.Run("%query 1 * D : cp " + term + " X.");
    const size_t split = answer.find("; D = ");
    ASSERT_NE(split, std::string::npos) << answer;
    std::string check = "_ : eq ";
    check.append(term).append(" (").append(answer, 4, split - 4).append(") = refl. _ : cp ");
    check.append(term).append(" _ = ").append(answer, split + 6).append(".");
    EXPECT_EQ(harness.Run(check), "") << check;
  }
}

}  // namespace
}  // namespace holt::lf
