#include "proof/harrop/proofs.h"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "proof/refusal.h"

namespace holt::harrop {
namespace {

using Sort = Definition::Sort;

void Require(bool holds, const char* otherwise) {
  if (!holds) Refuse(std::string("the independent checker finds that ") + otherwise);
}

// So the parameter that a `pi` introduces is always new.
Term Scoped(Term term, uint32_t level) {
  Require(term != nullptr && term->binders == 0 && term->parameters <= level,
          "a term is not in scope");
  return term;
}

}  // namespace

void ProofChecker::AddLemma(uint32_t number, Theorem theorem, std::span<const Choice> choices) {
  Check(theorem, choices);
  lemmas_[number] = std::move(theorem);
}

void ProofChecker::Check(const Theorem& theorem, std::span<const Choice> choices) {
  choices_ = choices;
  context_.clear();
  assumed_.clear();
  for (const Term formula : theorem.assumptions) Assume(Scoped(formula, theorem.level));
  goals_ = {{Scoped(theorem.conclusion, theorem.level), theorem.level, context_.size()}};
  while (!goals_.empty()) {
    store_.limits().Poll();
    const Goal goal = goals_.back();
    goals_.pop_back();
    for (; context_.size() > goal.assumed; context_.pop_back()) --assumed_[context_.back()];
    Prove(goal);
  }
  Require(choices_.empty(), "the proof goes on after it is done");
}

void ProofChecker::Prove(Goal goal) {
  const TermList& parts = goal.formula->arguments;
  const auto add = [&](Term formula) { goals_.push_back({formula, goal.level, context_.size()}); };
  const auto branch = [&] {
    const Choice& choice = Take();
    Require(choice.kind == Choice::Kind::kBranch && choice.number < 2, "there is no such branch");
    return choice.number;
  };
  switch (FormOf(goal.formula)) {
    case Form::kAtom:
      if (const Term premises = ProveAtom(goal)) add(premises);
      return;
    case Form::kTrue:
      return;
    case Form::kAnd:
      add(parts[1]);
      return add(parts[0]);
    case Form::kOr:
      return add(parts[branch()]);
    case Form::kImplies:
      Assume(parts[0]);
      return add(parts[1]);
    case Form::kPi:
      return add(
          store_.Apply(parts.back(), std::array{store_.Make(Kind::kParameter, goal.level++)}));
    case Form::kSigma:
      return add(store_.Apply(parts.back(), std::array{TakeValue(goal.level)}));
    case Form::kFail:
    case Form::kNeck:
      return Require(false, "a goal has no proof");
    case Form::kOther:
      if (goal.formula->symbol() == Symbol::kCut) return;
      if (goal.formula->symbol() != Symbol::kIf || parts.size() != 3 || branch() != 0) {
        throw Beyond("a negation or a findall");
      }
      add(parts[1]);
      return add(parts[0]);
  }
}

Term ProofChecker::ProveAtom(const Goal& goal) {
  const Term atom = goal.formula;
  const Program::Predicate& predicate = program_.Of(atom->symbol());
  if (predicate.sort == Sort::kEquality) {
    Require(atom->arguments.size() == 2 && atom->arguments[0] == atom->arguments[1],
            "two terms are not equal");
    return nullptr;
  }
  if (predicate.sort == Sort::kOutput) return nullptr;
  if (predicate.sort == Sort::kFunction && program_.Evaluate(atom) == atom) return nullptr;
  if (predicate.sort != Sort::kClauses) throw Beyond("the built-in `" + predicate.name + "`");

  const Choice& choice = Take();
  Rule rule;
  if (choice.kind == Choice::Kind::kLemma) {
    Require(lemmas_.contains(choice.number), "there is no such lemma");
    rule.head = UseLemma(goal, lemmas_[choice.number]);
  } else if (choice.kind == Choice::Kind::kAssumption) {
    RequireAssumed(choice.term);
    rule = program_.Peel(choice.term, [&] { return TakeValue(goal.level); });
  } else {
    const ClauseNumber number{choice.number};
    const auto clause =
        std::ranges::lower_bound(predicate.rules, number, {}, &Program::Clause::number);
    Require(choice.kind == Choice::Kind::kClause && clause != predicate.rules.end() &&
                clause->number == number,
            "there is no such clause");
    TermList values(clause->variables);
    for (Term& value : values) value = TakeValue(goal.level);
    const auto value_of = [&](uint32_t variable) { return values[variable]; };
    rule.head = store_.Replace(clause->head, Kind::kVariable, value_of);
    if (clause->body != nullptr)
      rule.body = store_.Replace(clause->body, Kind::kVariable, value_of);
  }
  if (predicate.inputs != 0 && rule.head->has_input_pattern && rule.head != atom) {
    throw Beyond("a pattern with `uvar` or `as`");
  }
  Require(rule.head == atom, "a step proves something else than its goal");
  return rule.body;
}

// Returns the instance of its conclusion.
Term ProofChecker::UseLemma(const Goal& goal, const Theorem& lemma) {
  absl::flat_hash_map<std::pair<Kind, int64_t>, Term> values;
  for (uint32_t i = 0; i < lemma.variables; ++i)
    values[{Kind::kVariable, i}] = TakeValue(goal.level);
  for (const uint32_t i : lemma.parameters) values[{Kind::kParameter, i}] = TakeValue(goal.level);
  const auto instance = [&](Term term) {
    const auto enters = [](Term part, uint32_t) { return part->variables + part->parameters > 0; };
    return store_.Map(term, enters, [&](Term part, uint32_t) {
      const auto found = values.find(std::pair(part->kind, part->number));
      return found == values.end() ? nullptr : found->second;
    });
  };
  for (const Term assumption : lemma.assumptions) RequireAssumed(instance(assumption));
  return instance(lemma.conclusion);
}

void ProofChecker::Assume(Term formula) {
  const size_t first = context_.size();
  program_.Split(formula, context_);
  for (size_t i = first; i < context_.size(); ++i) ++assumed_[context_[i]];
}

void ProofChecker::RequireAssumed(Term clause) const {
  const auto found = assumed_.find(clause);
  Require(found != assumed_.end() && found->second > 0, "an assumption is not in scope");
}

const Choice& ProofChecker::Take() {
  Require(!choices_.empty(), "the proof ends before it is done");
  return std::exchange(choices_, choices_.subspan(1)).front();
}

Term ProofChecker::TakeValue(uint32_t level) {
  const Choice& choice = Take();
  Require(choice.kind == Choice::Kind::kValue, "a variable has no value");
  return Scoped(choice.term, level);
}

}  // namespace holt::harrop
