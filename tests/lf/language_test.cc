#include <gtest/gtest.h>

#include <initializer_list>
#include <string>

#include "tests/lf/harness.h"

namespace holt::lf {
namespace {

struct Case {
  const char* text;
  const char* expected;
};

void ExpectTranscripts(std::initializer_list<Case> cases) {
  for (const auto& [text, expected] : cases) EXPECT_EQ(RunWithNaturals(text), expected) << text;
}

// `expected` is the reconstruction of the constant `c`.
void ExpectDeclarations(std::initializer_list<Case> cases) {
  for (const auto& [text, expected] : cases) {
    Harness harness;
    EXPECT_EQ(harness.Run(std::string(kNaturals) + text), "") << text;
    EXPECT_EQ(harness.frontend().Describe("c").value_or("none"), expected) << text;
  }
}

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

TEST(LfSyntax, SkipsCommentsAndStopsAtTheEndMark) {
  ExpectDeclarations({
      {"% c : z.\n%% c : z.\n%{ %{ c : z. }% \" }% c : nat. %", "c : nat."},
      {"c : nat. %. c : (", "c : nat."},
      {"c : nat. % the end %. \nc : (", "c : nat."},
  });
}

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

TEST(LfQueries, AnswerAsTwelfDoes) {
  ExpectTranscripts({
      {"%query 2 * D : plus X Y (s z).", "X = z; Y = s z; D = pz\nX = s z; Y = z; D = ps pz\n"},
      {"%query * 2 plus X Y Z.", "X = z; Y = Y; Z = Y\nX = s z; Y = Y; Z = s Y\n"},
      {"%query 1 0 plus z z z. %query * * plus z z (s z).", "skipped\nno\n"},
      {"%query 2 * plus z z z.", "yes\ncount 2:1: expected 2 answers, found 1\n"},
      {"%querytabled 2 * plus z z z.", "yes\nwarning: expected 2 answers, found 1\n"},
      {"%name nat N n. %query 1 * D : {x} plus (s z) x (F x).",
       "F = [n:nat] s n; D = [x:nat] ps pz\n"},
      {"p : nat -> type. c : p (s _). %name nat N. %query 1 * p X.", "X = s N1\n"},
      {"p : type. %query 1 * D : p -> p. %query 0 * {u:p} p.", "D = [x:p] x\nno\n"},
      {"%query 1 * plus z (F z) z.", "F = [x:nat] F x; if F z = z\n"},
      {"%query 1 * D : plus z D z.",
       "type 2:23: 'D' names the proof, so it cannot occur in the goal\n"},
      {"p : type. c : p <- p. d : p. %tabled p. %querytabled * * p.", "yes\n"},
      {"%deterministic plus. %query 1 * plus X Y (s z).", "X = z; Y = s z\n"},
      {"%query 1 * plus z z z. c : plus z z z. %query 2 * plus z z z.", "yes\nyes\nyes\n"},
      {"d : plus z z z = pz. %clause e : plus z z z = pz. %query 2 * D : plus z z z.",
       "D = pz\nD = e\n"},
      // A defined family has clauses of its own.
      {"same = [x] plus z x x. c : same z. %query 1 * D : same X.", "X = z; D = c\n"},
  });
}

TEST(LfQueries, KeepTheEquationsOfReconstruction) {
  const std::string family = "r : {f:nat -> nat} plus z (f z) z -> type. ";
  EXPECT_EQ(RunWithNaturals(family + "c : r ([x] x) pz. %query 1 * D : r F pz."),
            "F = [x:nat] x; D = c\n");
  EXPECT_EQ(RunWithNaturals(family + "c : r ([x] s x) E. %query 0 * r F pz."), "no\n");
}

TEST(LfQueries, KeepDefinitionsFoldedUnlessTheSearchOpensThem) {
  ExpectTranscripts({
      {"one = s z. %query 1 * plus one one X.", "X = s one\n"},
      {"one = s z. %query 1 * plus one z X.", "X = s z\n"},
      {"one = s z. %tabled plus. %querytabled * * plus z one X.", "X = one\n"},
  });
}

TEST(LfSolve, DefinesConstants) {
  Harness harness;
  EXPECT_EQ(harness.Run(std::string(kNaturals) +
                        "%define n = N %solve d : plus (s z) (s z) N. %solve e : plus z X X. "
                        "%query 1 * plus z n X. %solve _ : plus z z (s z)."),
            "N = s (s z); d = ps pz\nX = X; e = pz\nX = n\nno\n"
            "count 2:92: this %solve has no answer\n");
  EXPECT_EQ(harness.frontend().Describe("n"), "n : nat = s (s z).");
  EXPECT_EQ(harness.frontend().Describe("d"), "d : plus (s z) (s z) (s (s z)) = ps pz.");
  EXPECT_EQ(harness.frontend().Describe("e"), "e : {X1:nat} plus z X1 X1 = [X1:nat] pz.");
}

TEST(LfMetatheory, IsCountedAsUnverified) {
  Harness harness;
  EXPECT_EQ(harness.Run(kNaturals), "");
  EXPECT_FALSE(harness.frontend().Unverified().has_value());
  EXPECT_EQ(
      harness.Run("%mode plus +X +Y -Z.\n"
                  "%block b : some {y:nat} block {x:nat} {u:plus x y y}. %block c = (b | b).\n"
                  "%worlds (b | c) (plus _ _ _). %total X (plus X _ _).\n"
                  "%terminates {X [Y]} (plus X Y _). %reduces Y <= Z (plus _ Y Z).\n"
                  "%covers plus +X +Y -Z. %unique plus +X +Y -1Z.\n"
                  "%theorem t : forallG (pi {x:nat}) forall* {N} forall {D:plus N z N} "
                  "exists {M:nat} true.\n"
                  "%prove 3 D (t D _). %establish 3 (D) (t D _). %assert (t _ _).\n"
                  "%trustme %total Y (plus _ Y _)."),
      "");
  const Diagnostic count = harness.frontend().Unverified().value_or(Diagnostic());
  EXPECT_EQ(count.place.line, 2U);
  EXPECT_EQ(count.message,
            "13 declarations were read but not verified: 2 %block, 1 %worlds, 1 %total, "
            "1 %terminates, 1 %reduces, 1 %covers, 1 %unique, 1 %theorem, 1 %prove, 1 %establish, "
            "1 %assert, 1 %trustme");
  EXPECT_TRUE(harness.Ask("t pz M").starts_with("unsupported"));
  EXPECT_EQ(harness.Ask("plus z z X."), "X = z\n");
}

TEST(LfMetatheory, ResolvesNames) {
  ExpectTranscripts({
      {"%total Q (plus Left _ _).", "type 2:8: 'Q' is in no call pattern\n"},
      {"%total X (plus X _).", "type 2:11: expected 3 arguments for 'plus', found 2\n"},
      {"%worlds (z) (plus _ _ _).", "type 2:10: 'z' is not the label of a block\n"},
      {"%block b : block {u:plus X z z}.", "type 2:26: 'X' is free, but here it must be bound\n"},
      {"%block b : block {x:nat}. c : b.",
       "type 2:31: 'b' is the label of a block, not a constant\n"},
  });
}

TEST(LfFrontend, KeepsWhatPrecedesAnError) {
  Harness harness;
  EXPECT_TRUE(
      harness.Run(std::string(kNaturals) + "%mode plus -X -Y -Z. c : nat.").starts_with("mode"));
  EXPECT_EQ(harness.frontend().Describe("plus"), "plus : nat -> nat -> nat -> type.");
  EXPECT_FALSE(harness.frontend().Describe("c").has_value());
  EXPECT_EQ(harness.Run("%query 1 * plus z z X."), "X = z\n");
  EXPECT_EQ(harness.Run("%query 0 * plus z z z. d : nat."),
            "yes\ncount 1:1: expected 0 answers, found 1\n");
  EXPECT_EQ(harness.Run("e : nat."), "");
  EXPECT_FALSE(harness.frontend().Describe("d").has_value());
  EXPECT_TRUE(harness.frontend().Describe("e").has_value());
}

TEST(LfFrontend, TranslatesOnlyWhatAQueryCanReach) {
  Harness harness;
  EXPECT_EQ(harness.Run(kNaturals), "");
  Program& program = harness.program();
  EXPECT_EQ(program.clause_count(), 0U);
  EXPECT_EQ(harness.Ask("plus z z z"), "yes\n");
  ASSERT_EQ(program.clause_count(), 2U);
  EXPECT_EQ(program.Show(program.formula(ClauseId{0})), "{x:nat} plus z x x");
}

}  // namespace
}  // namespace holt::lf
