#include "holt/engine.h"

#include <gtest/gtest.h>

#include <new>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "support/memory.h"
#include "tests/api/programs.h"

namespace holt::api {
namespace {

using Strings = std::vector<std::string>;

Engine Loaded(const std::string& text, Language language = Language::kLf, Listener listener = {}) {
  Engine engine(language, std::move(listener));
  const Status loaded = engine.LoadText(text);
  EXPECT_TRUE(loaded.ok()) << loaded.problem().message;
  return engine;
}

Query AtFirstAnswer(Engine& engine, const std::string& goal) {
  Result<Query> query = engine.Ask(goal);
  if (!query.ok()) throw std::runtime_error(query.problem().message);
  const Result<bool> found = query->Next();
  if (!found.ok() || !*found) throw std::runtime_error("no answer to " + goal);
  return *query;
}

TEST(Engine, AnswersAndDisproves) {
  Engine engine = Loaded(kGraph);
  EXPECT_EQ(Answers(engine, "reach a X"), (Strings{"a", "b", "c", "d"}));
  EXPECT_EQ(Answers(engine, "reach d X."), Strings{});
  EXPECT_EQ(Answers(engine, "reach X d", {.strategy = Strategy::kStaged}),
            (Strings{"a", "b", "c"}));
  EXPECT_EQ(Answers(engine, "reach X d", {.subsumption = true}), (Strings{"a", "b", "c"}));
}

TEST(Engine, TheExtensionTellsTheLanguageInEitherCase) {
  EXPECT_EQ(LanguageOf("SOURCES.CFG"), Language::kLf);
  EXPECT_EQ(LanguageOf("a.elf/b.Elpi"), Language::kLambdaProlog);
  EXPECT_EQ(LanguageOf("elf"), std::nullopt);
}

TEST(Engine, AnswersAreLazy) {
  Engine engine = Loaded(kRunaways);
  Query query = AtFirstAnswer(engine, "D : even N");
  ASSERT_TRUE(*query.Next());
  const Result<Answer> answer = query.Read();
  EXPECT_EQ(answer->bindings.at(0).term, "s (s z)");
  EXPECT_EQ(answer->proof.value_or(Binding()).term, "even/s even/z");
  EXPECT_EQ(query.state(), Query::State::kOpen);
  EXPECT_EQ(query.answer_count(), 2);
}

TEST(Engine, ANewQueryClosesTheOldOne) {
  Engine engine = Loaded(kRunaways);
  Query old = AtFirstAnswer(engine, "even N");
  EXPECT_EQ(Answers(engine, "even z"), Strings{"yes"});
  EXPECT_EQ(old.state(), Query::State::kStopped);
  EXPECT_FALSE(*old.Next());
  EXPECT_EQ(old.Read().problem().code, "usage");
  EXPECT_GT(old.statistics().steps, 0);
}

TEST(Engine, AQueryOutlivesItsEngineAndATermItsQuery) {
  const Result<Term> value = [] {
    Query query = [] {
      Engine engine = Loaded(kRunaways);
      return AtFirstAnswer(engine, "even N");
    }();
    EXPECT_TRUE(*query.Next());
    EXPECT_EQ(query.Value("M").problem().code, "usage");
    return query.Value("N");
  }();
  EXPECT_EQ(value->text(), "s");
  EXPECT_EQ(value->argument(0).argument(0).text(), "z");
}

TEST(Engine, TermsOfEveryKindCanBeInspected) {
  Engine engine = Loaded(R"(kind t type. type f int -> float -> string -> (t -> t) -> t -> t.
                            type g t -> t -> t.)",
                         Language::kLambdaProlog);
  Query query = AtFirstAnswer(engine, R"(X = f 9000000000000000000 0.5 "hi" (x\ g x Y) Y)");
  const Term term = *query.Value("X");
  ASSERT_EQ(term.arity(), 5);
  EXPECT_EQ(term.argument(0).number(), 9000000000000000000);
  EXPECT_EQ(term.argument(1).real(), 0.5);
  EXPECT_EQ(term.argument(2).kind(), Term::Kind::kString);
  EXPECT_EQ(term.argument(2).text(), "hi");
  ASSERT_EQ(term.argument(3).kind(), Term::Kind::kLambda);
  const Term body = term.argument(3).argument(0);
  EXPECT_EQ(body.argument(0).kind(), Term::Kind::kBound);
  EXPECT_EQ(body.argument(1).kind(), Term::Kind::kVariable);
  EXPECT_EQ(body.argument(1).number(), term.argument(4).number());
}

TEST(Engine, ErrorsAreValuesAndTheEngineGoesOn) {
  Engine engine = Loaded(kGraph);
  const Status bad = engine.LoadText("e : node.\nde : edge d edge.\nf : node.", "more.elf");
  ASSERT_FALSE(bad.ok());
  EXPECT_EQ(bad.problem().code, "type");
  EXPECT_EQ(bad.problem().place.file, "more.elf");
  EXPECT_EQ(bad.problem().place.line, 2);
  EXPECT_EQ(engine.LoadFile("no/such.elf").problem().code, "file");
  EXPECT_EQ(Answers(engine, "reach a ("), Strings{"syntax"});
  ASSERT_TRUE(engine.LoadText("de : edge d e.").ok());
  EXPECT_EQ(Answers(engine, "reach d X"), Strings{"e"});
  EXPECT_FALSE(engine.Describe("f").ok());
  EXPECT_EQ(engine.Describe("raech").problem().message,
            "'raech' is not declared; did you mean 'reach'?");
}

TEST(Engine, LoadingSkipsQueriesButRunsSolve) {
  Engine engine = Loaded(std::string(kRunaways) + "%query 1 1 spin. %solve two : even (s (s z)).");
  EXPECT_TRUE(engine.Describe("two").ok());
}

TEST(Engine, QueriesOfFilesCheckTheirCountWhenClosed) {
  Engine engine = Loaded(kGraph);
  ASSERT_TRUE(engine.OpenText("%query 0 0 edge a X.\n%query 2 * edge a X.").ok());
  const auto skipped = engine.NextQuery();
  EXPECT_EQ(skipped->value().state(), Query::State::kStopped);
  Query query = engine.NextQuery()->value();
  EXPECT_EQ(query.kind(), "query");
  EXPECT_EQ(query.place().line, 2);
  while (*query.Next()) continue;
  EXPECT_EQ(query.Close().problem().code, "count");
}

TEST(Engine, TheNextQueryIsRightAfterEveryKindOfLimit) {
  Engine engine = Loaded(std::string(kGraph) + kRunaways);
  const auto expect_recovery = [&] {
    engine.SetLimits({});
    EXPECT_EQ(Answers(engine, "reach a X"), (Strings{"a", "b", "c", "d"}));
  };
  for (const char* goal : {"spin", "pile z", "climb z"}) {
    engine.SetLimits({.seconds = 0.02});
    EXPECT_EQ(Answers(engine, goal), Strings{"limit"}) << goal;
    expect_recovery();
  }
  for (const char* goal : {"pile z", "climb z"}) {
    engine.SetLimits({.memory_mib = (ResidentBytes() >> 20) + 16});
    EXPECT_EQ(Answers(engine, goal), Strings{"limit"}) << goal;
    expect_recovery();
  }
  engine.Cancel();
  EXPECT_EQ(Answers(engine, "reach a X"), Strings{"limit"});
  EXPECT_EQ(Answers(engine, "edge a X"), Strings{"b"});
}

TEST(Engine, AnInterruptAtAnyStepLeavesNoHalfBuiltTable) {
  Engine engine = Loaded(kGraph);
  for (int step = 0;; ++step) {
    int left = step;
    const Strings result = Answers(engine, "reach X Y", {.trace = [&](const TraceEvent&) {
                                     if (left-- == 0) throw std::bad_alloc();
                                   }});
    if (left >= 0) {
      EXPECT_GT(step, 20);
      break;
    }
    ASSERT_EQ(result, Strings{"limit"});
    ASSERT_EQ(Answers(engine, "reach X Y").size(), 12);
  }
}

TEST(Engine, AFailedQueryKeepsItsProblemAndItsProfile) {
  Engine engine = Loaded(kRunaways);
  Result<Query> query = engine.Ask("spin");
  engine.SetLimits({.seconds = 0.05});
  EXPECT_TRUE(query->Next().problem().is_limit());
  engine.SetLimits({});
  EXPECT_TRUE(query->Next().problem().is_limit());
  EXPECT_EQ(query->state(), Query::State::kFailed);
  const Result<Profile> profile = query->ReadProfile();
  EXPECT_EQ(profile->predicates.at(0).name, "spin");
  EXPECT_NE(profile->hint.find("%tabled spin."), std::string::npos);
}

TEST(Engine, GivesTheVerdictOfATheorem) {
  const std::string theorem = R"(nat : type.  z : nat.  s : nat -> nat.
    pred : nat -> nat -> type.  %mode pred +N -M.  - : pred (s N) N.)";
  const std::string claim = " %worlds () (pred _ _).  %total {} (pred _ _).";
  for (const Metatheory policy : {Metatheory::kWarn, Metatheory::kRefuse, Metatheory::kSkip}) {
    Strings warnings;
    const Listener listener = {[&](const Problem& problem) { warnings.push_back(problem.code); }};
    Engine whole(Language::kLf, listener);
    whole.SetMetatheory(policy);
    EXPECT_TRUE(whole.LoadText(absl::StrCat(theorem, " - : pred z z.", claim)).ok());
    EXPECT_EQ(whole.Unverified()->has_value(), policy == Metatheory::kSkip);

    Engine partial(Language::kLf, listener);
    partial.SetMetatheory(policy);
    const Status loaded = partial.LoadText(theorem + claim);
    EXPECT_EQ(loaded.ok() ? "" : loaded.problem().code,
              policy == Metatheory::kRefuse ? "coverage" : "");
    EXPECT_EQ(warnings, policy == Metatheory::kWarn ? Strings{"coverage"} : Strings{});
  }
}

TEST(Engine, TheListenerHearsOutput) {
  std::string heard;
  Engine engine = Loaded("main :- print \"hello\".", Language::kLambdaProlog,
                         {.output = [&](std::string_view text) { heard += text; }});
  EXPECT_EQ(Answers(engine, "main"), Strings{"yes"});
  EXPECT_EQ(heard, "hello\n");
}

}  // namespace
}  // namespace holt::api
