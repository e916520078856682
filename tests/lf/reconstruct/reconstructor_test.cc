#include <gtest/gtest.h>

#include <string>

#include "tests/lf/harness.h"

namespace holt::lf {
namespace {

TEST(LfReconstruction, InfersWhatIsOmitted) {
  ExpectDeclarations({
      {"c : plus X z X.", "c : {X:nat} plus X z X."},
      {"c : plus _ z z.", "c : {X1:nat} plus X1 z z."},
      {"%name nat N. c : plus _ z z.", "c : {N1:nat} plus N1 z z."},
      {"c : {x} plus (F x) x x.", "c : {F:nat -> nat} {x:nat} plus (F x) x x."},
      {"c : {x:nat} plus z z z.", "c : nat -> plus z z z."},
      {"c : plus z z z <- nat <- plus z z X.", "c : {X:nat} plus z z X -> nat -> plus z z z."},
      {"p : (nat -> nat) -> type. c : p s.", "c : p ([x:nat] s x)."},
      {"p : plus X Y Z -> type. c : p (ps D).",
       "c : {X1:nat} {X2:nat} {X3:nat} {D:plus X1 X2 X3} p (ps D)."},
      {"p : plus X Y Z -> type. c : p (D : plus z z z).", "c : {D:plus z z z} p D."},
      {"c : _ = ps (pz : plus z z _).", "c : plus (s z) z (s z) = ps pz."},
      {"c : _ = [x] plus x x x.", "c : nat -> type = [x:nat] plus x x x."},
      {"c = ([x] s x) z.", "c : nat = s z."},
      {"é : type. ∀ : é. c = ∀.", "c : é = ∀."},
      {"c = z. z : nat.", "c : nat = %z%."},
      // The implicit argument of `q` may not keep the `x` that it was made under.
      {"q : plus N z N -> type. c : {x:nat} q D.", "c : {X1:nat} {D:plus X1 z X1} nat -> q D."},
      // `?F z = ?F z` is outside the pattern fragment, but holds.
      {"r : {f:nat -> nat} plus (f z) z z -> type. c : r F D -> r _ E -> nat.",
       "c : {F:nat -> nat} {D:plus (F z) z z} {X1:nat -> nat} {E:plus (X1 z) z z} "
       "r ([x:nat] F x) D -> r ([x:nat] X1 x) E -> nat."},
  });
}

TEST(LfReconstruction, UnfoldsDefinitionsOnDemand) {
  ExpectDeclarations({
      {"one = s z. c : plus one z one = ps pz.", "c : plus one z one = ps pz."},
      {"%abbrev one = s z. c = s one.", "c : nat = s (s z)."},
      {"c = [x:nat] z.", "%abbrev c : nat -> nat = [x:nat] z."},
      {"k = [x:nat] z. c : plus (k X) z z.", "c : plus z z z."},
      {"f : type = nat -> nat. c : f = s.", "c : f = [x:nat] s x."},
      {"two = [x] plus x x (s (s z)). c : two (s z) = ps pz.", "c : two (s z) = ps pz."},
      {"_ : plus z z z = pz.", "none"},
  });
}

TEST(LfErrors, Types) {
  ExpectTranscripts({
      {"c : pluss z z z.", "type 2:5: 'pluss' is not declared; did you mean 'plus'?\n"},
      {"c : nat\nd : nat.",
       "type 3:1: 'd' is not declared; does the declaration before it lack its final '.'?\n"},
      {"c : plus z z.",
       "type 2:5: expected a type or a kind, but 'plus z z' is a family that lacks arguments: its "
       "kind is 'nat -> type'\n"},
      {"c = s z z.", "type 2:9: too many arguments: 's z' has type 'nat'\n"},
      {"c = s pz.", "type 2:7: expected type 'nat', but 'pz' has type 'plus _ _ _'\n"},
      {"c = s nat.", "type 2:7: expected an object of type 'nat', but 'nat' is a type\n"},
      {"c : type -> nat.", "type 2:5: expected a type, but 'type' is a kind\n"},
      {"c : plus (X X) z z.", "type 2:13: the type of 'X' would contain itself\n"},
      {"c : {x} nat.", "type 2:6: the type of 'x' cannot be inferred; write its type\n"},
      {"c : plus A z z = pz.",
       "type 2:18: expected type 'plus A z z', but 'pz' has type 'plus z X1 X1'\n"},
      {"p : plus z N (s N) -> type. c : p pz.",
       "type 2:35: expected type 'plus z X1 (s X1)', but 'pz' has type 'plus z X2 X2'\n"
       "  to make them agree, an omitted term would have to contain itself\n"},
      {"p : {n} plus n n n -> type. c : {x} p x D.",
       "type 2:41: expected type 'plus x x x', but 'D' has type 'plus X1 X2 X3'\n"
       "  to make them agree, a bound variable would have to escape its scope\n"},
      {"r : {f:nat -> nat} plus z (f z) z -> type. c : r _ pz.",
       "type 2:44: the types here are ambiguous; add type annotations\n  unsolved: X1 z = z\n"},
      {"%infix left 1 s.", "type 2:15: 's' takes too few arguments to be such an operator\n"},
      {"%tabled z.", "type 2:9: 'z' is not a type family\n"},
  });
}

TEST(LfErrors, ACycleThroughASolvedMetavariableIsFound) {
  const std::string transcript =
      RunWithNaturals("a : plus (s X) X X. c : plus N (s N) N -> type. d : c a.");
  EXPECT_NE(transcript.find("contain itself"), std::string::npos) << transcript;
}

// As a tree, the implicit arguments of this proof are quadratic.
TEST(LfDepth, ImplicitArgumentsStayShared) {
  constexpr size_t kDepth = 50'000;
  EXPECT_EQ(RunWithNaturals("c : plus " + Numeral(kDepth) + " z _ = " + Repeat("(ps ", kDepth) +
                            "pz" + Repeat(")", kDepth) + "."),
            "");
}

}  // namespace
}  // namespace holt::lf
