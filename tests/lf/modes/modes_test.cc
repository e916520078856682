#include <gtest/gtest.h>

#include <string>

#include "tests/lf/harness.h"

namespace holt::lf {
namespace {

TEST(LfModes, AreChecked) {
  ExpectTranscripts({
      {"%mode plus +X +Y -Z. %mode plus -X -Y +Z.", ""},
      {"%mode +{x:nat} +{y:nat} -{w:nat} plus x y w.", ""},
      {"%mode plus +X -Y -Z.",
       "mode 1:86: in 'pz', 'N' may not be ground, but occurs in argument 3 of 'plus', an output\n"
       "  the mode is declared here\n"},
      {"%mode plus +X +Y -Z. c : plus X Y Z <- plus W Y Z <- plus X X W.",
       "mode 2:45: in 'c', 'W' may not be ground, but occurs in argument 1 of 'plus', an input\n"
       "  the mode is declared here\n"},
      {"%mode plus +X +Y -Z. c : plus X Y Z <- plus X X W <- plus W Y Z.", ""},
      {"%mode plus +X +Y -Z. c : plus X Y Y <- nat.",
       "mode 2:40: in 'c', 'nat' is used, but has no %mode\n"
       "  this mode can be checked only if it has one\n"},
      {"%mode plus +X +Y -Z. c : plus X Y (F z) <- {x} plus x Y (F x).", ""},
      // Matching `F z` does not determine `F`.
      {"%mode plus +X +Y -Z. c : plus (F z) Y (F Y).",
       "mode 2:40: in 'c', 'F' may not be ground, but occurs in argument 3 of 'plus', an output\n"
       "  the mode is declared here\n"},
      // An assumption grounds nothing, since it may go unused.
      {"%mode plus +X +Y -Z. c : plus X Y W <- (plus W z z -> plus X X X).",
       "mode 2:35: in 'c', 'W' may not be ground, but occurs in argument 3 of 'plus', an output\n"
       "  the mode is declared here\n"},
      {"p : {n} plus n n n -> type. %mode p -N +D.",
       "mode 2:37: '-N' occurs in the type of '+D', so it needs the mode '+'\n"},
      {"%mode plus +X.", "mode 2:7: expected 3 modes, one for each argument of 'plus', found 1\n"},
      {"%mode plus +X +Y -1Z.", "mode 2:18: the mode '-1' belongs in a %unique declaration\n"},
      {"%trustme %mode plus -X -Y -Z.", ""},
  });
  ExpectDeclarations({{"c : plus A B C -> plus B D C -> type. %mode c +P -Q.",
                       "c : {A:nat} {B:nat} {C:nat} {D:nat} plus A B C -> plus B D C -> type.\n"
                       "%mode c +X1 +X2 +X3 -X4 +X5 -X6."}});
}

TEST(LfModes, GiveTheFirstArgumentANameOfItsOwn) {
  ExpectTranscripts({
      {"%mode plus +X +Y -X.", "mode 2:18: 'X' is not unique: it names two arguments\n"},
      {"%mode +{X:nat} +{Y} plus X Y X.", "mode 2:7: 'X' is not unique: it names two arguments\n"},
      {"%covers +{X} +{Y} plus X X Y.", "mode 2:9: 'X' is not unique: it names two arguments\n"},
      {"%abbrev e = [x] plus x x x. %mode +{X} e X.",
       "mode 2:35: 'X' is not unique: it names two arguments\n"},
      // The first argument is implicit, and a later binder hides its name.
      {"v : nat -> type. p : v N -> nat -> type. %mode +{N} +{V:v N} +{N} p V N.",
       "mode 2:62: 'N' is not unique: it names two arguments\n"},
      // Twelf takes these.
      {"%mode plus +X +Y -Y.", ""},
      {"%mode +{X} +{Y} plus X Y Y.", ""},
      {"v : nat -> type. p : v N -> nat -> type. %mode p +V +N.", ""},
  });
}

TEST(LfModes, GroundOnlyStrictOccurrences) {
  const auto is_well_moded = [](const std::string& clause) {
    const std::string transcript = RunWithNaturals(
        "l : (nat -> nat) -> nat. d = [x] s x. %abbrev k = [x:nat] z. "
        "p : nat -> nat -> type. %mode p +X -Y. c : " +
        clause + ".");
    EXPECT_TRUE(transcript.empty() || transcript.starts_with("mode")) << transcript;
    return transcript.empty();
  };
  for (const char* clause :
       {"p (l [x] l [y] F y x) (F z z)", "p (d X) X", "p z (k X)", "p X Y <- ({x} p x x -> p x Y)",
        "p X X <- ({x} ({y} p (s y) y) -> p x x)"}) {
    EXPECT_TRUE(is_well_moded(clause)) << clause;
  }
  for (const char* clause : {"p (l [x] F x x) (F z z)", "p (l [x] F (s x)) (F z)", "p (k X) X",
                             "p (F X) X", "p X X <- ({x} ({y} p x y) -> p x x)"}) {
    EXPECT_FALSE(is_well_moded(clause)) << clause;
  }
}

TEST(LfModes, LeaveOutWhatFailsAfterTrustme) {
  ExpectTranscripts({
      {"%mode plus +X +Y -Z. %trustme c : plus X Y Z. %query 1 * plus z z X.",
       "warning: in 'c', 'Z' may not be ground, but occurs in argument 3 of 'plus', an output\n"
       "X = z\n"},
      {"%mode plus +X +Y -Z. %freeze plus. %trustme %mode plus -X -Y +Z.",
       "warning: 'plus' is frozen, so its mode is final\n"},
  });
}

}  // namespace
}  // namespace holt::lf
