// Reuse across assumptions, against its slow twin. Each answer is also certified and verified, and
// so is that there are no others.
#include <gtest/gtest.h>

#include <cstdlib>
#include <random>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "holt/engine.h"
#include "holt/proofs.h"
#include "tests/api/programs.h"

namespace holt::api {
namespace {

using Values = std::vector<std::string>;

struct Outcome {
  Values answers;
  Statistics statistics;
};

Outcome Search(Language language, const std::string& program, const std::string& goal,
               QueryOptions options = {}) {
  Engine engine(language);
  const Status loaded = engine.LoadText(program);
  EXPECT_TRUE(loaded.ok()) << loaded.problem().message;
  Outcome outcome{Answers(engine, goal, options)};

  options.witnesses = options.exhaustive = true;
  Result<Query> query = engine.Ask(goal, options);
  if (!query.ok()) return outcome;
  Certificate certificate;
  size_t count = 0;
  for (Result<bool> found = query->Next(); found.ok() && *found; found = query->Next(), ++count) {
    EXPECT_TRUE(certificate.Add(*query).ok());
    const auto drawn = DrawDerivation(*query, DerivationFormat::kText);
    EXPECT_TRUE(drawn.ok()) << drawn.problem().message;
  }
  outcome.statistics = query->statistics();
  EXPECT_EQ(count, outcome.answers.size());
  const Status closed = certificate.AddExhaustive(*query);
  EXPECT_TRUE(closed.ok()) << closed.problem().message;

  Engine checker(language);
  EXPECT_TRUE(checker.OpenText(program).ok());
  const Status verified = Verify(checker, *certificate.Bytes(), [&](const VerifiedAnswer& answer) {
    EXPECT_NE(answer.standing, VerifiedAnswer::Standing::kConditional);
    --count;
  });
  EXPECT_TRUE(verified.ok()) << verified.problem().message;
  EXPECT_EQ(count, 0U);
  return outcome;
}

// Recursive tabled predicates that assume facts and rules about few terms, so that a goal comes up
// under many sets. Parameters enter only on the way down from `t` to `p`, and so stay bounded.
class RandomProgram {
 public:
  RandomProgram(Language language, unsigned seed) : lf_(language == Language::kLf), random_(seed) {}

  std::string Clauses() {
    std::string text =
        lf_ ? "tm : type. a : tm. b : tm. c : tm.\n" : "kind tm type. type a, b, c tm.\n";
    for (const char* name : {"h", "k", "p0", "p1", "p2", "t0", "t1"}) {
      const bool tabled = name[1] != '\0';
      absl::StrAppend(&text,
                      lf_ ? absl::StrCat(name, " : tm -> type. ")
                          : absl::StrCat(tabled ? ":tabled " : "", "pred ", name, " o:tm.\n"));
      if (lf_ && tabled) absl::StrAppend(&text, "%tabled ", name, ".\n");
    }
    for (int count = 7 + Below(8); count > 0; --count) text += Clause(Recursive(), /*top=*/false);
    for (int count = 0; count < 6; ++count) text += Clause(count % 2 ? "t1" : "t0", /*top=*/true);
    return text;
  }

 private:
  int Below(size_t bound) { return static_cast<int>(random_() % bound); }
  std::string Recursive() { return absl::StrCat("p", Below(3)); }
  std::string Fact() { return Below(2) == 0 ? "h" : "k"; }
  std::string Ground() { return names_[Below(names_.size())]; }
  std::string Any() { return Below(3) == 0 ? Ground() : Below(4) == 0 ? "Y" : "X"; }

  std::string Implies(const std::string& from, const std::string& to) const {
    return absl::StrCat("(", from, lf_ ? " -> " : " => ", to, ")");
  }

  std::string Goal(int depth, bool top) {
    const int choice = Below(10);
    if (top && depth > 0 && choice < 3 && names_.size() < 5) {
      const std::string name = names_.emplace_back(absl::StrCat("x", names_.size()));
      const std::string body = Goal(depth, top);
      names_.pop_back();
      return absl::StrCat(lf_ ? "({" : "(pi ", name, lf_ ? ":tm} " : "\\ ", body, ")");
    }
    if (depth > 0 && choice < 7) {
      std::string assumed = absl::StrCat(Fact(), " ", top && Below(8) == 0 ? "X" : Ground());
      if (top && Below(6) == 0) assumed = Implies(assumed, Recursive() + " " + Ground());
      return Implies(assumed, Goal(depth - 1, top));
    }
    return absl::StrCat(!top && depth == 2 ? Fact() : Recursive(), " ", Any());
  }

