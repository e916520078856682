#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>
#include <string>

#include "absl/strings/str_cat.h"
#include "tests/lf/metatheory/verdict.h"

namespace holt::lf {
namespace {

TEST(LfCoverage, SplitsInputs) {
  ExpectVerdicts({
      {"%worlds () (plus _ _ _). %covers plus +M +N -P.", ""},
      {"%worlds () (plus _ _ _). %covers plus *M *N +P.", ""},
      {"p : nat -> nat -> type. a : p z z. b : p (s M) N. %worlds () (p _ _). %covers p +M +N.",
       "coverage 3:79: the clauses of 'p' do not cover all inputs\n"
       "  missing case: - : p z (s X1).\n"},
      {"p : bool -> bool -> type. a : p B B. b : p tt ff. %worlds () (p _ _). %covers p +A +B.",
       "inputs\n"
       "  missing case: - : p ff tt.\n"},
      {"p : plus M N P -> type. a : p pz. %worlds () (p _). %covers p +D.",
       "missing case: - : p (ps X1).\n"},
      {"one = s z. p : nat -> type. a : p z. b : p one. c : p (s (s N)). %worlds () (p _).\n"
       "%covers p +N.",
       ""},
      {"number = nat. k : number. p : nat -> type. a : p z. b : p (s N). %worlds () (p _).\n"
       "%covers p +N.",
       "missing case: - : p k."},
      {"%covers plus +M +N -P.", "worlds 3:9: 'plus' has no %worlds"},
  });
}

TEST(LfCoverage, FindsEmptyTypes) {
  ExpectVerdicts({
      {"p : void -> type. %worlds () (p _). %covers p +V.", ""},
      {"p : plus (s M) N z -> type. %worlds () (p _). %covers p +D.", ""},
      {"%block b : block {v : void}. p : void -> type. %worlds (b) (p _). %covers p +V.",
       "missing case: - : p X1."},
      {"p : (void -> void) -> type. %worlds () (p _). %covers p +V.", "missing case"},
      {"p : void -> type. %worlds () (p _). %covers p -V.", "missing case"},
      // The variable of this block is never chosen, so its type may be empty.
      {"%block b : some {v : void} block {x : tm}. p : tm -> type. a : p (app _ _). l : p (lam "
       "_).\n"
       "%worlds (b) (p _). %covers p +M.",
       "missing case, for x of block 'b': p x\n"},
  });
}

TEST(LfCoverage, SplitsUnderBindersAndInBlocks) {
  ExpectVerdicts({
      {"p : (tm -> tm) -> type. a : p [x] app (M x) (N x). l : p [x] lam (M x).\n"
       "%worlds () (p _). %covers p +M.",
       "inputs\n"
       "  missing case: - : p ([x] x).\n"},
      {"p : (tm -> tm) -> type. c : p [x] M. %worlds () (p _). %covers p +M.", "missing case"},
      {"cp : tm -> tm -> type. %mode cp +M -N. a : cp (app M N) (app M N).\n"
       "l : cp (lam M) (lam N) <- {x} cp x x -> cp (M x) (N x). %block b : block {x} {u : cp x "
       "x}.\n"
       "%worlds (b) (cp _ _). %total M (cp M _).",
       ""},
      {"cp : tm -> tm -> type. %mode cp +M -N. a : cp (app M N) (app M N).\n"
       "l : cp (lam M) (lam M). %block b : block {x} {y} {u : cp x y}.\n"
       "%worlds (b) (cp _ _). %total M (cp M _).",
       "inputs\n"
       "  missing case, for y of block 'b': cp y X1\n"},
      // Two parameters need not be of one instance.
      {"p : tm -> tm -> type. a : p (app _ _) _. b : p (lam _) _. c : p _ (app _ _). d : p _ "
       "(lam _).\n"
       "%block k : block {x} {u : p x x}. %worlds (k) (p _ _). %covers p +M +N.",
       "for x of block 'k' and x' of block 'k': p x x'"},
      // An equation that is no pattern must not pass for a clash.
      {"eq : tm -> tm -> type. refl : eq M M. p : {F : tm -> tm} eq (F M) (lam [x] x) -> type.\n"
       "%worlds () (p _ _). %covers p +F +E.",
       "missing case"},
  });
}

TEST(LfCoverage, ChecksOutputs) {
  ExpectVerdicts({
      {"q : nat -> nat -> type. %mode q +M -N. q/ : q N N. %worlds () (q _ _). %total {} (q _ "
       "_).\n"
       "p : nat -> type. %mode p +N. c : p M <- q M N. %worlds () (p _). %total {} (p _).",
       ""},
      {"q : nat -> nat -> type. %mode q +M -N. q/ : q N N. %worlds () (q _ _). %total {} (q _ "
       "_).\n"
       "p : nat -> type. %mode p +N. c : p M <- q M (s N). %worlds () (p _). %total {} (p _).",
       "coverage 4:41: in 'c', this premise does not cover all outputs of 'q'\n"
       "  missing case: q M z\n"},
      {"q : nat -> nat -> type. %mode q +M -N. q/ : q N N. %worlds () (q _ _). %total {} (q _ "
       "_).\n"
       "p : nat -> type. %mode p +N. c : p M <- q M M. %worlds () (p _). %total {} (p _).",
       "'M' is already known, but occurs in an output of 'q'"},
      {"q : nat -> nat -> type. %mode q +M -N. q/ : q N N. %worlds () (q _ _). %total {} (q _ "
       "_).\n"
       "p : nat -> type. %mode p +N. c : p M <- q M N <- q z N. %worlds () (p _). %total {} (p "
       "_).",
       "'N' is already known"},
      {"two : bool -> bool -> type. %mode two -A -B. t : two tt ff. %worlds () (two _ _).\n"
       "%total {} (two _ _). p : nat -> type. %mode p +N. c : p M <- two B B. %worlds () (p _). "
       "%total {} (p _).",
       "does not cover all outputs"},
      {"cp : tm -> tm -> type. %mode cp +M -N. a : cp (app M N) (app M N).\n"
       "l : cp (lam M) (lam N) <- {x} cp x x -> cp (M x) (N (lam M)).",
       "mode"},
      {"cp : tm -> tm -> type. %mode cp +M -N. a : cp (app M N) (app M N).\n"
       "l : cp (lam M) N <- {x} cp x x -> cp (M x) N. %block b : block {x} {u : cp x x}.\n"
       "%worlds (b) (cp _ _). %total M (cp M _).",
       "does not cover all outputs"},
      // No number holds a term.
      {"size : tm -> nat -> type. %mode size +M -N. a : size (app _ _) z.\n"
       "l : size (lam M) N <- {x} size x z -> size (M x) N. %block b : block {x} {u : size x "
       "z}.\n"
       "%worlds (b) (size _ _). %total M (size M _).",
       ""},
  });
}

TEST(LfCoverage, LetsAnOutputIntoAHypothesisOnlyIfTheCallCanDoWithout) {
  ExpectVerdicts({
      {"of : tm -> nat -> type. %block b : some {n} block {x} {d : of x n}.\n"
       "q : {n} of (lam [x] x) n -> type. %mode q -N -D. id : of (lam [x] x) z. q/ : q z id.\n"
       "%worlds (b) (q _ _). %total {} (q _ _). p : nat -> type. %mode p +N.\n"
       "c : p M <- {x} {d : of x N} q N (D x d). %worlds () (p _). %total {} (p _).",
       ""},
      {"of : tm -> nat -> type. %block b : some {n} block {x} {d : of x n}.\n"
       "q : tm -> {n} of (lam [x] x) n -> type. %mode q +M -N -D. id : of (lam [x] x) z.\n"
       "q/ : q _ z id. %worlds (b) (q _ _ _). %total {} (q _ _ _). p : nat -> type. %mode p "
       "+N.\n"
       "c : p M <- {x} {d : of x N} q x N (D x d). %worlds () (p _). %total {} (p _).",
       "'N' is already known"},
  });
}

// Twelf accepts both, and the second says that `void` has a term.
TEST(LfCoverage, NeedsAValueForEachVariableOfAHypothesis) {
  const auto check = [](const char* type) {
    return RunWithNaturals(absl::StrCat(
        "void : type. n : type. e : type. e/ : e. get : n -> ", type, " -> e -> type.\n",
        "%mode get +X -V -E. %subord (get e). %block b : some {v} block {x} {u : get x v e/}.\n",
        "%worlds (b) (get _ _ _). %total {} (get _ _ _). p : type. %mode p.\n",
        "c : p <- {x} {u : get x V e/} get x W (E x u). %worlds () (p). %total {} (p)."));
  };
  EXPECT_EQ(check("nat"), "");
  EXPECT_THAT(check("void"), testing::HasSubstr("mentions 'V', which is not yet known"));
}

TEST(LfCoverage, NeedsTotalLemmasAndWellModedBlocks) {
  ExpectVerdicts({
      {"%mode plus +M +N -P. %worlds () (plus _ _ _). %terminates M (plus M _ _).\n"
       "p : nat -> type. %mode p +N. c : p M <- plus M M N. %worlds () (p _). %total {} (p _).",
       "coverage 4:41: in 'c', 'plus' is used, but has no %total"},
      {"p : nat -> type. %mode p *N. c : p N. %worlds () (p _). %total {} (p _).",
       "has an argument of mode '*'"},
      {"n : type. get : n -> void -> type. %mode get +X -V. %block b : block {x} {u : {v} get x "
       "v}.\n"
       "%worlds (b) (get _ _). %total {} (get _ _).",
       "in block 'b', 'v' may not be ground"},
  });
}

// A pattern over numbers that ends in zero or in `variable`.
std::string RandomNumber(std::mt19937& random, const char* variable) {
  const size_t depth = random() % 3;
  const std::string base = random() % 3 == 0 ? "z" : variable;
  return absl::StrCat(Repeat("(s ", depth), base, Repeat(")", depth));
}

// On linear patterns the check is exact, and pasting what it prints completes the family.
TEST(LfCoverage, AgreesWithTryingEverySmallInput) {
  std::mt19937 random(1);
  size_t covered = 0;
  constexpr int kRounds = 60;
  constexpr std::string_view kEnd = "%worlds () (p _ _). %covers p +M +N.";
  for (int round = 0; round < kRounds; ++round) {
    std::string text = absl::StrCat(std::string(kNaturals), "p : nat -> nat -> type.\n");
    for (size_t count = random() % 9; count > 0; --count) {
      absl::StrAppend(&text, "- : p ", RandomNumber(random, "M"), " ");
      absl::StrAppend(&text, RandomNumber(random, "N"), ".\n");
    }
    SCOPED_TRACE(text);
    Development development(text + std::string(kEnd));
    bool is_covered = true;
    for (size_t input = 0; is_covered && input < 16; ++input) {
      const std::string call = absl::StrCat("p ", Numeral(input / 4), " ", Numeral(input % 4));
      is_covered = !development.Ask(call, Strategy::kDepthFirst, 1).empty();
    }
    ASSERT_EQ(development.is_verified(), is_covered);
    covered += is_covered ? 1 : 0;
    for (const Diagnostic& failure : development.failures()) {
      for (const Note& note : failure.notes) {
        absl::StrAppend(&text, note.message.substr(note.message.find('-')), "\n");
      }
    }
    EXPECT_TRUE(Development(text + std::string(kEnd)).is_verified()) << text;
  }
  EXPECT_GT(covered, 5U);
  EXPECT_LT(covered, kRounds - 5U);
}

TEST(LfCoverage, SaysWhenItGivesUp) {
  const std::string transcript = RunWithNaturals(
      absl::StrCat("n : type. next : n -> n. p : n -> type. c : p ", Repeat("(next ", 5000), "N",
                   Repeat(")", 5000), ". %worlds () (p _). %covers p +N."));
  EXPECT_THAT(transcript, testing::EndsWith("the clauses of 'p' may not cover all inputs\n"
                                            "  the checker gave up after 4000 nested splits\n"));
}

TEST(LfCoverage, CutsALongListOfCasesShort) {
  const std::string transcript = RunWithNaturals(
      absl::StrCat("p : nat -> type. c : p ", Numeral(5000), ". %worlds () (p _). %covers p +N."));
  EXPECT_TRUE(transcript.starts_with("coverage")) << transcript;
  EXPECT_TRUE(transcript.ends_with("more cases are missing\n")) << transcript;
}

}  // namespace
}  // namespace holt::lf
