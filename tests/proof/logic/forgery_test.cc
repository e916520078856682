// A certificate whose claim is false is refused, however its table is made up.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "tests/api/programs.h"
#include "tests/proof/logic/certified.h"

namespace holt {
namespace {

using api::Language;
using testing::StartsWith;
using Parts = Forgery::Parts;

constexpr const char* kSequents = R"(
  form : type.  p : form.  q : form.  false : form.
  | : form -> form -> form.  %infix right 20 |.  => : form -> form -> form.  %infix right 10 =>.
  given : form -> type.  proves : form -> type.  %tabled proves.
  axiom : proves A <- given A.
  or1 : proves (A | B) <- proves A.  or2 : proves (A | B) <- proves B.
  right : proves (A => B) <- (given A -> proves B).
  left : proves C <- given (A => B) <- proves A <- (given B -> proves C).
)";
constexpr const char* kPeirce = "proves (((p => q) => p) => p)";

constexpr const char* kTerms = R"(
  kind tm type.  type a, b tm.  type f tm -> tm.
  :tabled pred same o:tm, o:tm.  same X X.
  pred q.  pred r.  pred h o:tm.
  :tabled pred p.  p :- r.
  :tabled pred run o:prop.  run G :- G.
  :tabled pred has o:tm.  has X :- h X.
  :tabled pred nested.  nested :- (r :- q) => r.
)";

TEST(Forgery, DroppingAnAnswer) {
  Forgery forgery({Language::kLf, api::kGraph, "reach a X"});
  ASSERT_EQ(forgery.Try(), "4 answers");
  ASSERT_EQ(forgery.parts().table.entries.size(), 1);
  for (int i = 0; i < 4; ++i) {
    const auto from_query = [&](Parts& parts) { parts.answers.erase(parts.answers.begin() + i); };
    const auto from_both = [&](Parts& parts) {
      from_query(parts);
      parts.table.entries[0].answers.erase(parts.table.entries[0].answers.begin() + i);
    };
    EXPECT_THAT(forgery.Try(from_query), StartsWith("refused: the certificate does not rule out"));
    EXPECT_THAT(forgery.Try(from_both), StartsWith("refused: the certificate does not rule out"));
  }
}

TEST(Forgery, DroppingAnEntryOrAnAssumption) {
  Forgery forgery({Language::kLf, kSequents, kPeirce});
  ASSERT_EQ(forgery.Try(), "0 answers");
  const std::vector<certificate::ClosedEntry>& entries = forgery.parts().table.entries;
  ASSERT_GT(entries.size(), 3);
  size_t assumptions = 0;
  for (size_t i = 0; i < entries.size(); ++i) {
    const auto drop = [&](Parts& parts) {
      parts.table.entries.erase(parts.table.entries.begin() + i);
    };
    EXPECT_THAT(forgery.Try(drop), StartsWith("refused")) << i;
    for (size_t j = 0; j < entries[i].set.size(); ++j, ++assumptions) {
      const auto shrink = [&](Parts& parts) {
        std::vector<Term>& set = parts.table.entries[i].set;
        set.erase(set.begin() + j);
      };
      EXPECT_THAT(forgery.Try(shrink), StartsWith("refused")) << i << " " << j;
    }
  }
  EXPECT_GT(assumptions, 4);
}

TEST(Forgery, AddingAClause) {
  const auto verdict = [](Case given, const std::string& clause) {
    const Case original = given;
    given.program += clause;
    return Forgery(original, given).Try();
  };
  const Case graph = {Language::kLf, api::kGraph, "reach d X"};
  EXPECT_EQ(verdict(graph, "new : edge a d."), "0 answers");
  EXPECT_EQ(verdict(graph, "new : edge d a."),
            "refused: the certificate does not rule out `reach d a`");
  EXPECT_THAT(verdict(graph, "new : reach X X."), StartsWith("refused"));
  const Case peirce = {Language::kLf, kSequents, kPeirce};
  EXPECT_EQ(verdict(peirce, "new : proves C <- given false."), "0 answers");
  EXPECT_THAT(verdict(peirce, "new : proves C <- (given (C => q) -> proves C)."),
              StartsWith("refused"));
  EXPECT_THAT(verdict(peirce, "new : given p."), StartsWith("refused"));
  // The assumption was strengthened away, and now matters.
  const Case strengthened = {Language::kLambdaProlog, kTerms, "q => p"};
  EXPECT_EQ(verdict(strengthened, ""), "0 answers");
  for (const char* clause : {"r :- q.", "r :- not (h a).", "r :- G = q, G.", "r :- !."}) {
    EXPECT_THAT(verdict(strengthened, clause), StartsWith("refused")) << clause;
  }
}

