#include "prove/reader.h"

#include <gtest/gtest.h>

#include <string>

#include "prove/tptp.h"
#include "support/diagnostic.h"

namespace holt::prove {
namespace {

using Reader = Problem (*)(const SourceFile&, Limits&);

std::string Show(const Formulas& formulas, FormulaId id) {
  const auto [connective, left, right] = formulas[id];
  if (connective == Connective::kFalse) return "F";
  if (connective == Connective::kAtom) return formulas.name(id);
  const char sign = connective == Connective::kAnd  ? '&'
                    : connective == Connective::kOr ? '|'
                                                    : '>';
  return "(" + Show(formulas, left) + sign + Show(formulas, right) + ")";
}

// The goal, or the place and message of the error.
std::string Read(Reader reader, const std::string& text) {
  Limits limits;
  try {
    const Problem problem = reader({"input", text}, limits);
    return Show(problem.formulas, problem.goal);
  } catch (const Error& error) {
    const Place& place = error.diagnostic().place;
    return std::to_string(place.line) + ":" + std::to_string(place.column) + " " + error.what();
  }
}

struct Case {
  const char* text;
  const char* expected;
};

TEST(ReadFormula, FollowsTheUsualConventions) {
  const Case cases[] = {
      {"a & b | c => d", "(((a&b)|c)>d)"},
      {"a -> b -> c", "(a>(b>c))"},
      {"~a & !b", "((a>F)&(b>F))"},
      {"~(a /\\ b) \\/ c", "(((a&b)>F)|c)"},
      {"a && b || c.", "((a&b)|c)"},
      {"a => b <-> c", "(((a>b)>c)&(c>(a>b)))"},
      {"¬φ∧ψ₁→A'∨⊥", "(((φ>F)&ψ₁)>(A'|F))"},
      {"true | $false | ⊤", "((F>F)|(F|(F>F)))"},
      {"a <= b", "(b>a)"},
      {"a <~> b", "(((a>b)&(b>a))>F)"},
      {"a ~& b ~| c", "((((a&b)>F)|c)>F)"},
      {"", "1:1 expected a formula, found the end of the input"},
      {"(a & b", "1:7 expected a connective or `)`, found the end of the input"},
      {"a) ", "1:2 expected a connective or the end of the formula, found `)`"},
      {"a & & b", "1:5 expected a formula, found `&`"},
      {"a ∩ b", "1:3 expected a connective or the end of the formula, found `∩`"},
      {"a <=> b <=> c", "1:9 these connectives do not associate; add parentheses"},
      {"∀x. p", "1:1 quantifiers are not supported: the logic is propositional"},
      {"forall x, p", "1:1 quantifiers are not supported: the logic is propositional"},
  };
  for (const auto& [text, expected] : cases) EXPECT_EQ(Read(ReadFormula, text), expected) << text;
}

TEST(ReadTptp, JoinsAxiomsAndConjectures) {
  const Case cases[] = {
      {"fof(g, conjecture, c). fof(1, axiom, a). /* ) */ fof('x y', lemma, b). % .", "((a&b)>c)"},
      {"fof(g, conjecture, a). fof(h, conjecture, b).", "(a&b)"},
      {"cnf(c, negated_conjecture, a | ~ b).", "((a|(b>F))>F)"},
      {"fof(g, conjecture, 'a' => 'a b', file('x)', g), [f(1), \"(\"]).", "(a>'a b')"},
      {"fof(g, conjecture, true => $true).", "(true>(F>F))"},
      {"% nothing", "1:1 expected `fof`, found the end of the input"},
      {"fof(g, conjecture, a)", "1:22 expected `.`, found the end of the input"},
      {"fof(g, guess, a).", "1:8 expected a role such as `axiom` or `conjecture`, found `guess`"},
      {"fof(g, axiom,\n a & b | c).",
       "2:8 TPTP has no precedence between binary connectives; add parentheses"},
      {"fof(g, axiom, ! [X] : p).",
       "1:15 quantifiers are not supported: the logic is propositional"},
      {"fof(g, axiom, p(a)).",
       "1:16 atoms with arguments are not supported: the logic is propositional"},
      {"fof(g, axiom, a = b).", "1:17 equations are not supported: the logic is propositional"},
      {"include(a).", "1:9 expected a file name in single quotes, found `a`"},
      {"include('a', [b c]).", "1:17 expected `,` or `]`, found `c`"},
      {"fof(g, axiom-local, a, 1.5).", "(a>F)"},
      {"fof(g, axiom, a, f(x). fof(h, axiom, b).", "1:22 expected `)`, found `.`"},
      {"tpi(g, axiom, a).", "1:1 `tpi` is not supported"},
      {"fof(g, axiom, 'a).", "1:15 this quotation is never closed"},
      {"/* fof", "1:1 this comment is never closed"},
  };
  for (const auto& [text, expected] : cases) EXPECT_EQ(Read(ReadTptp, text), expected) << text;
}

TEST(ReadTptp, ReadsThePropositionalPartOfTheTypedLanguages) {
  const std::string types =
      "thf(1, type, p: $o). tff(2, type, ('q' : ($o))). tff(3, type, t: $tType). tff(4, type, c: "
      "t)."
      "thf(5, type, f: ($o) > $o). tff(6, type, g: !>[A: $tType, B: $tType]: (A * B) > $o, s).";
  const Case cases[] = {
      {"p => undeclared", "(p>undeclared)"},
      {"p = q", "((p>q)&(q>p))"},
      {"p != (q) | p", "((((p>q)&(q>p))>F)|p)"},
      {"q & ~ p = $false", "(q&(((p>F)&(F>p))>F))"},
      {"(&) @ p @ q", "(p&q)"},
      {"((=>) @ ((~) @ p)) @ ((|) @ ~ p @ (~ @ q))", "((p>F)>((p>F)|(q>F)))"},
      {"(=) @ p @ p", "((p>p)&(p>p))"},
      {"(&) @ p", "2:8 expected `@`, found `)`"},
      {"p = q = p", "2:7 the sides of this equation need parentheses"},
      {"p & c", "2:5 this is used as a formula, but its type is not $o"},
      {"c = c", "2:1 terms of a type other than $o are not supported"},
      {"a = b", "2:3 equations between individuals are not supported"},
      {"f @ p", "2:3 atoms with arguments are not supported"},
      {"^ [X: $o] : X", "2:1 abstractions are not supported"},
      {"!! @ f", "2:4 quantifiers and choice operators are not supported"},
      {"$less(1, 2)", "2:1 defined symbols other than $true and $false are not supported"},
      {"1 = 1", "2:1 numbers and distinct objects are not supported"},
      {"{$box} @ p", "2:1 tuples, sequents and modal connectives are not supported"},
  };
  for (const auto& [text, expected] : cases) {
    const std::string read = Read(ReadTptp, types + "thf(g, conjecture,\n" + text + ").");
    EXPECT_EQ(read.substr(0, read.find(": the logic is")), expected) << text;
  }
  EXPECT_EQ(Read(ReadTptp, "tff(a, type, p: $o). tff(b, type, p: $i)."),
            "1:35 this symbol already has another type");
}

TEST(ReadFormula, NestsToAnyDepth) {
  constexpr size_t kDepth = 200'000;
  std::string text;
  for (size_t i = 0; i < kDepth; ++i) text += "~(";
  Limits limits;
  const Problem problem = ReadFormula({"input", text + "p" + std::string(kDepth, ')')}, limits);
  EXPECT_EQ(problem.formulas.size(), kDepth + 2);
}

}  // namespace
}  // namespace holt::prove
