#include <gtest/gtest.h>

#include <random>
#include <string>

#include "tests/lf/harness.h"

namespace holt::lf {
namespace {

TEST(LfQueries, KeepDefinitionsFoldedUnlessTheSearchOpensThem) {
  ExpectTranscripts({
      {"one = s z. %query 1 * plus one one X.", "X = s one\n"},
      {"one = s z. %query 1 * plus one z X.", "X = s z\n"},
      {"one = s z. %tabled plus. %querytabled * * plus z one X.", "X = one\n"},
  });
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

// The lemmas and the proof are read back in, against the signature and the goal.
TEST(LfAnswers, ASharedProofStaysShared) {
  Harness harness;
  ASSERT_EQ(harness.Run(std::string(kNaturals) +
                        "firm : type. up : nat -> type. %tabled up. base : firm -> up z. "
                        "both : up N -> up N -> up (s N)."),
            "");
  const std::string goal = "firm -> up " + Numeral(14);
  const std::string answer = harness.Ask("D : " + goal);
  const size_t proof = answer.find("D = ");
  ASSERT_NE(proof, std::string::npos) << answer;
  EXPECT_EQ(answer.substr(proof), "D = [x:firm] both (lemma14 x) (lemma14 x)\n");
  EXPECT_EQ(harness.Run(answer.substr(0, proof) + "_ : " + goal + answer.substr(proof + 1) + "."),
            "");
}

TEST(LfAnswers, AProofTooLargeToFollowGivesTheSameTermUnfolded) {
  const std::string program =
      "one = s z. up : nat -> nat -> type. %tabled up. base : up z one. "
      "both : up N X -> up N X -> up (s N) X. %querytabled 1 * up ";
  EXPECT_EQ(RunWithNaturals(program + Numeral(4) + " X."), "X = one\n");
  EXPECT_EQ(RunWithNaturals(program + Numeral(40) + " X."), "X = s z\n");
}

}  // namespace
}  // namespace holt::lf
