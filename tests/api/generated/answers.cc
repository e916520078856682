#include "tests/api/generated/answers.h"

#include <algorithm>
#include <map>
#include <span>

#include "tests/api/generated/printer.h"
#include "tests/api/generated/program.h"

namespace holt::generated {
namespace {

constexpr size_t kInstancesTried = 6;

// Some ground instances. Of an unconditional answer, the one that stands for all.
std::vector<Term> Instances(const Answer& answer) {
  std::vector<Term> instances;
  Unifier unifier;
  State state;
  const Term values = unifier.Fresh(Base::kList);
  if (answer.has_unread_equations || !answer.Impose(unifier, state, values)) return instances;
  unifier.Search(state, [&](const State& solved) {
    std::vector<Term> variables;
    instances.push_back(ReplaceVariables(
        Canonical(solved.Resolve(values), variables),
        [](const Head& head) { return Leaf(Kind::kSkolem, head.number, head.type); }));
    return instances.size() < kInstancesTried;
  });
  return instances;
}

bool MayCover(const Answer& answer, const Term& instance) {
  Unifier unifier;
  State state;
  return answer.Impose(unifier, state, instance) && unifier.Decide(state) != Solvable::kNo;
}

// An instance of one of `answers` that is certainly an instance of none of `others`.
std::optional<Term> Uncovered(std::span<const Answer> answers, std::span<const Answer> others) {
  for (const Answer& answer : answers) {
    if (std::ranges::find(others, answer.parts, &Answer::parts) != others.end()) continue;
    for (const Term& instance : Instances(answer)) {
      const auto covers = [&](const Answer& other) { return MayCover(other, instance); };
      if (std::ranges::none_of(others, covers)) return instance;
    }
  }
  return std::nullopt;
}

bool MayBeEqual(const Answer& first, const Answer& second) {
  return !Uncovered({&first, 1}, {&second, 1}) && !Uncovered({&second, 1}, {&first, 1});
}

}  // namespace

Answer Answer::Of(const Term& values, const State& state) {
  std::vector<Term> variables;
  std::vector<Term> parts = {Canonical(state.Resolve(values), variables)};
  // As a set, so that a recursion which repeats an equation makes no new answer.
  std::map<std::string, Term> equations;
  for (const auto& [left, right] : state.postponed()) {
    const Term equation = Canonical(Make(Operator::kEqual, {left, right}), variables);
    equations.emplace(Key(equation), equation);
  }
  for (const auto& [key, equation] : equations) parts.push_back(equation);
  return {Make(Operator::kTuple, std::move(parts))};
}

bool Answer::Impose(Unifier& unifier, State& state, const Term& target) const {
  const Term renamed = unifier.Rename(parts);
  if (!unifier.Unify(state, renamed[0], target)) return false;
  return std::all_of(
      renamed.arguments().begin() + 1, renamed.arguments().end(),
      [&](const Term& equation) { return unifier.Unify(state, equation[0], equation[1]); });
}

std::optional<std::string> Difference(const std::vector<Answer>& expected,
                                      const std::vector<Answer>& found, Agreement agreement) {
  if (const auto lost = Uncovered(expected, found)) return "no answer covers " + Show(*lost);
  if (const auto extra = Uncovered(found, expected)) return "an answer covers " + Show(*extra);
  if (agreement == Agreement::kSet || std::ranges::any_of(expected, &Answer::is_conditional) ||
      std::ranges::any_of(found, &Answer::is_conditional)) {
    return std::nullopt;
  }
  if (expected.size() != found.size()) return "the numbers of answers differ";
  if (agreement == Agreement::kSequence) {
    if (std::ranges::equal(expected, found, MayBeEqual)) return std::nullopt;
    return "the orders of the answers differ";
  }
  for (const Answer& answer : expected) {
    const auto same = [&](const Answer& other) { return other.parts == answer.parts; };
    const auto like = [&](const Answer& other) { return MayBeEqual(other, answer); };
    const auto copies = std::ranges::count_if(expected, same);
    if (copies > std::ranges::count_if(found, same) &&
        copies > std::ranges::count_if(found, like)) {
      return "there are too few copies of " + Show(answer.values());
    }
  }
  return std::nullopt;
}

std::string Show(const std::vector<Answer>& answers) {
  std::string text;
  for (const Answer& answer : answers) {
    text += text.empty() ? "" : "; ";
    text += Show(answer.values());
    for (size_t i = 1; i < answer.parts.arguments().size(); ++i) {
      text += " if " + Show(answer.parts[i]);
    }
    if (answer.has_unread_equations) text += " if ...";
  }
  return text.empty() ? "none" : text;
}

}  // namespace holt::generated
