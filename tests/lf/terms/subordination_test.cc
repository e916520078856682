#include <gtest/gtest.h>

#include "tests/lf/harness.h"

namespace holt::lf {
namespace {

TEST(LfFreezing, IsHonoured) {
  ExpectTranscripts({
      {"%freeze plus. c : nat.", "type 2:15: 'nat' is frozen, so it cannot get a new constant\n"},
      {"%freeze plus. c = s z. %thaw nat. d : plus z z z.", ""},
      {"%freeze nat. a : type. c : (a -> nat) -> a.",
       "type 2:24: 'nat' is frozen, so it cannot come to depend on 'a'\n"},
      {"a : type. %subord (a nat). %freeze nat. b : type. c : (a -> nat) -> b.", ""},
      {"%keepTable plus.", ""},
  });
}

}  // namespace
}  // namespace holt::lf
