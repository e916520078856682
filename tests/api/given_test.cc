// Terms that go in as data: values for the variables of a goal, and facts.
#include <gmock/gmock.h>

#include <map>
#include <random>
#include <string>
#include <vector>

#include "holt/engine.h"
#include "holt/proofs.h"
#include "proof/certificate/format.h"
#include "tests/api/programs.h"

namespace holt::api {
namespace {

using ::testing::AnyOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using Values = std::map<std::string, Term>;

Engine Loaded(Language language, const std::string& text) {
  Engine engine(language);
  const Status loaded = engine.LoadText(text);
  EXPECT_TRUE(loaded.ok()) << loaded.problem().message;
  return engine;
}

// The bindings of the first answer, "no", or the problem.
std::string First(Engine& engine, const std::string& goal, const Values& values = {}) {
  Result<Query> query = engine.Ask(goal, {}, values);
  if (!query.ok()) return query.problem().code + ": " + query.problem().message;
  if (!*query->Next()) return "no";
  std::string text;
  const Result<Answer> answer = query->Read();
  for (const Binding& binding : answer->bindings) text += binding.name + "=" + binding.term + ";";
  return text;
}

Term ValueOfX(Engine& engine, const std::string& goal, const Values& values = {}) {
  Result<Query> query = engine.Ask(goal, {}, values);
  EXPECT_TRUE(query.ok() && *query->Next()) << goal;
  return *query->Value("X");
}

Term Name(const char* name) { return Term::Constant(name); }

constexpr const char* kTerms = R"(kind tm type.
type app tm -> tm -> tm.  type lam (tm -> tm) -> tm.  type num int -> tm.  type str string -> tm.
type seq list tm -> tm.  type edge int -> int -> o.)";
constexpr const char* kLfTerms = R"(tp : type.  o : tp.  arr : tp -> tp -> tp.
tm : tp -> type.  c : tm o.
app : tm (arr A B) -> tm A -> tm B.  lam : (tm A -> tm B) -> tm (arr A B).
same : tm A -> tm A -> type.  refl : same E E.)";

struct Sample {
  Term term;
  std::string text;
};

Sample RandomTerm(std::mt19937& random, int size, uint32_t depth) {
  switch (size == 0 ? random() % 3 : 3 + random() % 3) {
    case 0:
      if (depth > 0) {
        const uint32_t index = random() % depth;
        return {Term::Bound(index), "x" + std::to_string(depth - 1 - index)};
      }
      [[fallthrough]];
    case 1: {
      const int64_t number = random() % 100;
      return {Term::Constant("num", {Term::Integer(number)}),
              "(num " + std::to_string(number) + ")"};
    }
    case 2:
      return {Term::Constant("str", {Term::String("a\") b")}), R"((str "a\") b"))"};
    case 3: {
      const Sample body = RandomTerm(random, size - 1, depth + 1);
      return {Term::Constant("lam", {Term::Lambda(body.term)}),
              "(lam x" + std::to_string(depth) + "\\ " + body.text + ")"};
    }
    case 4: {
      const Sample only = RandomTerm(random, size - 1, depth);
      return {Term::Constant("seq", {Term::Cons(only.term, Term::Nil())}),
              "(seq [" + only.text + "])"};
    }
    default: {
      const Sample left = RandomTerm(random, size / 2, depth);
      const Sample right = RandomTerm(random, size - 1, depth);
      return {Term::Constant("app", {left.term, right.term}),
              "(app " + left.text + " " + right.text + ")"};
    }
  }
}

TEST(Given, DataMeansWhatItsTextMeansAndAnAnswerGoesBackIn) {
  for (const Language dialect : {Language::kElpi, Language::kTeyjus}) {
    Engine engine = Loaded(dialect, kTerms);
    std::mt19937 random(1);
    for (int round = 0; round < 100; ++round) {
      const Sample sample = RandomTerm(random, round % 7, 0);
      const std::string written = First(engine, "X = " + sample.text);
      ASSERT_THAT(written, testing::StartsWith("X="));
      EXPECT_EQ(First(engine, "X = T", {{"T", sample.term}}), written);
      const Term answer = ValueOfX(engine, "X = " + sample.text);
      EXPECT_EQ(First(engine, "X = T", {{"T", answer}}), written);
    }
  }
}

