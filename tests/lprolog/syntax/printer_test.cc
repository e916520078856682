#include "lprolog/syntax/printer.h"

#include <gtest/gtest.h>

#include <limits>
#include <string>
#include <vector>

#include "term/integers.h"
#include "term/literals.h"
#include "tests/term_world.h"

namespace holt::lprolog {
namespace {

class PrinterTest : public testing::Test, public TermWorld {
 protected:
  PrinterTest() {
    for (const char* name :
         {"+", "-", "*",    "^",    "=",    "~",   "?", "->", "'q'", "is",    "mod",
          "f", "g", "cons", "cons", "cons", "nil", ",", "=>", "pi",  "sigma", "as"}) {
      constants_.push_back(Term::Constant(notation.Name(name)));
    }
    // More names than the printer remembers at once.
    for (int i = 0; i < 70; ++i) plain_.push_back(Constant("k" + std::to_string(i)));
    for (int i = 0; i < 3; ++i) variables_.push_back(heap.NewVariable(Term::Unbound(0)));
  }

  Term Constant(const std::string& name) { return Term::Constant(notation.Name(name)); }
  Term Node(const std::string& name, std::initializer_list<Term> arguments) {
    return heap.Node(notation.Name(name), arguments);
  }
  std::string Stored(Term term) { return Printer(symbols, limits).Show(Freeze(term)); }
  std::string InPlace(Term term) {
    Freezer freezer(heap, terms);
    return Printer(symbols, limits, heap, freezer).Show(term);
  }

  // A term of the heap under `binders` lambdas, with redexes of both kinds and bound variables.
  Term Any(int depth, int binders) {
    switch (Below(depth == 0 ? 3 : 11)) {
      case 0:
        return Literal();
      case 1:
      case 2:
        return Head(binders);
      case 3:
        return heap.Lambda(Any(depth - 1, binders + 1));
      case 4:
        return heap.Lambda(Applied(heap.Shift(Rigid(depth, binders), 1), Term::Bound(0)));
      case 5:
        return Applied(heap.Lambda(Any(depth - 1, binders + 1)), Head(binders));
      case 6:
        return BoundTo(Any(depth - 1, 0));
      case 7:
        return Applied(BoundTo(Rigid(depth, 0)), Any(depth - 1, binders));
      default:
        return Rigid(depth, binders);
    }
  }

 private:
  Term OneOf(const std::vector<Term>& choices) { return choices[random() % choices.size()]; }
  Term Applied(Term head, Term argument) { return heap.Apply(head, {&argument, 1}); }
  Term BoundTo(Term value) {
    const Term variable = heap.NewVariable(Term::Unbound(0));
    variable.cell() = value;
    return variable;
  }
  Term Literal() {
    return OneOf({Term::SmallInteger(Below(200) - 100),
                  MakeInteger(heap, std::numeric_limits<int64_t>::min()),
                  ParseInteger(heap, "-123456789012345678901234567890"), MakeFloat(heap, 0.1),
                  MakeNegativeZero(heap), Term::Constant(symbols.String("a \"b\"\n\\"))});
  }
  Term Head(int binders) {
    const int kind = Below(8);
    if (kind < 2 && binders > 0) return Term::Bound(Below(binders));
    return OneOf(kind == 2 ? variables_ : kind == 3 ? plain_ : constants_);
  }
  Term Rigid(int depth, int binders) {
    std::vector<Term> spine(Below(2) == 0 ? 2 : Below(4));
    for (Term& argument : spine) argument = Any(depth - 1, binders);
    return heap.Apply(Head(binders), spine);
  }

  std::vector<Term> constants_;
  std::vector<Term> plain_;
  std::vector<Term> variables_;
};

TEST_F(PrinterTest, ShowsAHeapTermAsItsFrozenForm) {
  for (int round = 0; round < 5000; ++round) {
    const Term term = Any(1 + round % 5, 0);
    ASSERT_EQ(InPlace(term), Stored(term));
  }
}

TEST_F(PrinterTest, ShowsAHeapTermToBeReadBack) {
  const Term variable = heap.NewVariable(Term::Unbound(0));
  const Term elements[] = {Term::Constant(symbols.String("a\"\t")), MakeFloat(heap, 0.1),
                           heap.Lambda(Node("g", {Term::Bound(0)})),
                           Node("+", {variable, Node("+", {variable, Term::SmallInteger(-7)})})};
  EXPECT_EQ(InPlace(Node("f", {heap.List(elements), heap.Lambda(Term::Bound(0))})),
            R"(f ["a\"\t", 0.1, g, X0 + (X0 + -7)] c0 \ c0)");
}

TEST_F(PrinterTest, ShowsDeepTermsAndInternsNothing) {
  constexpr int kDepth = 100'000;
  const auto repeated = [](const std::string& text) {
    std::string all;
    for (int i = 1; i < kDepth; ++i) all += text;
    return all;
  };
  const Term a = Constant("a");
  Term left = a;
  Term right = a;
  Term sum = a;
  Term list = kEmptyList;
  for (int i = 0; i < kDepth; ++i) {
    left = Node("f", {left, a});
    right = Node("f", {a, right});
    sum = Node("+", {sum, a});
    list = Node("cons", {a, list});
  }
  const size_t interned = terms.mark().count;
  EXPECT_TRUE(InPlace(left) == repeated("f (") + "f a a" + repeated(") a"));
  EXPECT_TRUE(InPlace(right) == repeated("f a (") + "f a a" + repeated(")"));
  EXPECT_TRUE(InPlace(sum) == "a + a" + repeated(" + a"));
  EXPECT_TRUE(InPlace(list) == "[a" + repeated(", a") + "]");
  EXPECT_EQ(terms.mark().count, interned);
}

}  // namespace
}  // namespace holt::lprolog
