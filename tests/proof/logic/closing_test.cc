// Which complete queries get a certificate that they have no other answers.
#include "proof/logic/closing.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "proof/logic/exhaustion.h"
#include "tests/api/programs.h"
#include "tests/proof/logic/certified.h"

namespace holt {
namespace {

using api::Language;
using api::Strategy;
using testing::EndsWith;

std::string Outcome(const Case& given, const api::QueryOptions& options = {}) {
  const api::Result<std::string> bytes = Certify(given, options);
  return bytes.ok() ? Verdict(given, *bytes)
                    : bytes.problem().code + ": " + bytes.problem().message;
}

constexpr const char* kTyping = R"(
  tp : type.  o : tp.  arrow : tp -> tp -> tp.
  tm : type.  lam : (tm -> tm) -> tm.  app : tm -> tm -> tm.
  of : tm -> tp -> type.  %tabled of.
  of/lam : of (lam E) (arrow S T) <- {x:tm} of x S -> of (E x) T.
  of/app : of (app M N) T <- of M (arrow S T) <- of N S.
)";

TEST(Closing, EverySearchOfAPureProgram) {
  const std::vector<std::pair<Case, std::string>> cases = {
      {{Language::kLf, api::kGraph, "reach X Y"}, "12 answers"},
      {{Language::kLf, api::kGraph, "reach d a"}, "0 answers"},
      {{Language::kLf, api::kGraph, "{x:node} edge d x -> reach x X"}, "0 answers"},
      {{Language::kLf, api::kGraph, "edge d X -> reach d a"}, "3 answers"},
      {{Language::kLf, kTyping, "of (lam [f] lam [x] app f (app f x)) T"}, "1 answers"},
      {{Language::kLf, kTyping, "of (lam [x] app x x) T"}, "0 answers"},
  };
  for (const auto& [given, expected] : cases) {
    for (const Strategy strategy : {Strategy::kTabled, Strategy::kStaged}) {
      for (const int flags : {0, 1, 2, 3, 4, 5}) {
        EXPECT_EQ(Outcome(given, {.strategy = strategy,
                                  .subsumption = (flags & 1) != 0,
                                  .strengthen = (flags & 2) == 0,
                                  .reuse = (flags & 4) == 0}),
                  expected)
            << given.goal << " " << flags;
      }
    }
  }
  for (const Strategy strategy : {Strategy::kDepthFirst, Strategy::kDeepening}) {
    EXPECT_EQ(Outcome(cases[4].first, {.strategy = strategy}), "1 answers");
    EXPECT_EQ(Outcome(cases[5].first, {.strategy = strategy}), "0 answers");
  }
}

constexpr const char* kControl = R"(
  kind tm type.  type a, b tm.  type f tm -> tm.
  pred cuts o:int.  cuts 1 :- !.  cuts N :- cuts N.
  pred size i:list A, o:int.  size [] 0.  size [_|L] N :- size L M, N is M + 1.
  pred flex i:tm.  flex uvar.
  pred named i:tm, o:tm.  named (f _ as X) X.
  :tabled pred upto o:int.  upto 0.  upto N :- upto M, M < 3, N is M + 1.
  :tabled pred loud o:int.  loud N :- upto N, print N, N > 2.
  :tabled pred bare o:tm.  bare X :- var X, X = a.
)";

TEST(Closing, WhatLogicCanVouchFor) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"upto N", "4 answers"},
      {"loud N", "1 answers"},
      {"size [A, B] N", "1 answers"},
      {"pi x\\ size [x] 2", "0 answers"},
      {R"(X is "a" ^ "b", (X = "ab" ; X = "c"))", "1 answers"},
      {"G = upto N, G, N >= 2", "2 answers"},
      {"F a = b, F b = a", "0 answers"},
      {"F a = f a", "1 answers"},
      {"fail, cuts X", "0 answers"},  // The cut is never reached.
      {"cuts 1", "1 answers"},        // A goal without variables has no other answer to give.
  };
  for (const auto& [goal, expected] : cases) {
    EXPECT_EQ(Outcome({Language::kLambdaProlog, kControl, goal}), expected) << goal;
  }
}

