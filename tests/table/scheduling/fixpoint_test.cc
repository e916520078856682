// Tabled answers against a naive least fixpoint, on random programs.
#include <gtest/gtest.h>

#include <array>
#include <random>

#include "tests/logic.h"

namespace holt {
namespace {

// Predicates p0..p5 are binary, over three constants. Only `h` is assumed, so a context is a subset
// of the constants. A negated premise looks only at a lower stratum of two predicates each.
constexpr int kPredicates = 6;
constexpr int kConstants = 3;
constexpr int kVariables = 3;
constexpr int kAssumed = kPredicates;  // The number of `h`, which ignores its second argument.

struct Atom {
  int predicate;
  std::array<int, 2> arguments;  // Constants first, then variables.
};
struct Premise {
  Atom atom;
  int assumes = -1;  // An argument, or nothing.
  bool negated = false;
  bool committed = false;   // Written as a test that cuts.
  bool quantified = false;  // Under a vacuous `pi`.
};
struct Rule {
  Atom head;
  std::vector<Premise> body;
};

std::string Text(int argument) {
  return {static_cast<char>(argument < kConstants ? 'a' + argument : 'X' + argument - kConstants)};
}

std::string Text(const Atom& atom) {
  if (atom.predicate == kAssumed) return "h " + Text(atom.arguments[0]);
  return "p" + std::to_string(atom.predicate) + " " + Text(atom.arguments[0]) + " " +
         Text(atom.arguments[1]);
}

std::string Text(const Premise& premise) {
  std::string text = Text(premise.atom);
  if (premise.quantified) text = "(pi x\\ noise x => " + text + ")";
  if (premise.assumes >= 0) text = "(h " + Text(premise.assumes) + " => " + text + ")";
  const std::string ground =
      "dom " + Text(premise.atom.arguments[0]) + ", dom " + Text(premise.atom.arguments[1]) + ", ";
  if (premise.negated) text = ground + "not (" + text + ")";
  if (premise.committed) text = ground + "if (" + text + ") true fail";
  return (premise.assumes >= 0 ? "dom " + Text(premise.assumes) + ", " : "") + text;
}

class RandomProgram {
 public:
  RandomProgram(unsigned seed, bool with_cuts) : random_(seed) {
    for (int count = 6 + Below(14); count > 0; --count) {
      Rule& rule = rules_.emplace_back(Rule{RandomAtom(Below(kPredicates))});
      const int lower = rule.head.predicate / 2 * 2;
      for (int premises = Below(4); premises > 0; --premises) {
        Premise premise{
            RandomAtom(Below(6) == 0 ? kAssumed : Below(with_cuts ? lower + 2 : kPredicates))};
        if (Below(4) == 0) premise.assumes = Below(kConstants + kVariables);
        premise.quantified = Below(8) == 0;
        if (with_cuts && premise.atom.predicate < lower)
          (Below(2) == 0 ? premise.negated : premise.committed) = Below(2) == 0;
        rule.body.push_back(premise);
      }
    }
    for (int stratum = 2; stratum <= kPredicates; stratum += 2)
      Saturate(with_cuts ? stratum : kPredicates);
  }

  int Below(int bound) { return static_cast<int>(random_() % static_cast<unsigned>(bound)); }
  Atom RandomAtom(int predicate) {
    const auto argument = [&] {
      return Below(3) == 0 ? Below(kConstants) : kConstants + Below(kVariables);
    };
    return {predicate, {argument(), argument()}};
  }

  // With the clauses in a new order each time.
  std::string Source() {
    std::shuffle(rules_.begin(), rules_.end(), random_);
    std::string text = "dom a. dom b. dom c.\n";
    for (int i = 0; i < kPredicates; ++i) text += "tabled p" + std::to_string(i) + ".\n";
    for (const Rule& rule : rules_) {
      text += Text(rule.head) + " :- true";
      for (const Premise& premise : rule.body) text += ", " + Text(premise);
      text += ".\n";
    }
    return text;
  }

