// The grammars of real languages in examples/.
#include <gtest/gtest.h>

#include <string>

#include "tests/cli/run_holt.h"

namespace holt::cli {
namespace {

constexpr const char* kJson = HOLT_SOURCE_DIR "/examples/json.grammar";
constexpr const char* kLua = HOLT_SOURCE_DIR "/examples/lua.grammar";

// Standard error would say if there were a second tree.
std::string Tree(const char* grammar, const std::string& text) {
  const Outcome outcome = Workspace().Holt({"parse", grammar}, text);
  return outcome.out.substr(0, outcome.out.find('\n')) + outcome.err;
}

void ExpectOneTreeEach(const char* grammar, std::initializer_list<const char*> texts) {
  for (const char* text : texts) {
    EXPECT_EQ(Workspace().Holt({"parse", grammar, "--count"}, text).out, "1\n") << text;
  }
}

void ExpectRefused(const char* grammar, std::initializer_list<const char*> texts) {
  for (const char* text : texts) {
    EXPECT_TRUE(Gives(Workspace().Holt({"parse", grammar}, text), 1, "<stdin>:1:")) << text;
  }
}

TEST(Directives, BelongInAGrammar) {
  const Workspace workspace;
  workspace.Write("a.elpi", ":left \"+\".\n");
  EXPECT_TRUE(Gives(workspace.Holt({"check", "a.elpi"}), 1, "':left' belongs in a .grammar file"));
}

TEST(JsonGrammar, BuildsATree) {
  EXPECT_EQ(Tree(kJson, R"({"a": [-1.5e3, true, null], "": {}})"),
            R"(object [pair "a" (array [number "-1.5e3", true, null]), pair "" (object [])])");
}

TEST(JsonGrammar, DecodesStrings) {
  EXPECT_EQ(Tree(kJson, R"("\t\u0041\u00e9\u20AC\ud834\udd1e \udd1e\/\"\\u0041\n")"),
            R"(string "\tAé€𝄞 �/\"\\u0041\n")");
}

TEST(JsonGrammar, RefusesWhatIsNotJson) {
  ExpectRefused(kJson, {"", "[1,]", "01", "1.", "{1: 2}", R"("\x")", "\"\t\"", "\f1", "[] []"});
}

TEST(LuaGrammar, ANameIsBoundOnlyAfterItsValue) {
  EXPECT_EQ(Tree(kLua, "local a, a <const> = a; local b = a; return b"),
            R"([local [global "a"] (bind "a" plain c0 \ bind "a" const c1 \ )"
            R"([local [c1] (bind "b" plain c2 \ [return [c2]])])])");
  EXPECT_EQ(Tree(kLua, "for k in k do k() end k()"),
            R"([for_in [global "k"] (bind "k" plain c0 \ [call c0 []]), call (global "k") []])");
}

TEST(LuaGrammar, SomeScopesReachFurther) {
  EXPECT_EQ(Tree(kLua, "repeat local x until x"),
            R"([repeat [local [] (bind "x" plain c0 \ [until c0])]])");
  EXPECT_EQ(
      Tree(kLua, "local function f() f() end"),
      R"([local_function (bind "f" plain c0 \ recursive (function (body fixed [call c0 []])) [])])");
  EXPECT_EQ(Tree(kLua, "function t:m(...) return self end"),
            R"([assign [index (global "t") (field "m")] )"
            R"([function (bind "self" plain c0 \ body variadic [return [c0]])]])");
}

TEST(LuaGrammar, OperatorsHaveTheirPrecedence) {
  EXPECT_EQ(Tree(kLua, "local a return -a ^ -a ^ a * a - a - a .. a .. a"),
            R"([local [] (bind "a" plain c0 \ [return [binary ".." (binary "-" (binary "-" )"
            R"((binary "*" (unary "-" (binary "^" c0 (unary "-" (binary "^" c0 c0)))) c0) c0) c0) )"
            R"((binary ".." c0 c0)]])])");
}

TEST(LuaGrammar, AcceptsAwkwardPrograms) {
  ExpectOneTreeEach(kLua, {"",
                           "#!/bin/lua\n;;",
                           "a = f\n(g)()",
                           "f()\n(g)()",
                           "local a (f)()",
                           "f'a'{}[[b]]:c''",
                           "x = {a, a = 1; [a] = 2,}",
                           "x = a < b == c or not #d // ~e ~ f >> 1 & 2 | 3 and 4",
                           "x = 0xe+1 + 0x.8p-1 + 3. + .5E+2",
                           "--[==[ ]] \n ]==] x = [=[ ]] ]=] --[= x",
                           "--[[ a ]] if x then --[[ b ]]\nend",
                           R"(x = '\255\25a\0011\xfF\u{7FFFFFFF}\'"')",
                           "x = 'a\\z \n b\\\nc'",
                           "for i = 1, 2, 3 do i = 1 if i then break elseif i then else end end",
                           "goto a; local x; ::a:: ; ::b::",
                           "::a:: local x do goto a end",
                           "do ::a:: end ::a::",
                           "::a:: function f() ::a:: end",
                           "local x <const> = 1; x.y = 2; local x; x = 3",
                           "repeat goto a; ::a:: local x until x",
                           "return ...;",
                           "x = [============[ ]=] ]============]"});
}

TEST(LuaGrammar, RefusesBadTokensAndSyntax) {
  ExpectRefused(
      kLua, {"x = 3y = 1", "x = 1..2", "x = 1e+5y = 1", "x = 0x", R"(x = '\256')", R"(x = '\q')",
             R"(x = '\u{80000000}')", "x = 'a\nb'", "x = [=[ ]]", "x = a --[[ 1]", "é = 1", "x",
             "(x) = 1", "f() = 1", "return 1 x = 1", "x = {,}", "function f(a,) end", "goto = 1"});
}

TEST(LuaGrammar, RefusesWhatTheCompilerChecks) {
  ExpectRefused(
      kLua,
      {"function f() return ... end", "break", "while x do function f() break end end",
       "local x <const> = 1; x = 2", "local x <close>; function f() y, x = 2 end",
       "local f <const> = 1; function f() end", "local x <big>", "local a <close>, b <close>",
       "goto a", "goto a; do ::a:: end", "::a:: function f() goto a end", "::a:: do ::a:: end",
       "goto a; local x; ::a:: f()", "repeat goto a; local x; ::a:: until x"});
}

}  // namespace
}  // namespace holt::cli
