#include "holt/analysis.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <map>
#include <random>
#include <string>
#include <vector>

#include "holt/engine.h"

namespace holt::api {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using Strings = std::vector<std::string>;

std::string Show(const Place& place) {
  return std::to_string(place.line) + ":" + std::to_string(place.column);
}

// An analysis of unsaved files.
class Desk {
 public:
  explicit Desk(std::string file, std::string text, double seconds = 60)
      : files{{file, std::move(text)}},
        analysis({.unsaved = [this](const std::string& path) -> std::optional<std::string> {
                    return files.contains(path) ? std::optional(files.at(path)) : std::nullopt;
                  },
                  .limits = {.seconds = seconds},
                  .found = [this](const Finding& finding) { findings.push_back(finding); }}),
        file_(std::move(file)) {}

  Desk& Check() {
    analysis.Open(file_);
    while (analysis.Step()) {
    }
    analysis.Finish();
    return *this;
  }

  // Each as "line:column code".
  Strings Errors() const {
    Strings errors;
    for (const Finding& finding : findings) {
      if (finding.is_error)
        errors.push_back(Show(finding.problem.place) + " " + finding.problem.code);
    }
    return errors;
  }
  // Where the `^` of `marked` is in the text.
  Place At(std::string marked) const {
    const size_t mark = marked.find('^');
    const std::string& text = files.at(file_);
    const std::string before = text.substr(0, text.find(marked.erase(mark, 1)) + mark);
    return {file_, static_cast<uint32_t>(std::ranges::count(before, '\n') + 1),
            static_cast<uint32_t>(before.size() - (before.rfind('\n') + 1) + 1)};
  }
  Entity Find(const std::string& marked) const {
    return analysis.EntityAt(At(marked)).value_or(Entity{.name = "?"});
  }
  std::string Hover(const std::string& marked) const {
    const Entity entity = Find(marked);
    return entity.name == "?" ? "?" : *analysis.Describe(entity.id);
  }
  Strings Mentions(const std::string& marked) const {
    Strings places;
    for (const Place& place : analysis.Mentions(Find(marked).id)) places.push_back(Show(place));
    return places;
  }
  static Strings Names(const std::vector<Entity>& entities) {
    Strings names;
    for (const Entity& entity : entities) names.push_back(entity.name);
    return names;
  }
  Strings Visible(const std::string& marked, std::string_view part) const {
    return Names(analysis.Visible(At(marked), part, 100));
  }

  std::map<std::string, std::string> files;
  std::vector<Finding> findings;
  Analysis analysis;