// The table of a goal that fails is offered for a like goal that holds, with every short citation.
TEST(Forgery, CitingAnEntryThatDoesNotCover) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"same a b", "same a a"},
      {"same a b", "sigma X\\ same a X"},
      {"sigma X\\ same X (f X)", "sigma X\\ sigma Y\\ same X (f Y)"},
      {"pi x\\ pi y\\ same x y", "pi x\\ pi y\\ same x x"},
      {"pi x\\ same x a", "pi x\\ same a a"},
      {"run (sigma X\\ pi y\\ same X y)", "run (pi y\\ sigma X\\ same X y)"},
      {"run (sigma X\\ pi y\\ same X y)", "pi y\\ sigma X\\ same X y"},
      {"p", "r => p"},
      {"(r :- q) => p", "(r :- q) => q => p"},
      {"nested", "q => nested"},
      {"run q", "q => run q"},
      {"pi s\\ run s", "pi s\\ s => run s"},
      {"h a => has b", "h a => h b => has b"},
      {"sigma X\\ h (f X) => has b", "sigma X\\ h (f X) => h X => has b"},
      {"pi x\\ pi y\\ h y => has x", "pi x\\ pi y\\ h x => has x"},
  };
  for (const auto& [fails, holds] : cases) {
    const Case original = {Language::kLambdaProlog, kTerms, fails};
    EXPECT_EQ(Forgery(original).Try(), "0 answers") << fails;
    Forgery forgery(original, {Language::kLambdaProlog, kTerms, holds});
    std::vector<certificate::Citations> all = {{}, {0}, {1}, {2}};
    for (size_t i = 2; all[i].size() < 3; ++i) {
      for (const uint32_t number : {0, 1, 2}) {
        certificate::Citations longer = all[i];
        longer.push_back(number);
        all.push_back(longer);
      }
    }
    for (const certificate::Citations& citations : all) {
      EXPECT_THAT(forgery.Try([&](Parts& parts) { parts.table.citations = citations; }),
                  StartsWith("refused"))
          << holds << " " << testing::PrintToString(citations);
    }
  }
}

// An entry that is not resolved with any clause could be closed by citing itself.
TEST(Forgery, AnEntryThatIsNoAtom) {
  Forgery forgery({Language::kLambdaProlog, kTerms, "p"},
                  {Language::kLambdaProlog, kTerms, "r => p"});
  const Term p = forgery.parts().table.entries.at(0).goal;
  const Term conjunction = forgery.program().terms().Node(Symbol::kAnd, {p, p});
  for (const Term goal : {Term::Slot(0), conjunction}) {
    const auto change = [&](Parts& parts) {
      parts.table.entries[0] = {.variables = 1, .goal = goal, .citations = {1}};
    };
    EXPECT_THAT(forgery.Try(change), StartsWith("refused"));
  }
}

// The claim is about the equations that are reported, not those that the certificate states.
TEST(Forgery, HidingAnAnswerBehindOneWithEquations) {
  const Case given = {Language::kLambdaProlog, kTerms, "F a = b ; F b = a"};
  Forgery forgery(given);
  EXPECT_EQ(forgery.Try(), "2 answers");
  const auto change = [](Parts& parts) {
    parts.answers.pop_back();
    parts.answers[0].solution.constraints.clear();
  };
  EXPECT_THAT(forgery.Try(change), StartsWith("refused: the certificate does not rule out"));
}

// The checksum is made right again, so each change reaches the reader and the checker.
TEST(Forgery, ChangingAnyByteOfAFalseClaim) {
  const Case target = {Language::kLambdaProlog, absl::StrCat(kTerms, "has X :- same X a."),
                       "pi x\\ h x => sigma Y\\ h (f Y) => has a"};
  const std::string bytes =
      Forgery({target.language, kTerms, target.goal}, target).Bytes([](Parts&) {});
  const std::string body(certificate::Unwrap(bytes).body);
  for (size_t i = body.find(target.goal) + target.goal.size(); i < body.size(); ++i) {
    for (const int flip : {1, 2, 4, 128}) {
      std::string changed = body;
      changed[i] = static_cast<char>(changed[i] ^ flip);
      EXPECT_THAT(Verdict(target, certificate::Wrap(changed, certificate::Version::kLatest)),
                  testing::AnyOf(StartsWith("refused"), "no claim"))
          << i << " " << flip;
    }
  }
}

TEST(Forgery, AVersionHasOnlyItsOwnRecords) {
  const Case given = {Language::kLf, api::kGraph, "reach d a"};
  const std::string bytes = *Certify(given);
  const std::string body(certificate::Unwrap(bytes).body);
  EXPECT_EQ(Verdict(given, certificate::Wrap(body, certificate::Version::kAnswers)),
            "refused: the certificate is damaged: a record is malformed");
  EXPECT_THAT(Verdict(given, certificate::Wrap(body + "\x0f", certificate::Version::kExhaustive)),
              testing::HasSubstr("needs a later holt: it has a record of kind 15"));
}

}  // namespace
}  // namespace holt