  std::string Clause(const std::string& predicate, bool top) {
    std::vector<std::string> goals;
    if (!top && Below(3) > 0) goals.push_back(Fact() + " " + Any());
    while (goals.empty() || Below(3) == 0 || (goals.size() == 1 && Below(3) > 0)) {
      goals.push_back(Goal(top ? 3 : 2, top));
    }
    if (top && predicate == "t1")
      goals.insert(goals.begin() + Below(2), Implies("h a", "t0 " + Any()));
    const std::string head = predicate + " " + Any();
    if (!lf_) return absl::StrCat(head, " :- ", absl::StrJoin(goals, ", "), ".\n");
    return absl::StrCat("c", ++count_, " : ", head, " <- ", absl::StrJoin(goals, " <- "), ".\n");
  }

  const bool lf_;
  std::mt19937 random_;
  std::vector<std::string> names_ = {"a", "b", "c"};
  int count_ = 0;
};

TEST(Reuse, ChangesNoAnswer) {
  const char* wanted = std::getenv("HOLT_PROGRAMS");
  const unsigned programs = wanted != nullptr ? std::stoul(wanted) : 60;
  unsigned reused = 0;
  for (unsigned seed = 1; seed <= programs && !HasFailure(); ++seed) {
    const Language language = seed % 2 == 0 ? Language::kLf : Language::kLambdaProlog;
    const std::string program = RandomProgram(language, seed).Clauses();
    for (const char* goal : {"t1 X", "t0 X", "p0 a"}) {
      SCOPED_TRACE(absl::StrCat("seed ", seed, ", ", goal, "\n", program));
      const Outcome slow =
          Search(language, program, goal, {.strategy = Strategy::kTabled, .reuse = false});
      EXPECT_EQ(slow.statistics.reused, 0U);
      const Outcome fast = Search(language, program, goal, {.strategy = Strategy::kTabled});
      EXPECT_EQ(fast.answers, slow.answers);
      reused += fast.statistics.reused > 0 ? 1 : 0;
      for (const QueryOptions& other : {QueryOptions{Strategy::kTabled, /*subsumption=*/true},
                                        QueryOptions{Strategy::kStaged, seed % 3 == 0}}) {
        EXPECT_EQ(Search(language, program, goal, other).answers, slow.answers);
      }
    }
  }
  EXPECT_GT(reused, programs);
}

constexpr const char* kDeclarations = R"(
  kind tm type. type a, b, c tm.  pred h o:tm.
  :tabled pred p o:tm.  :tabled pred q.
)";

Outcome Ask(const std::string& clauses, const std::string& goal, const QueryOptions& options = {}) {
  return Search(Language::kLambdaProlog, kDeclarations + clauses, goal, options);
}

TEST(Reuse, AnAnswerServesEachCallThatHasWhatItUsed) {
  const Outcome outcome =
      Ask("q :- h a.", "(h a => h b => q), (h c => h a => q), ((h b => h c => q) ; true)");
  EXPECT_EQ(outcome.statistics.reused, 1U);
  EXPECT_EQ(outcome.answers, Values{"yes"});
}

TEST(Reuse, AFailureServesEachCallWithFewerAssumptions) {
  const Outcome outcome = Ask("q :- h a.", "(h b => h c => q) ; (h c => q) ; q ; (h a => q)");
  EXPECT_EQ(outcome.statistics.reused, 2U);
  EXPECT_EQ(outcome.answers, Values{"yes"});
}

TEST(Reuse, AnAssumptionThatAProofMakesItselfIsNotNeeded) {
  const Outcome outcome = Ask("q :- h a => p a.  p X :- h X.", "(h a => q), q");
  EXPECT_EQ(outcome.statistics.reused, 1U);
  EXPECT_EQ(outcome.answers, Values{"yes"});
}

TEST(Reuse, AnOpenCallMayHaveMoreAnswersUnderMoreAssumptions) {
  const std::string program = "p X :- h X.";
  EXPECT_EQ(Ask(program, "true, sigma Y\\ (h a => p Y), (h a => h b => p X)").answers,
            (Values{"a", "b"}));
  EXPECT_EQ(Ask(program, "true, sigma Y\\ (h a => h b => p Y), Y = b, (h a => p X)").answers,
            Values{"a"});
}

// Without reuse, the first has an entry for each of the 2^24 sets, and the second proves as many.
TEST(Reuse, SettlesTheCallsThatLedToAResult) {
  std::string program = ":tabled pred fails.  :tabled pred holds i:int.  pred n o:int.\n";
  for (int i = 0; i < 24; ++i) absl::StrAppend(&program, "fails :- n ", i, " => fails.\n");
  program += R"(
    fails :- n 99.
    holds 0 :- h a.
    holds N :- N > 0, M is N - 1, K is 0 - N, (n N => holds M), (n K => holds M).
    holds _ :- n 99.)";
  const Outcome failure = Ask(program, "fails");
  EXPECT_EQ(failure.answers, Values{});
  EXPECT_LT(failure.statistics.entries, 100U);
  const Outcome success = Ask(program, "h a => holds 24");
  EXPECT_EQ(success.answers, Values{"yes"});
  EXPECT_LT(success.statistics.entries, 100U);
}

