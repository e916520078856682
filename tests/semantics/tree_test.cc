// The equivalence of the tree semantics, the stack semantics and the machine.
#include "semantics/tree.h"

#include <gtest/gtest.h>

#include <random>
#include <string>
#include <vector>

#include "lprolog/frontend.h"
#include "semantics/alternatives.h"
#include "table/search.h"

namespace holt::semantics {
namespace {

using Answers = std::vector<std::vector<Term>>;

class Silence : public Reporter {
  void Warn(const Diagnostic&) override {}
  void Output(std::string_view) override {}
};

struct Loaded {
  Loaded(const std::string& text, const std::string& goal) {
    language->Open(SourceFile("random.elpi", text));
    language->Load();
    query = language->ReadQuery(SourceFile("<query>", goal));
  }

  Limits limits;
  Silence reporter;
  Program program{limits};
  std::unique_ptr<lprolog::Language> language = lprolog::MakeFrontend(program, reporter);
  std::unique_ptr<Query> query;
};

// A predicate calls only those with lower numbers, except through `down`, so every search ends.
class RandomProgram {
 public:
  explicit RandomProgram(uint32_t seed) : random_(seed) {}

  std::string Text() {
    std::string text =
        "kind t type. type a, b, c t. type f t -> t.\n"
        "pred p0 o:t, o:t. pred p1 i:t, o:t. pred p2 o:t, o:t. pred p3 o:t, o:t.\n"
        "pred run i:prop. run G :- G. run _.\n"
        "pred down i:t, o:t. down (f X) Y :- down X Y. down X X.\n";
    for (int predicate = 0; predicate < kPredicates; ++predicate) {
      for (int clauses = 2 + Below(3); clauses > 0; --clauses) {
        text += Call(predicate);
        text += " :- " + Conjunction(predicate, 2) + ".\n";
      }
    }
    return text;
  }

 private:
  static constexpr int kPredicates = 4;

  int Below(int bound) { return static_cast<int>(random_() % bound); }

  std::string Value() {
    const int choice = Below(12);
    if (choice == 0) return "(f " + Value() + ")";
    if (choice == 1 && names_ > 0) return "x" + std::to_string(Below(names_));
    return std::string(1, "XYZXYZXYZabc"[choice]);
  }

  std::string Pair(const std::string& between) {
    const std::string first = Value();
    return first + between + Value();
  }

  std::string Call(int predicate) { return "p" + std::to_string(predicate) + " " + Pair(" "); }

  std::string Conjunction(int bound, int depth) {
    std::string text = Below(4) == 0 ? "true" : Goal(bound, depth);
    for (int more = Below(3); more > 0; --more) text += ", " + Goal(bound, depth);
    return "(" + text + ")";
  }

  std::string Goal(int bound, int depth) {
    const int choice = Below(depth == 0 ? 10 : 19);
    if (choice < 6) return bound > 0 ? Call(Below(bound)) : "true";
    if (choice < 8) return "!";
    if (choice == 8) return Pair(" = ");
    if (choice == 9) return "down " + Pair(" ");
    if (choice == 10) {
      const std::string binder = "(pi x" + std::to_string(names_++) + "\\ ";
      const std::string body = Conjunction(bound, depth - 1);
      --names_;
      return binder + body + ")";
    }
    const std::string first = Conjunction(bound, depth - 1);
    switch (choice) {
      case 11:
        return "not " + first;
      case 12:
        return "run " + first;
      case 13:
        return "(sigma Z\\ " + first + ")";
      case 14:
        return "if " + first + " " + Conjunction(bound, depth - 1) + " (X = a)";
      case 15:
      case 16: {
        const int predicate = Below(kPredicates);
        const std::string head = Call(predicate);
        return "((" + head + " :- " + Conjunction(predicate, 0) + ") => " + first + ")";
      }
      default:
        return "(" + first + " ; " + Conjunction(bound, depth - 1) + ")";
    }
  }