TEST(Given, AStringStaysAString) {
  Engine engine(Language::kElpi);
  const std::string text("\", halt, Y = \"\0\r\n\xff%", 19);
  const Term value = ValueOfX(engine, "X = S", {{"S", Term::String(text)}});
  EXPECT_EQ(value.kind(), Term::Kind::kString);
  EXPECT_EQ(value.text(), text);
}

TEST(Given, AValueIsNotCapturedAndABoundNameIsNotReplaced) {
  Engine engine = Loaded(Language::kElpi, "kind t type. type a t.");
  EXPECT_EQ(First(engine, "pi a\\ a = V", {{"V", Name("a")}}), "no");
  EXPECT_EQ(First(engine, "X = (V\\ V) V", {{"V", Term::Integer(1)}}), "X=1;");
  EXPECT_THAT(First(engine, "pi Y\\ Y = V", {{"V", Term::Variable("Y")}}), HasSubstr("bound here"));
}

TEST(Given, AValueMayBeAGoalOrAHeadAndHaveVariables) {
  Engine engine = Loaded(Language::kElpi, "pred edge o:int, o:int. edge 1 2.");
  const Term one = Term::Integer(1);
  EXPECT_EQ(First(engine, "G", {{"G", Term::Constant("edge", {one, Term::Variable("Y")})}}),
            "Y=2;");
  EXPECT_EQ(First(engine, "P Z", {{"P", Term::Constant("edge", {one})}}), "Z=2;");
  const Term any = Term::Variable("_");
  EXPECT_EQ(First(engine, "G", {{"G", Term::Constant("edge", {any, any})}}), "");
}

TEST(Given, ATermThatIsIllFormedOrUnusedIsRefused) {
  for (const Language language : {Language::kElpi, Language::kLf}) {
    Engine engine = Loaded(language, language == Language::kLf ? kLfTerms : "same X X.");
    for (const Term& bad : {Term::Bound(0), Term::Lambda(Term::Bound(1)), Name(""),
                            Term::Variable("x"), Term::BigInteger("1e9"), Term::BigInteger("-")}) {
      EXPECT_THAT(First(engine, "same X V", {{"V", bad}}), HasSubstr("usage: "));
      EXPECT_EQ(engine.AddFacts({{bad}}).problem().code, "usage");
    }
    EXPECT_THAT(First(engine, "same X Y", {{"V", Name("c")}}), HasSubstr("not a variable"));
  }
}

TEST(Given, FactsAreCheckedAndReachKeptTables) {
  const auto edge = [](Term from, Term to) {
    return Fact{Term::Constant("edge", {std::move(from), std::move(to)})};
  };
  Engine engine = Loaded(Language::kElpi, R"(pred edge o:int, o:int.
      :tabled pred reach o:int, o:int.  reach X Z :- reach X Y, edge Y Z.  reach X Y :- edge X Y.)");
  ASSERT_TRUE(engine.AddFacts({edge(Term::Integer(1), Term::Integer(2))}).ok());
  EXPECT_THAT(Answers(engine, "reach 1 X"), ElementsAre("2"));
  const Fact onward = edge(Term::Integer(2), Term::Integer(3));
  const Status refused = engine.AddFacts({onward, edge(Term::Integer(2), Term::String("x\n"))});
  ASSERT_FALSE(refused.ok());
  EXPECT_EQ(refused.problem().code, "type");
  const Place& place = refused.problem().place;
  EXPECT_EQ(place.file + ":" + std::to_string(place.line) + ":" + std::to_string(place.column),
            "<facts>:2:8");
  EXPECT_EQ(place.line_text, R"(edge 2 "x\n")");
  EXPECT_THAT(Answers(engine, "reach 1 X"), ElementsAre("2"));
  ASSERT_TRUE(engine.AddFacts({onward}).ok());
  EXPECT_THAT(Answers(engine, "reach 1 X"), ElementsAre("2", "3"));
}

