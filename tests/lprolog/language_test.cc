// What programs mean.
#include <gtest/gtest.h>

#include "tests/lprolog/workbench.h"

namespace holt::lprolog {
namespace {

constexpr std::string_view kTerms = R"(
  kind tm type.
  type a, b, c tm.
  type app, (+++), (--->), (`with) tm -> tm -> tm.
  type lam (tm -> tm) -> tm.
  type (~~), (?!) tm -> tm.
  pred n o:int.
  n 1. n 2. n 3.
  pred h o:int.
  func succ int -> int.
  succ X Y :- Y is X + 1.
)";

TEST(Syntax, OperatorsReadAndPrintWithTheFewestParentheses) {
  ExpectAnswers(kTerms,
                {
                    {"X = (1 + 2) * 3 - (4 - 5) - 6", "X = (1 + 2) * 3 - (4 - 5) - 6"},
                    {"X = ((a +++ b) +++ (a +++ b))", "X = a +++ b +++ (a +++ b)"},
                    {"X = ((a ---> b) ---> (a ---> b))", "X = (a ---> b) ---> a ---> b"},
                    {"X = (~~ (a ?!)) `with (~~ a) ?!", "X = ~~ a ?! `with (~~ a) ?!"},
                    {"X = (n 1, n 2 ==> n 3, n 4 ; true)", "X = n 1, n 2 => (n 3, n 4) ; true"},
                    {"X = (n 1 & n 2 :- [n 3,])", "X = n 1, n 2 :- [n 3]"},
                    {"X = cons 1 (2 :: T), Y = nil", "X = [1, 2 | X0], T = X0, Y = []"},
                    {"X = [pi x\\ n x, n x]", "X = [(pi c0 \\ n c0, n c0)]"},
                    {"X = app (lam x\\ x) (lam x\\ lam y\\ app y x)",
                     "X = app (lam c0 \\ c0) (lam c0 \\ lam c1 \\ app c1 c0)"},
                    {"X = (+++), X0 = [_]", "X = (+++), X0 = [X1]"},
                    {R"(X = "a\n""\"\\")", R"(X = "a\n\"\"\\")"},
                    {"X = [-1.5, 2.0, 1.0e30]", "X = [-1.5, 2.0, 1.0e+30]"},
                    {"X\u00a0=\u3000a.\u00a0", "X = a"},
                    {"?- /* a /* nested */ comment */ true. % another", "yes"},
                });
}

TEST(Syntax, ConditionalTextAndTeyjusDirectives) {
  ExpectAnswers(R"(module m.
    exportdef p int -> o.
    % elpi:if version < 3.0.0
    not even syntax (
    % elpi:if version > 1.0.0
    % elpi:endif
    % elpi:endif
    % elpi:if version elpi > 3.0.0
    p 1.
    % elpi:endif
    % elpi:skip 1
    p 2.
    :if "DEBUG" p 3.
    type größe int. p größe.)",
                {{"p X", "X = 1 | X = größe"}});
}

TEST(Cut, IsHardAndHasElpisScope) {
  ExpectAnswers(std::string(kTerms) + R"(
    pred first o:int.  first X :- n X, !.  first 9.
    pred branch o:int.  branch X :- (n X, ! ; X = 8).  branch 9.
    pred under o:int.  under X :- pi x\ sigma Y\ h 0 => (n X, !).  under 9.
    pred passed i:(int -> prop), o:int.  passed F X :- n X, F X.  passed _ 9.)",
                {{"first X", "X = 1"},
                 {"branch X", "X = 1 | X = 9"},
                 {"under X", "X = 1"},
                 {"passed (x\\ !) X", "X = 1"},
                 {"(n 0 :- !) => n X", "X = 0"},
                 {"not (!, fail)", "no"},
                 {"if (n X) (n Y, Y > 1) fail", "X = 1, Y = 2 | X = 1, Y = 3"}});
}

TEST(Assumptions, ComeNewestFirstAndInWrittenOrder) {
  ExpectAnswers(kTerms,
                {
                    {"n 7 => [n 8, n 9] => n X", "X = 8 | X = 9 | X = 7 | X = 1 | X = 2 | X = 3"},
                    {"h Y => (h 1, h 2)", "no"},
                    {"(pi y\\ h y) => (h 1, h 2)", "yes"},
                    {"h _ => (h 1, h 2)", "yes"},
                    {"(X = 1 => X < 2 => h 0) => h Y", "X = 1, Y = 0"},
                    {"([h 1, h 2] :- true) => h X", "X = 1 | X = 2"},
                    {"n 0 =!=> n X", "X = 0"},
                    {"(pi x\\ h x :- n x) =!=> h X", "X = 1"},
                    {"sigma H\\ H = [(pi x\\ h x :- n x), h 5], H =!=> h X", "X = 1"},
                    {"sigma H\\ H = (h 4, h 5), H =!=> h X", "X = 4"},
                });
}

TEST(Clauses, MayBeQuantifiedJoinedOrImplications) {
  ExpectAnswers("pred p o:int.  pi x\\ p x :- x = 1.  p 2, p 3.  X = 4 => X > 0 => p X.",
                {{"p X", "X = 1 | X = 2 | X = 3 | X = 4"}});
}

TEST(Modes, InputsAreMatched) {
  ExpectAnswers(std::string(kTerms) + R"(
    pred shape i:tm, o:string.
    shape (app _ _ as T) S :- term_to_string T S.
    shape (uvar _ [_, _]) "applied" :- !.
    shape uvar "unbound".
    shape (lam _\ a) "constant".
    shape (lam x\ app _ x) "uses".
    pred named o:tm, o:tm.
    named (app a _ as T) T.)",
                {{"shape (app a b) S", R"(S = "app a b")"},
                 {"shape _ S", R"(S = "unbound")"},
                 {"sigma F\\ pi x y\\ shape (F x y) S", R"(S = "applied")"},
                 {"shape (lam y\\ app y y) S", R"(S = "uses")"},
                 {"named X (app _ b)", "X = app a b"},
                 {"app a b = (app _ Y as X)", "X = app a b, Y = b"}});
}

TEST(Unification, IsHigherOrderAndPostponesWhatIsNoPattern) {
  ExpectAnswers(kTerms, {
                            {"pi x y\\ F y x = app x y", "F = c0 \\ c1 \\ app c1 c0"},
                            {"sigma X\\ pi y\\ X = y", "no"},
                            {"pi y\\ _ = y", "yes"},
                            {"X = app X a", "no"},
                            {"F a = app a b", "F = X0, if X0 a = app a b"},
                            {"F a = app a b, F = (x\\ app x x)", "no"},
                            {"X", "error: the goal is an unbound variable"},
                        });
}

TEST(Wildcards, AreFreshInEachCallOfAPassedPredicate) {
  ExpectAnswers(kTerms, {
                            {"std.forall [1, 2] (x\\ succ x _)", "yes"},
                            {"std.forall [1, 2] ((=) _)", "yes"},
                            {"std.findall (n _) L", "L = [n 1, n 2, n 3]"},
                            {"pi x\\ std.findall (n _) L", "L = [n 1, n 2, n 3]"},
                            {"std.do! [pi x\\ _ = x]", "yes"},
                            {"(h X :- succ X _) => (h 1, h 2)", "no"},
                            {"(pi x\\ h x :- succ x _) => (h 1, h 2)", "yes"},
                        });
}

TEST(Spilling, RunsTheCallBeforeTheNearestGoal) {
  ExpectAnswers(std::string(kTerms) + R"(
    func both int -> int, int.  both X X Y :- succ X Y.
    func copy tm -> tm.  copy X X.)",
                {{"X = {succ {succ 1}}", "X = 3"},
                 {"X = pr {both 1}", "X = pr 1 2"},
                 {"X = {h 5 => h}", "X = 5"},
                 {"X = {Y = 1, succ Y}", "Y = 1, X = 2"},
                 {"X = lam x\\ {copy (app x x)}", "X = lam c0 \\ app c0 c0"},
                 {"std.map [1, 2] (x\\ y\\ y = {succ x}) L", "L = [2, 3]"},
                 {"std.do! [X = 1, Y = {succ X}]", "X = 1, Y = 2"},
                 {"fail, X = {succ _} ; true", "X = X0"},
                 {"{std.map [1, 2] (x\\ r\\ r = h x)} => h X", "X = 1 | X = 2"}});
}

TEST(Names, NamespacesShorteningAndMacros) {
  ExpectAnswers(R"(
    pred p o:int.  p 0.
    namespace a {
      pred q o:int.  q X :- p X ; b.r X.
      pred p o:int.  p 1.
      namespace b { kind t type.  type k t.  pred r o:int.  r 2 :- p _. }
    }
    pred outer o:int.  pred typed o:a.b.t.
    { shorten a.{ q, b.{ k } }.  outer X :- q X.  typed k. }
    macro @twice G :- G, G.
    macro @own Y :- X = Y.
    macro @p :- p.)",
                {{"a.q X", "X = 1 | X = 2"},
                 {"outer X, p Y", "X = 1, Y = 0 | X = 2, Y = 0"},
                 {"typed X", "X = a.b.k"},
                 {"X = 1, @own \"s\", @own 2", "X = 1"},
                 {"@twice (sigma X\\ a.q X)", "yes | yes | yes | yes"},
                 {"pi p\\ @p X", "X = 0"},
                 {"std.forall [true] @twice", "yes"}});
}

TEST(Names, OverloadsAreDistinctConstants) {
  ExpectAnswers(R"(
    pred show i:int, o:string.  show (_ : int) "int".
    pred show i:bool, o:string.  show (_ : bool) "bool".
    kind light type.  type ok, off light.
    pred fst i:pair A B, o:A.  fst _ _ :- fail.
    pred name i:light, o:string.  name ok "green".
    type if o -> o -> o -> o.)",
                {{"show 1 X, show tt Y", R"(X = "int", Y = "bool")"},
                 {"show X S, X = ff", R"(X = ff, S = "bool")"},
                 {"X = ok, name X S", R"(X = ok, S = "green")"},
                 {"std.lift-ok true \"\" ok", "yes"},
                 {"fst (pr 1 2) X", "no"},
                 {"std.set.elements {std.set.add 1 {std.int.set.empty}} L", "L = [1]"},
                 {"if fail fail true", "yes"}});
}

TEST(Grafting, PlacesReplacesAndRemovesClauses) {
  ExpectAnswers(R"(
    pred p o:int.
    :name "a" p 1.  :name "b" p 2.  :name "c" p 3.
    :before "a" p 4.  :after "a" p 5.  :replace "b" p 6.  :remove "c" p _.  :after "c" p 7.
    :before "default-fatal-error" std.fatal-error _ :- !, fail.)",
                {{"p X", "X = 4 | X = 1 | X = 5 | X = 6 | X = 7"}, {"std.last [] _", "no"}});
}

TEST(Tables, EndLeftRecursionAndSurviveCuts) {
  ExpectAnswers(R"(
    pred edge o:int, o:int.  edge 1 2.  edge 2 1.
    :tabled pred path o:int, o:int.
    path X Z :- path X Y, edge Y Z.
    path X Y :- edge X Y.
    pred count i:prop, o:int.  count G N :- std.length {std.findall G} N.
    :tabled pred liar.  liar :- not liar.
    pred token.
    :tabled pred tokens o:int.  tokens N :- count token N.)",
                {{"path 1 3", "no"},
                 {"std.once (path 1 _), count (path 1 _) N", "N = 2"},
                 {"pi x\\ edge 2 x => count (path 1 _) N", "N = 3"},
                 {"not (path 1 3)", "yes"},
                 {"token => (tokens A, token => tokens B)", "A = 1, B = 2"},
                 {"liar", "error: "}});
}

}  // namespace
}  // namespace holt::lprolog
