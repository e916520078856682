#include "lf/terms/subordination.h"

#include <gtest/gtest.h>

#include <array>
#include <random>
#include <string>

#include "absl/strings/str_cat.h"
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

// The closures are cached across new edges, freezes and thaws.
TEST(LfSubordination, AgreesWithWarshall) {
  constexpr size_t kFamilies = 70;
  std::mt19937 random(1);
  Harness harness;
  Store store(harness.program().limits());
  Signature signature(harness.program().symbols(), store);
  Subordination subordination(signature);
  const SourceFile file("test.elf", "");
  std::array<Symbol, kFamilies> families{};
  std::array<std::array<bool, kFamilies>, kFamilies> is_below{};
  for (size_t i = 0; i < kFamilies; ++i) {
    const Name name = signature.names().InternCopy(absl::StrCat("a", i));
    families[i] = signature.Add({.name = name, .is_family = true, .type = store.Type()});
    is_below[i][i] = true;
  }
  for (int step = 0; step < 300; ++step) {
    const size_t inner = random() % kFamilies;
    const size_t outer = random() % kFamilies;
    if (step % 3 == 0) {
      subordination.Freeze(families[outer], Freezer::kTheorem);
    } else if (step % 3 == 1) {
      subordination.Thaw(families[outer], Freezer::kTheorem);
      subordination.Add(families[inner], families[outer], {&file, {}});
      for (auto& row : is_below) {
        for (size_t j = 0; j < kFamilies; ++j)
          row[j] = row[j] || (row[inner] && is_below[outer][j]);
      }
    }
    for (size_t i = 0; i < kFamilies; ++i) {
      ASSERT_EQ(subordination.IsBelow(families[i], families[inner]), is_below[i][inner]) << step;
    }
  }
}

}  // namespace
}  // namespace holt::lf
