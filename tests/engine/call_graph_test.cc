#include "engine/call_graph.h"

#include <gtest/gtest.h>

#include <string>

#include "tests/logic.h"

namespace holt {
namespace {

// All its predicates have no arguments, except those that take goals or inputs.
class Analysed {
 public:
  explicit Analysed(const std::string& text) : logic_(text) {
    const Builtin succeed = [](const BuiltinCall&) { return true; };
    logic_.program.DefineBuiltin(logic_.notation.Name("names"), {succeed, Observes::kScope});
    logic_.program.DefineBuiltin(logic_.notation.Name("undeclared"), {succeed});
  }

  const Reach& From(const std::string& atom) { return graph.From(PredicateOf(atom)); }
  Sensitivity Of(const std::string& from, const std::string& to) {
    const PredicateId callee = PredicateOf(to).id;
    return From(from).relevance->To(callee);
  }

 private:
  Predicate& PredicateOf(const std::string& atom) {
    return logic_.program.predicates().Of(logic_.notation.Read(atom));
  }
  Logic logic_;

 public:
  CallGraph graph{logic_.program, Term::Constant(Symbol::kTrue), /*strengthen=*/true};
};

TEST(CallGraphTest, EachConstructSaysWhatItSeesOfItsGoals) {
  Analysed program("p :- a, not b, if c d e, findall X f L. q :- a, !, b. other.");
  EXPECT_EQ(program.Of("p", "other"), Sensitivity::kNone);
  for (const char* callee : {"a", "b", "d", "e"})
    EXPECT_EQ(program.Of("p", callee), Sensitivity::kSet);
  EXPECT_EQ(program.Of("p", "c"), Sensitivity::kSequence);
  EXPECT_EQ(program.Of("p", "f"), Sensitivity::kList);
  EXPECT_EQ(program.Of("q", "a"), Sensitivity::kSequence);
  EXPECT_EQ(program.Of("q", "b"), Sensitivity::kSet);
  EXPECT_FALSE(program.graph.PassesCut());
}

TEST(CallGraphTest, ObservationsReachTheCallers) {
  Analysed program(R"(pure :- eq a a. denies :- not pure. counts :- scoped. scoped :- names.
    inputs split 1. split (uvar H L). inputs tests 1. tests uvar.)");
  EXPECT_EQ(program.From("pure").observes, Observes::kNothing);
  EXPECT_EQ(program.From("denies").observes, Observes::kAssumptions | Observes::kInstantiation);
  EXPECT_EQ(program.From("counts").observes, Observes::kScope);
  EXPECT_EQ(program.From("split X").observes, Observes::kScope | Observes::kInstantiation);
  EXPECT_EQ(program.From("tests X").observes, Observes::kInstantiation);
}

TEST(CallGraphTest, ABuiltinThatDeclaresNothingIsTakenToSeeEverything) {
  Analysed program("p :- q, undeclared. q. other.");
  EXPECT_EQ(program.From("p").observes, Observes::kEverything);
  EXPECT_TRUE(program.From("p").keeps_state);
  EXPECT_EQ(program.Of("p", "q"), Sensitivity::kList);
  EXPECT_FALSE(program.From("q").keeps_state);
}

TEST(CallGraphTest, AVariableGoalCanBeWhateverIsWrittenAsData) {
  const std::string common = "call G :- G. scoped :- names. other. ";
  Analysed only_called(common + "main :- scoped, !, call other.");
  EXPECT_FALSE(Includes(only_called.From("call G").observes, Observes::kScope));
  EXPECT_FALSE(only_called.graph.PassesCut());
  EXPECT_EQ(only_called.Of("call G", "other"), Sensitivity::kSequence);

  Analysed passed(common + "main :- call (scoped, !), call (findall X other).");
  EXPECT_TRUE(Includes(passed.From("call G").observes, Observes::kScope));
  EXPECT_TRUE(passed.graph.PassesCut());
  EXPECT_EQ(passed.Of("call G", "other"), Sensitivity::kList);
}

}  // namespace
}  // namespace holt