  // Every assignment to X, Y and Z under which the premises hold.
  Answers Expected(const std::vector<Premise>& premises) const {
    Answers answers;
    ForEachAssignment([&](const Assignment& values) {
      if (!Hold(premises, values, 0)) return;
      answers.push_back(Text(values[3]) + ", " + Text(values[4]) + ", " + Text(values[5]));
    });
    return answers;
  }

 private:
  using Assignment = std::array<int, kConstants + kVariables>;

  static void ForEachAssignment(const std::function<void(const Assignment&)>& visit) {
    for (int code = 0; code < 27; ++code) visit({0, 1, 2, code / 9, code / 3 % 3, code % 3});
  }

  static size_t Cell(const Atom& atom, const Assignment& values, int context) {
    return ((context * kPredicates + atom.predicate) * 3 + values[atom.arguments[0]]) * 3 +
           values[atom.arguments[1]];
  }

  bool Hold(const std::vector<Premise>& premises, const Assignment& values, int outer) const {
    return std::ranges::all_of(premises, [&](const Premise& premise) {
      const int context = outer | (premise.assumes >= 0 ? 1 << values[premise.assumes] : 0);
      const bool holds = premise.atom.predicate == kAssumed
                             ? (context >> values[premise.atom.arguments[0]] & 1) != 0
                             : facts_[Cell(premise.atom, values, context)];
      return holds != premise.negated;
    });
  }

  void Saturate(int predicates) {
    for (bool changed = true; std::exchange(changed, false);) {
      for (const Rule& rule : rules_) {
        for (int context = 0; context < 8 && rule.head.predicate < predicates; ++context) {
          ForEachAssignment([&](const Assignment& values) {
            bool& fact = facts_[Cell(rule.head, values, context)];
            if (!fact && Hold(rule.body, values, context)) changed = fact = true;
          });
        }
      }
    }
  }

  std::mt19937 random_;
  std::vector<Rule> rules_;
  std::array<bool, size_t{8} * kPredicates * 9> facts_{};
};

void CompareWithFixpoint(unsigned seeds, bool with_cuts) {
  size_t answers = 0;
  for (unsigned seed = 0; seed < seeds; ++seed) {
    RandomProgram program(seed, with_cuts);
    for (const SearchOptions& options :
         {SearchOptions{}, SearchOptions{.subsumption = true},
          SearchOptions{.strategy = Strategy::kStaged}, SearchOptions{.record_witness = true}}) {
      const std::string source = program.Source();
      Logic logic(source);
      for (int query = 0; query < 3; ++query) {
        std::vector<Premise> premises;
        // `eq` fixes the order of the variables, and `dom` grounds what an answer leaves free.
        std::string goal = "eq (t X Y Z) (t X Y Z)";
        for (int count = 1 + program.Below(2); count > 0; --count) {
          premises.push_back(
              {program.RandomAtom(program.Below(kPredicates)), program.Below(4) - 1});
          goal += ", " + Text(premises.back());
        }
        goal += ", dom X, dom Y, dom Z";
        const Answers expected = program.Expected(premises);
        ASSERT_EQ(logic.AskSet(goal, options), expected) << "seed " << seed << "\n"
                                                         << source << goal;
        ASSERT_TRUE(logic.complete);
        if (query == 0) {
          ASSERT_EQ(logic.AskSetUnderStress(goal, options), expected) << "seed " << seed << "\n"
                                                                      << source << goal;
        }
        answers += expected.size();
      }
    }
  }
  EXPECT_GT(answers, seeds * 20);
}

TEST(FixpointTest, PureProgramsWithAssumptions) { CompareWithFixpoint(200, /*with_cuts=*/false); }

TEST(FixpointTest, StratifiedProgramsWithCutAndNegation) {
  CompareWithFixpoint(200, /*with_cuts=*/true);
}

}  // namespace
}  // namespace holt
