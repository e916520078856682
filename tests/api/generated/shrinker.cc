#include "tests/api/generated/shrinker.h"

#include <algorithm>
#include <vector>

namespace holt::generated {
namespace {

using enum Operator;

Term Simplest(const Type& type) {
  if (type.is_arrow()) return Binder(Kind::kLambda, type.from(), Simplest(type.to()));
  return Make(type.base() == Base::kGoal ? kTrue : kA);
}

// The terms of its type that `term` may give way to.
std::vector<Term> Replacements(const Term& term) {
  const Type type = TypeOf(term);
  std::vector<Term> smaller;
  const bool has_simplest = type.base() == Base::kTerm || type.base() == Base::kGoal;
  if (has_simplest && term != Simplest(type)) smaller.push_back(Simplest(type));
  for (const Term& argument : term.arguments()) {
    const std::optional<Term> part = term.is_binder() ? Unbind(argument) : argument;
    if (part && TypeOf(*part) == type) smaller.push_back(*part);
  }
  return smaller;
}

// Every term that differs from `term` by one replacement, outermost first.
std::vector<Term> Steps(const Term& term, bool keeps_root = false) {
  std::vector<Term> steps = keeps_root ? std::vector<Term>() : Replacements(term);
  for (size_t i = 0; i < term.arguments().size(); ++i) {
    const bool fixed = (term.Is(kRule) && i == 0) || (term.Is(kAs) && i == 1);
    for (const Term& step : Steps(term[i], fixed)) {
      std::vector<Term> arguments = term.arguments();
      arguments[i] = step;
      steps.emplace_back(term.head(), arguments);
    }
  }
  return steps;
}

Term WithoutArgument(const Term& term, PredicateId predicate, size_t position) {
  std::vector<Term> arguments;
  for (size_t i = 0; i < term.arguments().size(); ++i) {
    if (term.Is(Kind::kPredicate) && term.predicate() == predicate && i == position) continue;
    arguments.push_back(WithoutArgument(term[i], predicate, position));
  }
  return Term(term.head(), arguments);
}

class Shrinker {
 public:
  Shrinker(Program program, const std::function<bool(const Program&)>& fails)
      : program_(std::move(program)), fails_(fails) {}

  Program Run() {
    do {
      progressed_ = false;
      for (size_t i = program_.clauses.size(); i-- > 0;) {
        Try([&](Program& next) { next.clauses.erase(next.clauses.begin() + i); });
      }
      while (std::ranges::any_of(Steps(program_.query), [&](const Term& step) {
        return Try([&](Program& next) { next.query = step; });
      })) {
      }
      for (size_t i = 0; i < program_.clauses.size(); ++i) {
        while (std::ranges::any_of(Steps(program_.clauses[i]), [&](const Term& step) {
          return Try([&](Program& next) { next.clauses[i] = step; });
        })) {
        }
      }
      for (size_t i = 0; i < program_.predicates.size(); ++i) ShrinkDeclaration(i);
    } while (progressed_);
    return program_;
  }

 private:
  bool Try(const std::function<void(Program&)>& change) {
    Program next = program_;
    change(next);
    next.query = DropUnused(Kind::kLambda, next.query);
    if (!fails_(next)) return false;
    program_ = std::move(next);
    progressed_ = true;
    return true;
  }

  void ShrinkDeclaration(size_t index) {
    for (bool Predicate::*flag : {&Predicate::recursive, &Predicate::tabled}) {
      // A cycle needs its table, and the naive evaluator needs to know of it.
      if (!(program_.predicates[index].*flag) || HasCycle(program_.predicates[index])) continue;
      Try([&](Program& next) { next.predicates[index].*flag = false; });
    }
    for (size_t i = program_.predicates[index].arguments.size(); i-- > 0;) {
      const bool dropped = Try([&](Program& next) {
        auto& arguments = next.predicates[index].arguments;
        arguments.erase(arguments.begin() + i);
        const auto predicate = static_cast<PredicateId>(index);
        for (Term& clause : next.clauses) clause = WithoutArgument(clause, predicate, i);
        next.query = WithoutArgument(next.query, predicate, i);
      });
      if (dropped || !program_.predicates[index].arguments[i].input || HasInputPattern()) continue;
      Try([&](Program& next) { next.predicates[index].arguments[i].input = false; });
    }
  }

  bool HasCycle(const Predicate& predicate) const {
    const auto in_group = [&](const Term& part) {
      return part.Is(Kind::kPredicate) && program_[part.predicate()].rank == predicate.rank;
    };
    return Mentions([&](const Term& part) {
      return part.Is(kRule) && in_group(part[0]) && AnySubterm(part[1], in_group);
    });
  }

  bool HasInputPattern() const {
    return Mentions(
        [](const Term& part) { return part.Is(kUvar) || part.Is(kUvarArguments) || part.Is(kAs); });
  }

  bool Mentions(const std::function<bool(const Term&)>& wanted) const {
    return AnySubterm(program_.query, wanted) || AnySubterm(Make(kTuple, program_.clauses), wanted);
  }

  Program program_;
  const std::function<bool(const Program&)>& fails_;
  bool progressed_ = false;
};

}  // namespace

Program Shrink(Program program, const std::function<bool(const Program&)>& fails) {
  return Shrinker(std::move(program), fails).Run();
}

}  // namespace holt::generated
