// The parts that judge holt, on cases whose results are known: they notice what they should.
#include <gtest/gtest.h>

#include <vector>

#include "tests/api/generated/evaluator.h"
#include "tests/api/generated/generator.h"
#include "tests/api/generated/printer.h"
#include "tests/api/generated/shrinker.h"

namespace holt::generated {
namespace {

using enum Operator;

Term Variable(size_t number) { return Leaf(Kind::kVariable, number, Base::kTerm); }
Term Function(const Term& argument) {
  return Term({Kind::kVariable, 9, Type(Base::kTerm, Base::kTerm)}, {argument});
}

std::vector<Answer> Answers(const std::vector<Term>& values) {
  std::vector<Answer> answers;
  answers.reserve(values.size());
  for (const Term& value : values) answers.push_back(Answer::Of(Make(kTuple, {value}), {}));
  return answers;
}

TEST(Difference, IsAsFineAsAsked) {
  const Term a = Make(kA);
  const Term b = Make(kB);
  EXPECT_TRUE(Difference(Answers({a, b}), Answers({a}), Agreement::kSet));
  EXPECT_TRUE(Difference(Answers({a}), Answers({Variable(0)}), Agreement::kSet));
  EXPECT_FALSE(Difference(Answers({a, Variable(0)}), Answers({Variable(1)}), Agreement::kSet));
  EXPECT_FALSE(Difference(Answers({a, a, b}), Answers({a, b, b}), Agreement::kSet));
  EXPECT_TRUE(Difference(Answers({a, a, b}), Answers({a, b, b}), Agreement::kMultiset));
  EXPECT_FALSE(Difference(Answers({a, b}), Answers({b, a}), Agreement::kMultiset));
  EXPECT_TRUE(Difference(Answers({a, b}), Answers({b, a}), Agreement::kSequence));
}

TEST(Difference, CountsAConditionalAnswerOnlyWhereItsEquationsHold) {
  Unifier unifier;
  State state;
  ASSERT_TRUE(unifier.Unify(state, Function(Make(kA)), Make(kB)));
  const std::vector<Answer> solvable = {Answer::Of(Make(kTuple, {Make(kA)}), state)};
  EXPECT_TRUE(Difference(solvable, {}, Agreement::kSet));
  ASSERT_TRUE(unifier.Unify(state, Function(Make(kA)), Make(kC)));
  const std::vector<Answer> unsolvable = {Answer::Of(Make(kTuple, {Make(kA)}), state)};
  EXPECT_FALSE(Difference(unsolvable, {}, Agreement::kSet));
  EXPECT_TRUE(Difference(unsolvable, Answers({Make(kA)}), Agreement::kSet));
}

TEST(Evaluate, KnowsWhenACutSeesTheOrderOfATable) {
  const auto p = [](const Term& argument) {
    return Term({Kind::kPredicate, 0, Base::kGoal}, {argument});
  };
  const Term first = Make(kAnd, {p(Leaf(Kind::kBound, 0, Base::kTerm)), Make(kCut)});
  Program program{
      .predicates = {{.name = "p", .arguments = {{Base::kTerm}}, .tabled = true}},
      .clauses = {Make(kRule, {p(Make(kA)), Make(kTrue)}), Make(kRule, {p(Make(kB)), Make(kTrue)})},
      .query = Binder(Kind::kLambda, Base::kTerm, first)};
  EXPECT_EQ(Show(Evaluate(program, Tables::kIgnored).value_or(Meaning()).answers), "tuple a");
  EXPECT_TRUE(Evaluate(program, Tables::kUsed).value_or(Meaning()).unspecified);
  program.query = Binder(Kind::kSigma, Base::kTerm, first);
  const Meaning hidden = Evaluate(program, Tables::kUsed).value_or(Meaning());
  EXPECT_FALSE(hidden.unspecified);
  EXPECT_EQ(hidden.answers.size(), 1U);
}

TEST(Shrink, LeavesOnlyWhatFails) {
  const auto negates = [](const Program& program) {
    return AnySubterm(program.query, [](const Term& part) { return part.Is(kNot); });
  };
  uint64_t seed = 1;
  while (!negates(Generate(Seed{seed}, {}).program)) ++seed;
  const Program program = Shrink(Generate(Seed{seed}, {}).program, negates);
  EXPECT_TRUE(program.clauses.empty());
  EXPECT_EQ(AsLambdaProlog(program).query, "not true");
}

}  // namespace
}  // namespace holt::generated
