// What is refused, where, and in which words.
#include <gtest/gtest.h>

#include "tests/lprolog/workbench.h"

namespace holt::lprolog {
namespace {

constexpr std::string_view kPrelude =
    "kind nat type. type zero nat. type succ nat -> nat. pred p o:nat. pred q i:int, o:int.";

TEST(Errors, Syntax) {
  ExpectRefusals(ErrorCode::kSyntax, kPrelude,
                 {
                     {"p zero^^", "expected a full stop, found the end of the text"},
                     {"p (succ zero^^.", "expected ')'"},
                     {"p X :- X = zero ^^= zero.", "does not associate"},
                     {"q 3 X :- X is 3 ^^-2.", "negative number"},
                     {"q ^^9223372036854775808 0.", "does not fit"},
                     {"p ^^\"open", "never closed"},
                     {"^^/* /* */", "never closed"},
                     {"namespace a ^^{ p zero.", "never closed"},
                     {"^^}", "closes nothing"},
                     {":^^tabld pred r.", "did you mean 'tabled'"},
                     {":^^tabled p zero.", "belongs before the declaration"},
                     {":^^name \"a\" pred r.", "belongs before a clause"},
                     {":^^index (1 1) \"Map\" pred r i:int, i:int.", "one argument"},
                     {"pred r i:int, ^^int.", "'i:' or 'o:'"},
                     {"macro @zero :- 0. q ^^@zeor 0.", "did you mean '@zero'"},
                     {"macro @m :- 0. macro ^^@m :- 1.", "defined twice"},
                     {"{ macro @m :- 0. } q ^^@m 0.", "no macro"},
                     {"^^X :- p zero.", "must name a predicate"},
                     {"q 1 ^^{q 2}.", "cannot spill"},
                     {"p X :- pi x ^^y.", "expected '\\'"},
                     {":name \"a\" p zero. :name \"a\" ^^p zero.", "two clauses are named 'a'"},
                     {":before \"a\" ^^p zero.", "no earlier clause is named 'a'"},
                     {"^^% elpi:if version is new", "expected a test"},
                 });
}

TEST(Errors, Types) {
  ExpectRefusals(
      ErrorCode::kType, kPrelude,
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

TEST(Errors, WhatIsLeftOutIsNeverJustAFailure) {
  ExpectRefusals(ErrorCode::kUnsupported, kPrelude,
                 {
                     {"^^constraint p { rule (p X). }", "(CHR) are not supported"},
                     {"p X :- ^^declare_constraint (p X) [X].", "(CHR) are not supported"},
                     {"p _ :- ^^std.lenght [] _.", "did you mean 'std.length'"},
                     {"p _ :- ^^open_in \"f\" _.", "not in the standard library"},
                     {"^^infixl ++ 5.", "fixity declarations"},
                     {"external pred ^^r.", "nothing implements 'r'"},
                     {"p ^^{{ zero }}.", "quotations"},
                 });
}

TEST(Errors, WhatTypesAllow) {
  ExpectAccepted(
      kPrelude,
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

}  // namespace
}  // namespace holt::lprolog
