#include "cli/output/term_json.h"

#include <gtest/gtest.h>

#include <string>

#include "cli/output/json.h"
#include "holt/engine.h"

namespace holt::cli {
namespace {

constexpr const char* kProgram = R"(
  kind t type. type z t. type s t -> t. type pair A -> B -> t.
  pred nest i:int, i:t, o:t.
  nest 0 X X :- !.
  nest N X Y :- M is N - 1, nest M (s X) Y.
  pred zeros i:int, i:list int, o:list int.
  zeros 0 X X :- !.
  zeros N X Y :- M is N - 1, zeros M [0 | X] Y.)";

// The value of X.
std::string Json(const std::string& goal, const std::string& program = kProgram) {
  api::Engine engine(api::Language::kElpi);
  EXPECT_TRUE(engine.LoadText(program).ok());
  api::Query query = *engine.Ask(goal);
  EXPECT_TRUE(*query.Next());
  const api::Term term = *query.Value("X");
  std::string out;
  AppendJson(out, TermJson{term});
  return out;
}

TEST(TermJson, ConstantsStringsAndIntegers) {
  EXPECT_EQ(Json("X = z"), R"({"constant":"z"})");
  EXPECT_EQ(Json(R"(X = pair (s z) "a\"\n")"),
            R"({"constant":"pair","arguments":[)"
            R"({"constant":"s","arguments":[{"constant":"z"}]},"a\"\n"]})");
  EXPECT_EQ(Json("X = [0, -7, 9000000000000000000, -123456789012345678901234567890]"),
            "[0,-7,9000000000000000000,-123456789012345678901234567890]");
}

TEST(TermJson, AFloatIsNeverTakenForAnInteger) {
  EXPECT_EQ(Json("X = [1.0, 0.1]"), R"([{"float":1},{"float":0.1}])");
  EXPECT_EQ(Json("A is 1.0 / 0.0, B is 0.0 - A, C is A + B, X = [A, B, C]"),
            R"([{"float":"inf"},{"float":"-inf"},{"float":"nan"}])");
}

TEST(TermJson, BindersAndVariables) {
  EXPECT_EQ(Json(R"(X = f\ x\ pair (f x) f)"),
            R"({"lambda":{"lambda":{"constant":"pair","arguments":[)"
            R"({"bound":1,"arguments":[{"bound":0}]},{"bound":1}]}}})");
  EXPECT_EQ(Json("X = [Y, F 1, Y]"),
            R"([{"variable":0},{"variable":1,"arguments":[1]},{"variable":0}])");
  EXPECT_EQ(Json(R"(X = x\ s x)"), R"({"constant":"s"})");
}

TEST(TermJson, Lists) {
  EXPECT_EQ(Json("X = [[], [[1]], [[], [2, 3]]]"), "[[],[[1]],[[],[2,3]]]");
  EXPECT_EQ(Json("X = [[1, 2 | T], []]"), R"([{"elements":[1,2],"tail":{"variable":0}},[]])");
  EXPECT_EQ(Json("X = cons 1"), R"({"constant":"cons","arguments":[1]})");
  EXPECT_EQ(Json(R"(X = "nil")"), R"("nil")");
}

TEST(TermJson, AProgramsOwnNilAndConsAreConstants) {
  EXPECT_EQ(Json("X = [cons 1 nil]", "kind t type. type nil t. type cons int -> t -> t."),
            R"([{"constant":"cons","arguments":[1,{"constant":"nil"}]}])");
}

TEST(TermJson, DeepTermsAndLongLists) {
  constexpr int kSize = 200'000;
  std::string opening;
  std::string closing;
  std::string elements = "0";
  for (int i = 0; i < kSize; ++i) {
    opening += R"({"constant":"s","arguments":[)";
    closing += "]}";
    if (i > 0) elements += ",0";
  }
  const std::string size = std::to_string(kSize);
  EXPECT_TRUE(Json("nest " + size + " z X") == opening + R"({"constant":"z"})" + closing);
  EXPECT_TRUE(Json("zeros " + size + " [] X") == "[" + elements + "]");
  EXPECT_TRUE(Json("zeros " + size + " T X") ==
              R"({"elements":[)" + elements + R"(],"tail":{"variable":0}})");
}

}  // namespace
}  // namespace holt::cli
