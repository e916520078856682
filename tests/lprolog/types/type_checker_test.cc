#include <gtest/gtest.h>

#include "tests/lprolog/preludes.h"
#include "tests/lprolog/workbench.h"

namespace holt::lprolog {
namespace {

TEST(Errors, Types) {
  ExpectRefusals(
      ErrorCode::kType, kNaturals,
      {
          {"p ^^1.", "has type int, but argument 1 of 'p' must have type nat"},
          {"p ^^succ.", "it lacks 1 argument"},
          {"p X :- ^^q 1.", "a goal or a clause is expected; it lacks 1 argument"},
          {"^^p zero zero.", "cannot take 2 arguments"},
          {"p X :- q ^^X _.", "'X' has type nat"},
          {"p _ :- _ = [1, ^^zero].", "the elements of this list have type int"},
          {"p _ :- X = [^^X].", "has type list A"},
          {"p ^^zeor.", "undeclared constant 'zeor'; did you mean 'zero'"},
          {"type c ^^nta.", "undeclared type 'nta'; did you mean 'nat'"},
          {"type c ^^list.", "takes 1 argument, but has 0"},
          {"kind ^^nat type -> type.", "two different declarations"},
          {"typeabbrev ^^nat int.", "two different declarations"},
          {"typeabbrev ^^t (list u). typeabbrev u t.", "unfolds to itself"},
          {"typeabbrev t (list ^^A).", "not a parameter"},
          {"func ^^q int -> int.", "differ only in modes or determinacy"},
          {":tabled type ^^c nat.", "cannot be tabled"},
          {"pred r i:A. ^^r 1.", "less general"},
          {"pred r i:A, o:B. ^^r X X.", "less general"},
          {"pred r i:(pred o:int, o:int). p _ :- r ^^q.", "must have type (pred o:int, o:int)"},
          {"type c int. type c nat. p _ :- print ^^c.", "more than one declaration"},
          {"type c int. type c bool. p ^^c.", "no declaration of 'c' fits"},
          {"p _ :- (x : int\\ x) ^^zero = 1.", "must have type int"},
          {"p _ :- print ^^{q 1 2}.", "no result to spill"},
          {"^^print 1.", "built in"},
          {":name \"a\" p zero. :remove \"a\" ^^q _ _.", "another predicate"},
      });
}

TEST(Errors, WhatTypesAllow) {
  ExpectAccepted(
      kNaturals,
      {
          "kind nat type. type zero nat. type p nat -> o.",
          "type later t -> u. typeabbrev u (list t). kind t type.",
          "kind o type. type form o. pred holds i:o. holds form.",
          "kind list type. type nil list. type cons int -> list -> list. p _ :- _ = cons 1 nil.",
          ":untyped p (1 undeclared).",
          "pred r i:any. r 1. r zero.",
          "pred r i:(int -> int -> prop). p _ :- r q.",
          "pred r i:(pred i:nat). p _ :- r p.",
          "func sum int -> int.. . sum X X. sum X X X.",
          "pred prefix o:nat, o:int. prefix zero 1.",
      });
}

TEST(Warnings, NameUndeclaredPredicatesAndLooseImplications) {
  Workbench bench;
  bench.Load("pred even o:int.\nodd 1 :- evne 0.\nmain :- even 0 => odd 1, true.");
  std::vector<std::string> messages;
  for (const Diagnostic& warning : bench.warnings()) {
    messages.push_back(std::to_string(warning.place.line) + ": " + warning.message);
  }
  const std::vector<std::string> expected = {
      "3: 'A => B, C' means '(A => B), C'; write that, or 'A ==> B, C' to assume A in both",
      "2: undeclared predicate 'odd', taken to have type int -> prop",
      "2: undeclared predicate 'evne' has no clauses; did you mean 'even'?"};
  EXPECT_EQ(messages, expected);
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

}  // namespace
}  // namespace holt::lprolog
