#include <gtest/gtest.h>

#include <random>
#include <string>

#include "table/search.h"
#include "tests/lprolog/workbench.h"

namespace holt::lprolog {
namespace {

constexpr std::string_view kPrelude =
    "func f int -> int. func det. pred rel. pred r i:int, o:int. func run (func). "
    "func give -> (func). kind box type. type box (func) -> box. func open box.";

TEST(Determinacy, Accepts) {
  ExpectAccepted(
      kPrelude,
      {
          "f 1 1. f 2 2. f uvar 3.",
          "rel :- pi x\\ f x 1 => rel. f (_ as 3) 2.",
          "f (_ as (N as (3 : int))) N. rel :- pi x\\ f x 1 => rel.",
          "rel :- pi x\\ (f (_ as 3) 2 :- !) => f x 1 => rel.",
          "f X 1 :- r X _, !. f _ 2.",
          "f _ 1 :- pi x\\ rel => !. f _ 2.",
          "func g list int. g []. g [1]. g [2|_]. g [1, _|_].",
          "det :- (rel ; rel), !, not rel, std.once rel, std.findall rel _, std.do! [rel].",
          "det :- if rel det (rel, !).",
          "det :- run (rel, !), std.map [1] f _, std.map [1] (x\\ y\\ r x y, !) _.",
          "det :- run rel, !.",
          "rel :- run rel.",
          "det :- give G, G.",
          "det :- G = det, G.",
          "det :- L = [det], std.forall L run.",
          "det :- std.rev [det, rel] _.",
          "give det.",
          "give (run G) :- give G.",
          "give _.",
          "open (box G) :- G.",
          "open B :- B = box G, G.",
          "func all list (func). all []. all [G|Gs] :- G, all Gs.",
          "func fix (pred i:A, o:B) -> (func A -> B). fix P (x\\ y\\ P x y, !).",
          "f 1 1. rel :- pi x y\\ f x 1 => f y 2 => rel.",
          "f _ 1. rel :- (f 1 2 :- !) => f 1 3 =!=> rel.",
          ":untyped det :- rel.",
      });
}

TEST(Determinacy, RefusesBodies) {
  ExpectRefusals(ErrorCode::kDeterminacy, kPrelude,
                 {
                     {"det :- ^^rel.", "'rel' is a relation"},
                     {"det :- rel, !, det, ^^r 1 _, rel.", "'r' is a relation"},
                     {"det :- ^^det ; det.", "a disjunction"},
                     {"det :- if det ^^rel det.", "'rel' is a relation"},
                     {"det :- pi x\\ det => ^^rel.", "'rel' is a relation"},
                     {"det :- ^^run (run rel).", "less deterministic"},
                     {"det :- ^^std.map [1] r _.", "less deterministic"},
                     {"det :- ^^std.forall [det, rel] run.", "less deterministic"},
                     {"func g prop. g G :- ^^G.", "'G' is not known to be a function"},
                     {"det :- not (give G), ^^G.", "'G' is not known"},
                     {"det :- (give G ; true), !, ^^G.", "'G' is not known"},
                     {"func g (func) -> (func). det :- g rel G, !, ^^G.", "'G' is not known"},
                     {"rel :- (det :- rel, !, ^^rel) => rel.", "'rel' is a relation"},
                     {"give ^^rel.", "this output of 'give' must be (func)"},
                     {"give ^^(run G) :- !.", "this output of 'give'"},
                     {"rel :- open (box ^^rel).", "this argument of 'box' must be (func)"},
                     {"rel :- _ = (^^rel : (func)).", "this cast"},
                 });
}

TEST(Determinacy, RefusesOverlaps) {
  ExpectRefusals(ErrorCode::kDeterminacy, kPrelude,
                 {
                     {"f 1 1. ^^f 1 2.", "overlaps an earlier one"},
                     {"f 1 1. ^^f _ 2 :- !.", "overlaps an earlier one"},
                     {"f uvar 1. ^^f (uvar as X) X.", "overlaps"},
                     {"det. ^^det.", "overlaps"},
                     {"func g float. g 0.0. ^^g -0.0.", "overlaps"},
                     {"rel :- pi x\\ ^^f x 1 => rel. f (_ as (_ as N)) N.", "tried after it"},
                     {"f X 1 :- X > 0. ^^f X 2 :- X < 0.", "overlaps"},
                     {"f _ 1 :- not !. ^^f _ 2.", "overlaps"},
                     {"func g pair int int. g (pr 1 _). ^^g (pr _ 2).", "overlaps"},
                     {":index (1) func g option int. g (some 1). ^^g (some 2).", "overlaps"},
                     {":name \"a\" ^^f 1 1 :- !. :before \"a\" f _ 2.", "overlaps"},
                     {"rel :- f ^^1 1 => rel.", "needs a cut"},
                     {"rel :- pi x\\ (rel :- f ^^x 1 => rel) => rel.", "needs a cut"},
                     {"rel :- pi x\\ f x 1 => ^^f x 2 => rel.", "tried after it"},
                     {"rel :- pi x\\ [^^f x 1, (f x 2 :- !)] => rel.", "tried after it"},
                     {"rel :- pi x\\ ^^f x 1 => rel. f _ 2 :- !.", "tried after it"},
                 });
}

TEST(Determinacy, AnOverlapShowsBothClauses) {
  const std::optional<Diagnostic> error = Workbench().TryLoad("func f int.\nf 1.\nf 2.\nf X.");
  ASSERT_TRUE(error.has_value());
  EXPECT_EQ(error.value_or(Diagnostic()).place.line, 4);
  const std::vector<Note> notes = error.value_or(Diagnostic()).notes;
  ASSERT_EQ(notes.size(), 1);
  EXPECT_TRUE(notes[0].place.line == 2 || notes[0].place.line == 3);
}

// Offers random clauses for the functions f0, f1, ..., with no regard for determinacy. A function
// calls only those before it, so every call ends.
class ClauseMaker {
 public:
  static constexpr int kFunctions = 4;
  static constexpr std::string_view kFixed = R"(
    kind t type.  type a, b t.  type s t -> t.  type c t -> t -> t.
    pred rel i:t, o:t.  rel X X.  rel _ a.  rel X (s X).
    func apply (func t -> t), t -> t.  apply F X Y :- F X Y.
    func commit (pred i:t, o:t) -> (func t -> t).  commit P (x\ y\ P x y, !).
    func f0 t, t -> t.  func f1 t, t -> t.  func f2 t, t -> t.  func f3 t, t -> t.
  )";