TEST(Reuse, StopsAtWhatCanObserveAssumptions) {
  for (const char* clauses :
       {"q :- not (h b).", "q :- h b, !, fail.  q.", "q :- if (h b) fail true.",
        "q :- std.findall (h b) [].", "pred run i:prop.  run G :- G.  q :- run (not (h b))."}) {
    SCOPED_TRACE(clauses);
    Engine engine(Language::kLambdaProlog);
    ASSERT_TRUE(engine.LoadText(absl::StrCat(kDeclarations, clauses)).ok());
    EXPECT_EQ(Answers(engine, "(h a => q), (h a => h b => q)"), Values{});
    EXPECT_EQ(Answers(engine, "(h a => h b => q) ; (h a => q)"), Values{"yes"});
  }
}

TEST(Reuse, AGroundCallMayWaitForTheMoreGeneralCallThatMadeIt) {
  const std::string program = "p b :- p a.  p a :- h a.";
  EXPECT_EQ(Ask(program, "h a => p X", {.subsumption = true}).answers, (Values{"a", "b"}));
}

TEST(Reuse, TheAnswersOfALargeTableKeepTheirAssumptions) {
  Engine engine(Language::kLambdaProlog);
  ASSERT_TRUE(engine
                  .LoadText(R"(
    pred far.  pred odd.  :tabled pred upto o:int.
    upto 0.
    upto N :- upto M, (M < 20000 ; far, M < 20100 ; odd, fail), N is M + 1.
    :tabled pred again o:int.  again N :- again N ; upto N.
    pred top i:int.  top M :- again N, N >= M.)")
                  .ok());
  EXPECT_EQ(Answers(engine, "(far => odd => top 20100) ; (odd => top 20001) ; (far => top 20100)"),
            (Values{"yes", "yes"}));
}

TEST(Reuse, TellsParametersApart) {
  const std::string program = "p X :- h X.";
  EXPECT_EQ(Ask(program, "true, pi x\\ pi y\\ (h x => p x), (h x => p y)").answers, Values{});
  EXPECT_EQ(Ask(program, "true, pi x\\ pi y\\ (h x => h a => p y) ; (h y => p y)").answers,
            Values{"yes"});
}

TEST(Reuse, IsTraced) {
  Engine engine(Language::kLambdaProlog);
  ASSERT_TRUE(engine.LoadText(absl::StrCat(kDeclarations, "q :- h a.")).ok());
  std::vector<TraceEvent> weakenings;
  const auto trace = [&](const TraceEvent& event) {
    if (event.port == "weaken") weakenings.push_back(event);
  };
  Answers(engine, "(h a => h b => q), (h c => h a => q)", {.trace = trace});
  ASSERT_EQ(weakenings.size(), 1U);
  EXPECT_EQ(weakenings[0].assumptions, (Values{"h c", "h a"}));
  EXPECT_EQ(weakenings[0].source, Values{"h a"});
}

}  // namespace
}  // namespace holt::api