TEST(Closing, NamesWhatIsBeyondIt) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"cuts X", "a cut"},
      {"not (upto 1)", "a negation"},
      {"if (upto 1) (X = 1) (X = 2)", "an `if`"},
      {"std.findall (upto _) L", "a findall"},
      {"size L N", "an unbound variable in an input of `size`"},
      {"flex X, X = a", "a pattern with `uvar` or `as`"},
      {"named (f a) X", "a pattern with `uvar` or `as`"},
      {"bare X", "the built-in `var`"},
      {"X == a", "`==` on an unbound variable"},
      {"pi x\\ pi y\\ cmp_term x y gt", "`cmp_term` on a parameter"},
      {"random.int 5 X", "the built-in `random.int`"},
      {"pi x\\ names []", "the built-in `names`"},
      {"unsound_unif X a", "`unsound_unif`, which has no occurs check"},
  };
  for (const auto& [goal, cause] : cases) {
    EXPECT_EQ(Outcome({Language::kLambdaProlog, kControl, goal}),
              absl::StrCat("unverified: the certificate does not show that there are no other "
                           "answers: the search reaches ",
                           cause));
  }
  EXPECT_THAT(
      Outcome({Language::kLf, absl::StrCat(api::kGraph, "%deterministic edge."), "reach a X"}),
      EndsWith("the `%deterministic` family `edge`"));
}

TEST(Closing, KeepsOnlyTheEntriesThatAreCited) {
  // The search tables `reach a X` and `reach a c` on its way to the call that fails.
  const Case given = {
      Language::kLf, absl::StrCat(api::kGraph, "t : type. t/ : t <- reach a c <- reach d a."), "t"};
  const Forgery forgery(given);
  EXPECT_EQ(forgery.parts().table.entries.size(), 2);
  EXPECT_EQ(forgery.parts().table.citations, (certificate::Citations{0, 1}));
}

// With the table of another query, every entry has to be made afresh.
TEST(Closing, ExtendsATableThatLacksWhatTheCheckerCalls) {
  api::Engine engine(Language::kLf);
  ASSERT_TRUE(engine.LoadText(absl::StrCat(api::kGraph, kTyping)).ok());
  Program& program = api::Internals::Of(engine).program();
  for (const char* goal : {"reach X Y", "edge d X -> reach d a", "{x:node} edge d x -> reach x a",
                           "of (lam [f] lam [x] app f (app f x)) T", "of (lam [x] app x x) T"}) {
    api::Result<api::Query> query = engine.Ask(goal);
    api::QueryRun& run = api::Internals::Of(*query);
    certificate::ProgramNames names(program);
    Bridge bridge(program, names);
    harrop::Entry claim = QueryEntry(bridge, run.plan().goal, {});
    while (run.Next()) claim.answers.push_back(bridge.ImportAnswer(run.search()->solution()));
    bridge.Forget();

    query = engine.Ask("edge a a");
    ASSERT_FALSE(*query->Next());
    const std::optional<TableExport> empty = api::Internals::Of(*query).search()->ExportTable();
    const certificate::ClosedTable table = CloseTable(bridge, claim, {&empty.value()});
    EXPECT_FALSE(table.entries.empty()) << goal;
    EXPECT_NO_THROW(CheckExhaustive(bridge, claim, table)) << goal;
    if (claim.answers.empty()) continue;
    claim.answers.pop_back();
    EXPECT_THROW(CloseTable(bridge, claim, {&empty.value()}), Error) << goal;
  }
}

TEST(Closing, NeedsAllTheAnswersOfACompleteQuery) {
  api::Engine engine(Language::kLf);
  ASSERT_TRUE(engine.LoadText(api::kGraph).ok());
  api::Certificate certificate;
  api::Result<api::Query> query = engine.Ask("reach a X", {.exhaustive = true});
  ASSERT_TRUE(*query->Next());
  ASSERT_TRUE(certificate.Add(*query).ok());
  EXPECT_EQ(certificate.AddExhaustive(*query).problem().code, "usage");
  while (*query->Next()) continue;
  EXPECT_EQ(certificate.AddExhaustive(*query).problem().code, "usage");

  query = engine.Ask("reach d a", {.witnesses = true});
  ASSERT_FALSE(*query->Next());
  EXPECT_EQ(certificate.AddExhaustive(*query).problem().code, "usage");
  EXPECT_EQ(Verdict({Language::kLf, api::kGraph}, *certificate.Bytes()), "no claim");
}

}  // namespace
}  // namespace holt