TEST(Given, TeyjusTakesFactsOfDeclaredPredicatesOnly) {
  Engine engine = Loaded(Language::kTeyjus, kTerms);
  ASSERT_TRUE(
      engine.AddFacts({{Term::Constant("edge", {Term::Integer(-1), Term::Integer(2)})}}).ok());
  EXPECT_EQ(First(engine, "edge A Y", {{"A", Term::Integer(-1)}}), "Y=2;");
  EXPECT_EQ(engine.AddFacts({{Name("other")}}).problem().code, "type");
}

TEST(Given, LfFactsDeclareConstants) {
  Engine engine = Loaded(Language::kLf, kGraph);
  ASSERT_TRUE(
      engine.AddFacts({{Name("node"), "e"}, {Term::Constant("edge", {Name("d"), Name("e")})}})
          .ok());
  EXPECT_THAT(Answers(engine, "reach d X"), ElementsAre("e"));
  EXPECT_EQ(*engine.Describe("edge/5"), "edge/5 : edge d e.");
  EXPECT_EQ(engine.AddFacts({{Name("a")}}).problem().code, "type");
  EXPECT_EQ(engine.AddFacts({{Name("other")}}).problem().code, "type");
  EXPECT_THAT(First(engine, "reach A X", {{"A", Term::String("a")}}), HasSubstr("type: LF has no"));
  ASSERT_TRUE(engine.LoadText("%freeze edge.").ok());
  EXPECT_FALSE(engine.AddFacts({{Term::Constant("edge", {Name("e"), Name("a")})}}).ok());
}

TEST(Given, LfReconstructsImplicitArguments) {
  Engine engine = Loaded(Language::kLf, kLfTerms);
  const Term identity = Term::Constant("lam", {Term::Lambda(Term::Bound(0))});
  const Term answer =
      ValueOfX(engine, "same X E", {{"E", Term::Constant("app", {identity, Name("c")})}});
  EXPECT_EQ(answer.arity(), 4);
  EXPECT_EQ(answer.implicit_arity(), 2);
  EXPECT_EQ(First(engine, "same E (app (lam [x] x) c)", {{"E", answer}}), "");
}

TEST(Given, ADeepTermNeedsNoStack) {
  Term list = Term::Nil();
  for (int i = 0; i < 100'000; ++i) list = Term::Cons(Term::Integer(i), std::move(list));
  Engine engine = Loaded(Language::kElpi, "pred data o:list int.");
  ASSERT_TRUE(engine.AddFacts({{Term::Constant("data", {list})}}).ok());
  EXPECT_EQ(First(engine, "data L", {{"L", list}}), "");
}

TEST(Given, ACertificateHoldsTheValues) {
  Engine engine = Loaded(Language::kElpi, "pred p o:list string, o:float. p [\"a\"] 0.5.");
  const Values values = {{"S", Term::Cons(Term::String("b"), Term::Nil())}, {"F", Term::Float(2)}};
  Result<Query> query = engine.Ask("p S F", {.exhaustive = true}, values);
  ASSERT_FALSE(*query->Next());
  Certificate certificate;
  ASSERT_TRUE(certificate.AddExhaustive(*query).ok());
  const auto verify = [&](const std::string& bytes) {
    std::string statement;
    const Status verified = Verify(
        engine, bytes, [](const VerifiedAnswer&) {},
        [&](const VerifiedExhaustive& claim) { statement = claim.statement; });
    return verified.ok() ? statement : verified.problem().code;
  };
  const std::string bytes = *certificate.Bytes();
  const std::string statement = R"(p S F where F is 2.0, S is ["b"])";
  EXPECT_EQ(verify(bytes), statement);

  // No change of one byte passes it off as a claim about other values.
  const std::string body(certificate::Unwrap(bytes).body);
  for (size_t at = 0; at < body.size(); ++at) {
    for (const char byte : {'\0', '\1', '\2', '\3', '\10', 'a'}) {
      std::string changed = body;
      changed[at] = byte;
      EXPECT_THAT(verify(certificate::Wrap(changed, certificate::Version::kValues)),
                  AnyOf("certificate", statement))
          << at;
    }
  }
}

}  // namespace
}  // namespace holt::api