 private:
  std::string file_;
};

const std::string kNat = "nat : type.\nz : nat.\ns : nat -> nat.\n";
const std::string kPlus = kNat +
                          "plus : nat -> nat -> nat -> type.\n"
                          "%mode plus +M +N -P.\n"
                          "pz : plus z N N.\n";
const std::string kStep = "ps : plus (s M) N (s P) <- plus M N P.\n";
const std::string kTotal = "%worlds () (plus _ _ _).\n%total M (plus M _ _).\n";

TEST(AnalysisOfLf, GoesOnAfterEachKindOfError) {
  EXPECT_THAT(Desk("a.elf", kPlus + "a : plus z z s.\n"
                                    "b : (nat.\n"
                                    "c : \"nat\".\n"
                                    "%nonsense.\n"
                                    "d : nat\n"
                                    "e : nut.\n"
                                    "f : plus z N P.\n"
                                    "%{ open")
                  .Check()
                  .Errors(),
              ElementsAre("7:14 type", "8:9 syntax", "9:5 unsupported", "10:1 syntax", "12:1 type",
                          "12:5 type", "13:14 mode", "14:1 syntax"));
}

TEST(AnalysisOfLf, IsSilentOnWhatOnlyFollowsFromAnError) {
  EXPECT_THAT(Desk("a.elf", "t : tpye.\nc : t.\nd : c.\ne : u.\n").Check().Errors(),
              ElementsAre("1:5 type", "4:5 type"));
  EXPECT_THAT(Desk("a.elf", kPlus + "ps : plus (s M) N s.\n" + kTotal).Check().Errors(),
              ElementsAre("7:19 type"));
}

TEST(AnalysisOfLf, AFailedTheoremIsOneErrorWithItsMissingCases) {
  const std::string user =
      "two : nat -> type. %mode two -N.\n- : two N <- plus z z N.\n"
      "%worlds () (two _). %total {} (two _).\n";
  Desk desk("a.elf", kPlus + kTotal + user);
  ASSERT_THAT(desk.Check().Errors(), ElementsAre("8:11 coverage"));
  EXPECT_EQ(desk.findings[0].fix, "- : plus (s X1) X2 X3.\n");
  EXPECT_EQ(Show(desk.findings[0].fix_place), "7:1");
  EXPECT_THAT(Desk("a.elf", kPlus + kStep + kTotal + user).Check().findings, IsEmpty());
}

TEST(AnalysisOfLf, WarnsOfWhatIsNotVerified) {
  Desk desk("a.elf", kPlus + "%trustme %total M (plus M _ _).\n");
  EXPECT_THAT(desk.Check().Errors(), IsEmpty());
  ASSERT_EQ(desk.findings.size(), 1);
  EXPECT_EQ(desk.findings[0].problem.code, "unverified");
}

TEST(AnalysisOfLf, MissingCasesHideNoOperator) {
  Desk desk("a.elf", kPlus + "- : nat -> nat -> type. %infix left 5 -.\n%trustme " + kTotal);
  ASSERT_THAT(desk.Check().Errors(), ElementsAre("9:11 coverage"));
  EXPECT_THAT(desk.findings[0].fix, testing::StartsWith("plus-case : plus (s "));
  EXPECT_EQ(Show(desk.findings[0].fix_place), "8:1");
}

TEST(AnalysisOfLf, DescribesConstantsVariablesAndHoles) {
  Desk desk("a.elf", kPlus + kStep +
                         "k : {n} plus z n n = [m] pz.\nj : plus z z (s z) -> type.\ni : j _.\n");
  EXPECT_THAT(desk.Check().findings, IsEmpty());
  EXPECT_EQ(desk.Hover("^plus :"), "plus : nat -> nat -> nat -> type.\n%mode plus +X1 +X2 -X3.");
  EXPECT_EQ(desk.Hover("] p^z"), "pz : {N:nat} plus z N N.");
  EXPECT_EQ(desk.Hover("(s ^P)"), "P : nat");
  EXPECT_EQ(desk.Hover("[^m]"), "m : nat");
  EXPECT_EQ(desk.Hover("j ^_"), "_ : plus z z (s z)");
  EXPECT_THAT(desk.Mentions("z ^n n"), ElementsAre("8:6", "8:16", "8:18"));
  EXPECT_THAT(desk.Mentions("z ^N N"), ElementsAre("6:13", "6:15"));
}

TEST(AnalysisOfLf, ANameMeansTheDeclarationThatWasInForce) {
  Desk desk("a.elf",
            "a : type.\nb : a.\na : type.\nc : a.\n%block l : block {x:a}.\n%worlds (l) (a).\n");
  desk.Check();
  EXPECT_THAT(desk.Mentions("b : ^a"), ElementsAre("1:1", "2:5"));
  EXPECT_THAT(desk.Mentions("c : ^a"), ElementsAre("3:1", "4:5", "5:21", "6:14"));
  EXPECT_EQ(Show(desk.Find("(^l)").place), "5:8");
  EXPECT_THAT(Desk::Names(desk.analysis.Declarations("a.elf")),
              ElementsAre("a", "b", "a", "c", "l"));
  EXPECT_THAT(desk.Visible("b : ^a", ""), ElementsAre("a"));
}

TEST(AnalysisOfLf, KnowsTheNamesOfADeclarationThatIsBeingTyped) {
  Desk desk("a.elf", kPlus + "ps : plus (s Mine) pl z Mi");
  EXPECT_THAT(desk.Check().Errors(), ElementsAre("7:20 type"));
  EXPECT_THAT(desk.Visible("pl^ z", "pl"), ElementsAre("plus"));
  EXPECT_THAT(desk.Visible("z Mi^", "Mi"), ElementsAre("Mine"));
  EXPECT_EQ(desk.Hover("pl ^z"), "z : nat.");
}

TEST(AnalysisOfLf, ALoopingSolveEndsAtTheLimitAndOtherQueriesDoNotRun) {
  Desk desk("a.elf", "p : type.\nc : p <- p.\n%query 1 * p.\n%solve d : p.\ne : p = d.\nf : q.\n",
            0.2);
  EXPECT_THAT(desk.Check().Errors(), ElementsAre("4:1 limit", "6:5 type"));
}

TEST(AnalysisOfLf, RunsAQueryWhereItStands) {
  Desk desk("a.elf", kPlus + "%query * * plus X Y z.\n%query * * plus X Y (s z).\n" + kStep);
  desk.analysis.Open("a.elf");
  while (desk.analysis.Step(desk.files["a.elf"].rfind("%query") + 1)) {
  }
  const Trial early = desk.analysis.StepAndRun(10);
  EXPECT_EQ(early.answers.size(), 1);
  EXPECT_TRUE(early.is_complete);
  EXPECT_EQ(Show(desk.analysis.QueryAt(desk.At("X ^Y (s z)")).value_or(Place())), "8:1");
  EXPECT_TRUE(desk.analysis.StepAndRun(10).problem.has_value());
  EXPECT_EQ(desk.analysis.Run("plus X Y (s z)", 10).answers.size(), 2);
  EXPECT_FALSE(desk.analysis.Run("plus X Y Z", 3).is_complete);
}

TEST(AnalysisOfLf, RunsNothingOnceAClauseIsLeftOut) {
  const Trial trial =
      Desk("a.elf", kPlus + "ps : plus (s M) N s.").Check().analysis.Run("plus (s z) z X", 1);
  EXPECT_TRUE(trial.problem.has_value());
  EXPECT_FALSE(trial.is_complete);
}

std::string Damaged(std::string text, std::mt19937& random, size_t from, const Strings& pieces) {
  const size_t at = from + random() % (text.size() - from + 1);
  return text.replace(at, random() % 4, pieces[random() % pieces.size()]);
}

// The slow twin of Revise is a new analysis, and that of the first error is an engine.
TEST(AnalysisOfLf, RevisingIsTheSameAsStartingAgain) {
  const Strings pieces = {"",   ".",  " ", "\n", "(",         "%", "%{",
                          "}%", "\"", "x", "z",  ". a : nat", "%."};
  const std::string whole = kPlus + kStep + kTotal + "%solve d : plus z z X.\ne = d.\n";
  std::mt19937 random(1);
  for (int round = 0; round < 300; ++round) {
    const std::string before = round % 2 == 0 ? whole : Damaged(whole, random, 0, pieces);
    const std::string after = Damaged(before, random, 0, pieces);
    SCOPED_TRACE(testing::Message() << before << "\n----\n" << after);
    Desk revised("a.elf", before);
    revised.analysis.Open("a.elf");
    const size_t common = std::ranges::mismatch(before, after).in1 - before.begin();
    while (revised.analysis.Step(common)) {
    }
    ASSERT_LE(revised.analysis.bytes_read(), common);
    revised.files["a.elf"] = after;
    revised.analysis.Revise();
    while (revised.analysis.Step()) {
    }
    Desk fresh("a.elf", after);
    ASSERT_EQ(revised.Errors(), fresh.Check().Errors());
    ASSERT_EQ(Desk::Names(revised.analysis.Declarations("")),
              Desk::Names(fresh.analysis.Declarations("")));

    Engine engine(Language::kLf);
    engine.SetMetatheory(Metatheory::kRefuse);
    const Status loaded = engine.LoadText(after, "a.elf");
    ASSERT_EQ(loaded.ok(), fresh.Errors().empty());
    if (loaded.ok()) continue;
    ASSERT_EQ(fresh.Errors()[0], Show(loaded.problem().place) + " " + loaded.problem().code);
  }
}

TEST(AnalysisOfLf, ListsAConfigurationPastAMissingFile) {
  const std::map<std::string, std::string> files = {
      {"d/all.cfg", "a.elf\nnone.elf\nsub/more.cfg\n"},
      {"d/sub/more.cfg", "../a.elf\nb.elf\n"},
      {"d/a.elf", ""},
      {"d/sub/b.elf", ""}};
  const auto listing = Analysis::Contents(
      "d/all.cfg", {.unsaved = [&](const std::string& path) {
        return files.contains(path) ? std::optional(files.at(path)) : std::nullopt;
      }});
  EXPECT_THAT(listing.files, ElementsAre("d/a.elf", "d/sub/b.elf"));
  ASSERT_EQ(listing.findings.size(), 1);
  EXPECT_EQ(Show(listing.findings[0].problem.place), "2:1");
}

const std::string kElpi =
    "kind tm type.\n"
    "type lam (tm -> tm) -> tm.\n"
    "pred copy i:tm, o:tm.\n"
    "copy (lam F) (lam G) :- pi x\\ copy x x => copy (F x) (G x).\n"
    "namespace n { pred copy o:int. copy 1. }\n"
    "main :- n.copy X, print X.\n";

TEST(AnalysisOfElpi, FindsErrorsOfEveryPhaseAtTheirTruePlaces) {
  Desk desk("a.elpi", kElpi +
                          "copy \"é😀\" _. copy 1 _.\n"
                          "copy (X _.\n"
                          "type bad nosuch.\n"
                          "copy bad bad.\n"
                          "func f int -> int. f 1 1. f 1 2.\n");
  EXPECT_THAT(desk.Check().Errors(),
              testing::UnorderedElementsAre("7:6 type", "7:19 type", "8:10 syntax", "9:10 type",
                                            testing::EndsWith("determinacy")));
  EXPECT_EQ(desk.Hover("^copy bad"), "pred copy i:tm, o:tm.");
}

TEST(AnalysisOfElpi, KnowsConstantsTypesVariablesAndNamespaces) {
  Desk desk("a.elpi", kElpi);
  EXPECT_THAT(desk.Check().findings, IsEmpty());
  EXPECT_EQ(desk.Hover("(^F x)"), "F : tm -> tm");
  EXPECT_THAT(desk.Mentions("(F ^x)"), ElementsAre("4:28", "4:36", "4:38", "4:51", "4:57"));
  EXPECT_THAT(desk.Mentions("n.^copy"), ElementsAre("5:20", "5:32", "6:9"));
  EXPECT_EQ(Show(desk.Find("i:^tm").place), "1:6");
  EXPECT_THAT(desk.Hover("^print"), HasSubstr("print"));
  EXPECT_THAT(Desk::Names(desk.analysis.Declarations("a.elpi")),
              ElementsAre("tm", "lam", "copy", "n.copy", "main"));
  EXPECT_THAT(desk.Visible("^main", "std.appen"), testing::Contains("std.append"));
}

TEST(AnalysisOfElpi, AnOverloadedNameMeansTheDeclarationThatFits) {
  Desk desk("a.elpi", "pred p o:int.\npred p o:string.\np \"a\".\np 1.\n");
  EXPECT_THAT(desk.Check().Mentions("^p \"a"), ElementsAre("2:6", "3:1"));
}

TEST(AnalysisOfElpi, RunsAGoalWithoutAccessToFiles) {
  Desk desk("a.elpi", kElpi);
  const Trial trial = desk.Check().analysis.Run("main", 10);
  EXPECT_EQ(trial.output, "1\n");
  EXPECT_EQ(trial.answers.size(), 1);
  EXPECT_THAT(desk.analysis.Run("open_out \"written\" S", 1).problem.value_or(Problem()).message,
              HasSubstr("forbidden"));
}

TEST(AnalysisOfElpi, TheFirstErrorIsThatOfAnEngine) {
  const Strings pieces = {"", ".", " ", "\n", "(", "}", "{", "/*", "\"", "x", "1", ":", "type "};
  std::mt19937 random(2);
  for (int round = 0; round < 150; ++round) {
    const std::string text = Damaged(Damaged(kElpi, random, 0, pieces), random, 0, pieces);
    SCOPED_TRACE(text);
    const Strings errors = Desk("a.elpi", text).Check().Errors();
    const Status loaded = Engine(Language::kElpi).LoadText(text, "a.elpi");
    ASSERT_EQ(loaded.ok(), errors.empty());
    if (loaded.ok()) continue;
    ASSERT_EQ(errors[0], Show(loaded.problem().place) + " " + loaded.problem().code);
  }
}

TEST(AnalysisOfTeyjus, ChecksASignatureByItself) {
  Desk desk("m.sig", "sig m.\nkind t type.\ntype a u.\ntype b t -> v.\ntype c t.\n");
  EXPECT_THAT(desk.Check().Errors(), ElementsAre("3:8 type", "4:13 type"));
  EXPECT_EQ(desk.Hover("type ^c"), "type c t.");
}

TEST(AnalysisOfGrammars, KnowsNonterminalsAndTokensAndParses) {
  Desk desk("g.grammar",
            ":token number \"[0-9]+\".\n"
            "sum (add X Y) --> sum X, \"+\", atom Y.\n"
            "sum X --> atom X.\n"
            "atom N --> number N.\n"
            "atom N --> numbr N.\n"
            "atom N --> \"(\", sum N N.\n");
  EXPECT_THAT(desk.Check().Errors(), ElementsAre("5:12 type", "6:17 type"));
  EXPECT_THAT(desk.Mentions("\"+\", ^atom"), ElementsAre("2:31", "3:11", "4:1", "5:1", "6:1"));
  EXPECT_EQ(desk.Hover("--> ^number"), ":token number \"[0-9]+\".");
  EXPECT_EQ(desk.Hover("^atom X"), "atom N --> number N.");
  EXPECT_THAT(desk.Mentions("atom ^Y"), ElementsAre("2:12", "2:36"));
  EXPECT_TRUE(desk.analysis.Run("1 + 2", 10).problem.has_value());
  Desk mended("g.grammar",
              desk.files["g.grammar"].substr(0, desk.files["g.grammar"].find("atom N --> numbr")));
  const Trial trial = mended.Check().analysis.Run("1 + 2", 10);
  ASSERT_EQ(trial.answers.size(), 1);
  EXPECT_EQ(trial.answers[0].bindings[0].term, "add \"1\" \"2\"");
  EXPECT_THAT(Desk("g.grammar", "a --> b.\n").Check().Errors(), ElementsAre("1:7 type"));
}

}  // namespace
}  // namespace holt::api
