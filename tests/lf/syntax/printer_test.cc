#include <gtest/gtest.h>

#include <string>

#include "tests/lf/harness.h"

namespace holt::lf {
namespace {

TEST(LfSyntax, PrintsOperatorsWithTheFewestParentheses) {
  const std::string operators =
      "+ : nat -> nat -> nat. %infix left 5 +. ^ : nat -> nat -> nat. %infix right 7 ^. "
      "== : nat -> nat -> nat. %infix none 3 ==. ~ : nat -> nat. %prefix 6 ~. "
      "! : nat -> nat. %postfix 8 !. @ : nat -> nat -> nat -> nat. %infix left 4 @. c = ";
  for (const auto& [text, expected] : std::initializer_list<Case>{
           {"(z + z) + z", "z + z + z"},
           {"z + (z + z)", "z + (z + z)"},
           {"z ^ (z ^ z)", "z ^ z ^ z"},
           {"(z + z) ^ (s z)", "(z + z) ^ s z"},
           {"(z == z) == (z + z)", "(z == z) == z + z"},
           {"(~ (~ (z ^ z))) + z", "~ ~ z ^ z + z"},
           {"s ~ z ^ z", "s (~ z ^ z)"},
           {"((s z) !) ! ^ (~ z) !", "s z ! ! ^ (~ z) !"},
           {"(z @ z) z", "(z @ z) z"},
       }) {
    Harness harness;
    EXPECT_EQ(harness.Run(std::string(kNaturals) + operators + text + "."), "");
    EXPECT_EQ(harness.frontend().Describe("c"), std::string("c : nat = ") + expected + ".");
  }
}

}  // namespace
}  // namespace holt::lf