  explicit ClauseMaker(unsigned seed) : random_(seed) {}

  std::string Clause(int function) {
    function_ = function;
    std::string clause = Name(function) + " " + Pattern() + " " + Pattern() + " " + Term(1, "Z");
    for (int goals = Below(4), i = 0; i < goals; ++i)
      clause += (i == 0 ? " :- " : ", ") + Goal(kBodyDepth);
    return clause + ".\n";
  }
  std::string Call(int function) {
    return Name(function) + " " + Term(2, "U") + " " + Term(2, "V") + " _";
  }

 private:
  static constexpr int kBodyDepth = 2;

  int Below(int bound) { return static_cast<int>(random_() % bound); }
  static std::string Name(int function) { return "f" + std::to_string(function); }
  std::string Variable() { return {"XYZ"[Below(3)]}; }

  std::string Term(int depth, const std::string& variable) {
    const int choice = Below(depth == 0 ? 3 : 5);
    if (choice < 3) return choice == 0 ? "a" : choice == 1 ? "b" : variable;
    const std::string first = Term(depth - 1, variable);
    return choice == 3 ? "(s " + first + ")" : "(c " + first + " " + Term(depth - 1, "_") + ")";
  }
  std::string Pattern() { return Below(8) == 0 ? "uvar" : Term(2, Below(2) == 0 ? "X" : "Y"); }

  // Of type t -> t -> prop.
  std::string Predicate(int depth) {
    const int choice = Below(4);
    if (choice == 0 && depth > 0)
      return "(x\\ y\\ " + Predicate(0) + " x y, " + Goal(depth - 1) + ")";
    if (choice == 1 || function_ == 0) return "rel";
    const std::string name = Name(Below(function_));
    return "(" + name + " " + Term(1, Variable()) + ")";
  }

  std::string Goal(int depth) {
    const auto inner = [&] { return "(" + Goal(depth - 1) + ")"; };
    const auto operands = [&] {
      const std::string input = Term(1, Variable());
      return " " + input + " " + Variable();
    };
    std::string text;
    switch (Below(depth == 0 ? 5 : 13)) {
      case 0:
        return "!";
      case 1:
        text = Variable() + " = ";
        return text + Term(1, Variable());
      case 2:
      case 3:
        text = Predicate(depth);
        return text + operands();
      case 4:
        text = "apply " + Predicate(depth);
        return text + operands();
      case 5:
        text = "apply {commit " + Predicate(depth) + "}";
        return text + operands();
      case 6:
        text = "(sigma F\\ F = " + Predicate(depth) + ", F";
        return text + operands() + ")";
      case 7:
        text = "(" + inner() + (Below(2) == 0 ? " ; " : ", ");
        return text + inner() + ")";
      case 8:
        return "not " + inner();
      case 9:
        text = "if " + inner();
        text += inner();
        return text + inner();
      case 10:
        return "std.map [a, b] " + Predicate(depth) + " _";
      default:
        // Overlap is not checked for an implication inside another goal's argument.
        return function_ == 0 || depth < kBodyDepth ? "true" : Implication();
    }
  }

  std::string Implication() {
    const std::string name = Name(Below(function_));
    const std::string input = Below(3) == 0 ? Term(0, "_") : "n";
    const std::string clause = "(" + name + " " + input + " n a" + (Below(2) == 0 ? ")" : " :- !)");
    return "(pi n\\ " + clause + " => " + name + " " + input + " n _)";
  }

  std::mt19937 random_;
  int function_ = 0;
};

TEST(Determinacy, ACallToAnAcceptedFunctionLeavesNoChoicePoint) {
  int accepted = 0;
  int refused = 0;
  int successes = 0;
  for (unsigned seed = 0; seed < 150; ++seed) {
    ClauseMaker maker(seed);
    Workbench bench;
    std::string program(ClauseMaker::kFixed);
    bench.Load(program);
    for (int i = 0; i < 10 * ClauseMaker::kFunctions; ++i) {
      const std::string clause = maker.Clause(i / 10);
      if (const std::optional<Diagnostic> error = bench.TryLoad(clause)) {
        ASSERT_EQ(error->code, ErrorCode::kDeterminacy) << clause << error->message;
        ++refused;
      } else {
        program += clause;
        ++accepted;
      }
    }
    for (int i = 0; i < 60; ++i) {
      const std::string call = maker.Call(i % ClauseMaker::kFunctions);
      const std::unique_ptr<Query> query = bench.language().ReadQuery(SourceFile("goal", call));
      Search search(bench.program(), query->plan().goal, {});
      if (!search.Next()) continue;
      ++successes;
      ASSERT_EQ(search.choice_points(), 0) << program << "?- " << call;
      ASSERT_FALSE(search.Next()) << program << "?- " << call;
    }
  }
  EXPECT_GT(accepted, 1000);
  EXPECT_GT(refused, 1000);
  EXPECT_GT(successes, 1000);
}

}  // namespace
}  // namespace holt::lprolog
