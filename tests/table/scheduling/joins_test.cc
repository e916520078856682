// Feeds, relays and their filter, against the search in which each call runs its own clauses.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <random>
#include <string>

#include "table/entries/datalog.h"
#include "tests/logic.h"

namespace holt {
namespace {

// Tabled predicates p0 to p3 over the facts e0 and e1. Only the last may negate the others, and
// they do not call it.
class RandomRules {
 public:
  explicit RandomRules(unsigned seed) : random_(seed), constants_(4 + Below(12)) {}

  std::string Source() {
    std::string text = "tabled p0. tabled p1. tabled p2. tabled p3.\n";
    for (const char* name : {"e0 ", "e1 "}) {
      for (size_t i = Below(2 * constants_) + 2; i > 0; --i)
        text += name + Constant() + " " + Constant() + ".\n";
    }
    for (size_t head = 0; head < kArities.size(); ++head) {
      for (size_t i = 2 + Below(2); i > 0; --i) text += Rule(head, /*is_base=*/i == 1);
    }
    return text;
  }

  std::string Query() {
    bound_.clear();
    std::string text = Call(Below(kArities.size()));
    // A search that is cut short leaves unfinished tables behind.
    if (Below(4) == 0) text = "not (not (" + Call(Below(kArities.size())) + ")), " + text;
    if (Below(2) == 0) text += ", " + Call(Below(kArities.size()));
    // An assumption gives the entries siblings, which lend them answers too.
    if (Below(3) == 0)
      text += ", (e0 " + Constant() + " " + Constant() + " => " + Call(Below(3)) + ")";
    return text;
  }

 private:
  static constexpr std::array<size_t, 4> kArities = {2, 2, 3, 2};

  size_t Below(size_t bound) { return random_() % bound; }
  std::string Constant() {
    const size_t number = Below(constants_);
    return number % 3 == 0 ? std::to_string(number) : "c" + std::to_string(number);
  }
  std::string Argument() {
    if (Below(8) == 0) return Constant();
    bound_ += "WXYZ"[Below(4)];
    return {bound_.back()};
  }
  // Now and then a variable that makes the rule no Datalog.
  std::string BoundArgument() {
    if (Below(60) == 0) return "V";
    return bound_.empty() ? Constant() : std::string(1, bound_[Below(bound_.size())]);
  }
  std::string Atom(const std::string& name, size_t arity, std::string (RandomRules::*argument)()) {
    std::string text = name;
    for (size_t i = 0; i < arity; ++i) text += " " + (this->*argument)();
    return text;
  }
  std::string Call(size_t callee, std::string (RandomRules::*argument)() = &RandomRules::Argument) {
    return Atom("p" + std::to_string(callee), kArities[callee], argument);
  }

  std::string Rule(size_t head, bool is_base) {
    bound_.clear();
    std::string body;
    for (size_t i = 1 + Below(2); i > 0; --i) {
      body += body.empty() ? "" : ", ";
      body += is_base || Below(3) == 0
                  ? Atom(Below(2) == 0 ? "e0" : "e1", 2, &RandomRules::Argument)
                  : Call(Below(std::max<size_t>(head + 1, 3)));
    }
    if (head == 3 && Below(2) == 0)
      body += ", not (" + Call(Below(3), &RandomRules::BoundArgument) + ")";
    return Call(head, &RandomRules::BoundArgument) + " :- " + body + ".\n";
  }

  std::mt19937 random_;
  size_t constants_;
  std::string bound_;  // The variables so far.
};

Answers Sorted(Answers answers) {
  std::ranges::sort(answers);
  return answers;
}

TEST(Joins, GiveEachAnswerAsOftenAsOwnEntriesDo) {
  size_t fed = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    RandomRules rules(seed);
    const std::string source = rules.Source();
    Logic logic(source);
    for (int i = 0; i < 2; ++i) {
      const std::string query = rules.Query();
      SCOPED_TRACE(source + query);
      const Answers expected = Sorted(logic.Ask(query, {.reuse = false}));
      const uint64_t steps = logic.statistics.steps;
      ASSERT_EQ(Sorted(logic.Ask(query)), expected);
      ASSERT_TRUE(logic.complete);
      fed += logic.statistics.steps < steps ? 1 : 0;
      if (steps < 500) {
        ASSERT_EQ(Sorted(logic.Ask(query, {.stress = true})), expected);
      }
    }
  }
  EXPECT_GT(fed, 20);
}

std::string Ring(int size) {
  std::string text;
  for (int i = 0; i < size; ++i)
    text += "edge " + std::to_string(i) + " " + std::to_string((i + 1) % size) + ". ";
  return text;
}

TEST(Joins, AnInstanceRunsNoClauseOnceAMoreGeneralCallIsThere) {
  Logic logic("tabled path. path X Z :- path X Y, path Y Z. path X Y :- edge X Y. " + Ring(140));
  EXPECT_EQ(logic.Ask("path X Y").size(), 140 * 140);
  const uint64_t steps = logic.statistics.steps;
  EXPECT_EQ(logic.Ask("path X Y", {.reuse = false}).size(), 140 * 140);
  EXPECT_LT(steps * 3, logic.statistics.steps * 2);
}

TEST(Joins, AFedEntryMayBorrowFromASiblingToo) {
  Logic logic("tabled path. path X Z :- edge X Y, path Y Z. path X Y :- edge X Y. " + Ring(60));
  const std::string query = "path X Y, eq X 0, eq Y 1, (edge a a => path 50 W), fail ; path 50 Z";
  EXPECT_EQ(Sorted(logic.Ask(query)), Sorted(logic.Ask(query, {.reuse = false})));
}

TEST(Joins, AnInstanceDoesNotWaitForAnEndlessTable) {
  Logic logic(
      "tabled p. tabled q. q :- p X. p a :- edge X Y, p (f X), fail. p z :- p (f 99). p (f 99). "
      "p (s X) :- p X. " +
      Ring(100));
  EXPECT_EQ(logic.Ask("q, not (p (f b))"), Answers{"yes"});
}

TEST(Datalog, IsFlatAndBindsEachVariableBeforeItIsTested) {
  const auto holds = [](const std::string& rules) {
    Logic logic("e a (f b). " + rules);
    return IsDatalog(logic.program, logic.program.predicates().Find(logic.notation.Name("p"), 1));
  };
  EXPECT_TRUE(holds("p X :- e X Y, p Y, not (eq X (f Y)), succ X Y."));
  EXPECT_TRUE(holds("p X :- (e X Y ; e Y X), not (p Y)."));
  for (const char* rules :
       {"p X.", "p (s X) :- p X.", "p X :- p (s X).", "p X :- e X Y, succ Y Z.",
        "p X :- not (e X a), e X a.", "p X :- e X a ; e a a.", "p X :- e X Y, !.",
        "p X :- q X. q X :- e X Y, (e Y Y => e X X).", "inputs e 1. p X :- e X X."}) {
    EXPECT_FALSE(holds(rules)) << rules;
  }
}

}  // namespace
}  // namespace holt
