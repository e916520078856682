#include "engine/formula.h"

#include <gmock/gmock.h>

#include <string>
#include <utility>
#include <vector>

#include "engine/matcher.h"
#include "tests/term_world.h"

namespace holt {
namespace {

using testing::ElementsAre;

class FormulaTest : public testing::Test, protected TermWorld {};

TEST_F(FormulaTest, EachFormulaHasOneForm) {
  const std::vector<std::pair<std::string, Form>> cases = {{"p a", Form::kAtom},
                                                           {"#0 a", Form::kAtom},
                                                           {"#0", Form::kAtom},
                                                           {"true", Form::kTrue},
                                                           {"nil", Form::kTrue},
                                                           {"fail", Form::kFail},
                                                           {"!", Form::kCut},
                                                           {"p, q", Form::kAnd},
                                                           {"cons p nil", Form::kAnd},
                                                           {"p ; q", Form::kOr},
                                                           {"not p", Form::kNot},
                                                           {"if p q r", Form::kIf},
                                                           {"p => q", Form::kImplies},
                                                           {"p :- q", Form::kNeck},
                                                           {"pi p", Form::kPi},
                                                           {"sigma p", Form::kSigma},
                                                           {"findall X p L", Form::kFindAll},
                                                           {"G", Form::kVariable},
                                                           {"G a", Form::kVariable},
                                                           {"not", Form::kIllFormed},
                                                           {"if p q", Form::kIllFormed},
                                                           {"3", Form::kIllFormed},
                                                           {"x\\ p x x", Form::kIllFormed}};
  for (const auto& [text, form] : cases) {
    EXPECT_EQ(FormOf(Read(text)), form) << text;
    EXPECT_EQ(FormOf(Thaw(Read(text))), form) << text;
  }
}

TEST_F(FormulaTest, AClauseIsPeeledFromTheOutside) {
  std::vector<std::string> layers;
  const Term head = PeelClause(terms, Read("pi x\\ a x => (h x x :- b x)"), [&](ClauseLayer layer) {
    layers.push_back(layer.is_binder() ? "binder" : notation.Show(layer.premise(), 1));
  });
  EXPECT_THAT(layers, ElementsAre("binder", "a x0", "b x0"));
  EXPECT_EQ(notation.Show(head, 1), "h x0 x0");
}

TEST_F(FormulaTest, AnEtaShortBinderHasItsVariableBack) {
  EXPECT_EQ(notation.Show(HeadOf(terms, Read("pi x\\ pi y\\ p x y")), 2), "p x0 x1");
}

TEST_F(FormulaTest, LayersAreSharedOutOverAConjunction) {
  std::vector<Term> clauses;
  ForEachClause(terms, Read("s, (pi x\\ (p x, true, q x) :- r x)"),
                [&](Term clause, Term) { clauses.push_back(clause); });
  EXPECT_THAT(clauses,
              ElementsAre(Read("pi x\\ q x :- r x"), Read("pi x\\ p x :- r x"), Read("s")));
  EXPECT_TRUE(HasStaticHeads(terms, Read("p, (q :- G)")));
  EXPECT_FALSE(HasStaticHeads(terms, Read("p, (D :- q)")));
}

TEST_F(FormulaTest, WrittenCallsLeaveOutDataAndAssumptions) {
  std::vector<std::string> calls;
  ForEachWrittenCall(terms, Read("a (b), !, (c => pi d ; not G), findall X e L, if f g h"),
                     [&](Symbol symbol) { calls.emplace_back(symbols.name(symbol)); });
  EXPECT_THAT(calls, ElementsAre("a", "d", "_", "_", "f", "g", "h"));
}

class MatcherTest : public FormulaTest {
 protected:
  // `text` is a pattern, a subject and what to show afterwards. All variables see #0.
  std::string Match(const std::string& text,
                    Matcher::Mismatch mismatch = Matcher::Mismatch::kFails) {
    Unifier unifier(heap);
    const Term problem = Thaw(Read("record " + text), 1);
    const bool matched =
        Matcher(unifier, terms, mismatch).Match(problem.argument(0), problem.argument(1));
    return matched ? Show(problem.argument(2)) : "no";
  }
};

TEST_F(MatcherTest, TheSubjectIsNotBound) {
  EXPECT_EQ(Match("(f X) (f a) X"), "a");
  EXPECT_EQ(Match("(f a) (f Y) Y"), "no");
  EXPECT_EQ(Match("(f a) (f Y) Y", Matcher::Mismatch::kUnifies), "a");
  EXPECT_EQ(Match("(as (f X) Y) (f a) (g X Y)"), "g a (f a)");
}

TEST_F(MatcherTest, AVariableIsSplitOverItsScopeAndItsArguments) {
  EXPECT_EQ(Match("uvar a a"), "no");
  EXPECT_EQ(Match("(uvar H L) Y L"), "cons #0 nil");
  EXPECT_EQ(Match("(uvar H L) (F a) (g L H F)"), "g (cons #0 (cons a nil)) _0 (_0 #0)");
}

TEST_F(MatcherTest, AVariableIsSeenThroughEta) {
  Unifier unifier(heap);
  const Term index = Term::Bound(0);
  const Term expanded = heap.Lambda(heap.Apply(Thaw(Read("F")), {&index, 1}));
  EXPECT_TRUE(Matcher(unifier, terms).Match(Read("uvar"), expanded));
}

}  // namespace
}  // namespace holt