  std::mt19937 random_;
  int names_ = 0;
};

Answers OnTheStack(const Tree& tree, Backchainer& backchainer) {
  StackSearch search(backchainer);
  search.Start(tree);
  Answers answers;
  while (const Sigma* sigma = search.Next(UINT64_MAX)) {
    answers.push_back(backchainer.SolutionUnder(sigma).values);
  }
  return answers;
}

struct Tally {
  size_t compared = 0;
  size_t answers = 0;
  size_t killed = 0;
};

void ExpectAgreement(const std::string& text, const std::string& goal, Tally& tally) {
  constexpr size_t kMostMoves = 1500;
  SCOPED_TRACE(text + "?- " + goal);
  Loaded loaded(text, goal);
  Backchainer backchainer(loaded.program, loaded.query->plan().goal);

  Answers answers;
  Move move;
  TreeSearch first_run(backchainer);
  for (size_t moves = 0; first_run.tree() != nullptr; ++moves) {
    if (moves == kMostMoves) return;
    ASSERT_TRUE(IsValid(*first_run.tree()));
    first_run.Advance(move);
    tally.killed += move.killed.size();
    if (!move.atom) answers.push_back(backchainer.SolutionUnder(move.sigma).values);
  }

  // The translation, from the first few trees and from ever rarer later ones.
  TreeSearch second_run(backchainer);
  auto left = answers.begin();
  for (size_t moves = 0, due = 0; second_run.tree() != nullptr; ++moves) {
    if (moves == due) {
      ASSERT_EQ(OnTheStack(*second_run.tree(), backchainer), Answers(left, answers.end()));
      due += 1 + due / 3;
    }
    second_run.Advance(move);
    if (!move.atom) ++left;
  }

  Search machine(loaded.program, loaded.query->plan().goal, {.strategy = Strategy::kDepthFirst});
  for (const std::vector<Term>& answer : answers) {
    ASSERT_TRUE(machine.Next());
    ASSERT_EQ(machine.solution().values, answer);
  }
  ASSERT_FALSE(machine.Next());
  ++tally.compared;
  tally.answers += answers.size();
}

TEST(TreeSemantics, AgreesWithTheMachineOnRandomPrograms) {
  constexpr uint32_t kPrograms = 300;
  Tally tally;
  for (uint32_t seed = 0; seed < kPrograms && !HasFailure(); ++seed) {
    ExpectAgreement(RandomProgram(seed).Text(), seed % 2 == 0 ? "p3 X Y" : "p2 X Y, p3 Y Z", tally);
  }
  // The programs are not trivial.
  EXPECT_GT(tally.compared, kPrograms * 3 / 4);
  EXPECT_GT(tally.answers, kPrograms);
  EXPECT_GT(tally.killed, kPrograms);
}

TEST(TreeSemantics, AgreesWithTheMachineOnTheRestOfTheLanguage) {
  const std::string text = R"(
    kind t type. type a, b t. type lam (t -> t) -> t. type app t -> t -> t.
    pred n o:int. n 1. n 2. n 3.
    pred copy i:t, o:t.
    copy (uvar as X) X :- !.
    copy (app M N) (app P Q) :- copy M P, copy N Q.
    copy (lam F) (lam G) :- pi x\ copy x x => copy (F x) (G x).
    copy a b.
  )";
  const char* const goals[] = {
      "n X, Y is X * X, Y > 1",           "std.findall (n _) L",
      "[n 7, (n 8 :- !)] => n X",         "(pi y\\ n y :- y = 5) => (n X, n Y, X < Y)",
      "copy (lam x\\ app (app x a) U) T", "std.append X Y [1] ; std.map [1, 2] (x\\ y\\ n y) X",
      "F 1 = 2, n X, F = (y\\ X)",
  };
  Tally tally;
  for (const char* goal : goals) ExpectAgreement(text, goal, tally);
  EXPECT_EQ(tally.compared, std::size(goals));
}

TEST(TreeSemantics, ACutKillsLaterClausesAndEarlierChoices) {
  Loaded loaded("pred r o:int. r 4. r 8. pred g o:int. g 2. g Z :- r Z, !. g 9.", "g Z");
  Backchainer backchainer(loaded.program, loaded.query->plan().goal);
  std::vector<int64_t> answers;
  std::vector<int64_t> killed;
  const auto value = [&](const Sigma* sigma) {
    return backchainer.SolutionUnder(sigma).values[0].small_integer();
  };
  Move move;
  for (TreeSearch search(backchainer); search.tree() != nullptr;) {
    search.Advance(move);
    if (!move.atom) answers.push_back(value(move.sigma));
    for (const Sigma* sigma : move.killed) killed.push_back(value(sigma));
  }
  EXPECT_EQ(answers, (std::vector<int64_t>{2, 4}));
  EXPECT_EQ(killed, (std::vector<int64_t>{8, 9}));
}

TEST(TreeSemantics, ATreeWhoseRightSideRanAheadIsNotValid) {
  using Kind = Tree::Kind;
  Tree atom = {.kind = Kind::kAtom, .end = {Kind::kAtom}};
  Tree ok = {.kind = Kind::kOk, .end = {Kind::kOk}};
  const Atoms reset = {};
  Tree conjunction = {.kind = Kind::kAnd, .left = &atom, .right = &ok, .end = {Kind::kAtom}};
  EXPECT_TRUE(IsValid(conjunction));
  conjunction.reset = &reset;
  EXPECT_FALSE(IsValid(conjunction));

  Tree explored = {.kind = Kind::kOr, .right = &ok, .end = {Kind::kOk}};
  EXPECT_TRUE(IsValid(explored));
  EXPECT_FALSE(IsValid({.kind = Kind::kOr, .left = &atom, .right = &explored, .end = atom.end}));
}

}  // namespace
}  // namespace holt::semantics
