#include <gtest/gtest.h>

#include "tests/lf/harness.h"

namespace holt::lf {
namespace {

TEST(LfErrors, Syntax) {
  ExpectTranscripts({
      {"c : nat", "syntax 2:8: expected '.', found the end of the text\n"},
      {"c : plus (s z.", "syntax 2:14: expected ')', found '.'\n  to match this\n"},
      {"c : nat -> .", "syntax 2:12: expected a term, found '.'\n"},
      {"c : -> nat.", "syntax 2:5: the operator '->' has no left operand\n"},
      {"c : nat -> nat <- nat.",
       "syntax 2:16: '->' and '<-' have the same precedence and do not associate; add "
       "parentheses\n"},
      {"%prefix 1 s. c = [s] z.", "syntax 2:19: the operator 's' cannot be bound\n"},
      {"%prefix 10000 s.", "syntax 2:9: this number is too large: the most allowed is 9999\n"},
      {"%{ open", "syntax 2:1: this comment is never closed with '}%'\n"},
      {"%totl N (plus N _ _).", "syntax 2:1: '%totl' is not a directive; did you mean '%total'?\n"},
      {"%use equality/strings.", "unsupported 2:1: '%use': constraint domains are not supported\n"},
      {"%sig S = {}.", "unsupported 2:1: '%sig': the module system is not supported\n"},
  });
}

}  // namespace
}  // namespace holt::lf
