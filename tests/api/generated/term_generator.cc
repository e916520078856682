#include "tests/api/generated/term_generator.h"

#include <algorithm>

namespace holt::generated {

using enum Operator;
using Role = Local::Role;

bool TermGenerator::Use(Feature feature, size_t percent) {
  if (!switches_[feature] || !random_.Percent(percent)) return false;
  used_.Set(feature);
  return true;
}

Term TermGenerator::Under(Kind kind, const Local& local, const std::function<Term()>& body) {
  Enter(local);
  Term binder = Binder(kind, local.type, body());
  scope_.pop_back();
  return binder;
}

Term TermGenerator::VariableAt(size_t position) const {
  return Leaf(Kind::kBound, scope_.size() - 1 - position, scope_[position].type);
}

std::optional<Term> TermGenerator::AnyLocal(const std::function<bool(const Local&)>& wanted) {
  std::vector<size_t> positions;
  for (size_t i = 0; i < scope_.size(); ++i) {
    if (scope_[i].role != Role::kHidden && wanted(scope_[i])) positions.push_back(i);
  }
  if (positions.empty()) return std::nullopt;
  return VariableAt(random_.Percent(25) ? positions.back() : random_.Among(positions));
}

Type TermGenerator::AnyType() {
  Type term = Base::kTerm;
  const bool higher_order = switches_[Feature::kLambdas] || switches_[Feature::kNonPatterns];
  if (!higher_order || random_.Percent(65)) return term;
  const Type function(term, term);
  return random_.Among<Type>({function, function, function, {term, function}, {function, term}});
}

Term TermGenerator::Constant() { return Make(random_.Among<Operator>({kA, kA, kA, kB, kB, kC})); }

Term TermGenerator::Data(const Type& type, int depth) {
  const auto fits = [&](const Local& local) { return local.type == type; };
  if (type.is_arrow()) {
    if (const std::optional<Term> local = AnyLocal(fits); local && random_.Percent(45)) {
      return *local;
    }
    if (type == RowOf(kF).type && random_.Percent(10)) return Make(kF);
    Use(Feature::kLambdas);
    return Under(Kind::kLambda, {type.from(), Role::kBound}, [&] {
      const bool applies = type.from().is_arrow() && random_.Percent(50);
      return applies ? Saturated(VariableAt(scope_.size() - 1), 0) : Data(type.to(), 1);
    });
  }
  if (depth > 0) {
    if (random_.Percent(35)) {
      if (const std::optional<Term> application = Application(depth - 1)) return *application;
    }
    if (random_.Percent(12)) return Saturated(Make(random_.Percent(60) ? kF : kG), depth - 1);
    if (Use(Feature::kLambdas, 8)) return Saturated(Make(kLam), depth - 1);
  }
  const bool wants_name = random_.Percent(15);
  const std::optional<Term> local = AnyLocal(
      [&](const Local& any) { return fits(any) && (!wants_name || any.role != Role::kLogical); });
  if (local && random_.Percent(75)) return *local;
  return Constant();
}

Term TermGenerator::Saturated(const Term& function, int depth) {
  std::vector<Term> arguments;
  for (const Type& type : TypeOf(function).arguments()) {
    // A constant function, which discards what it is given.
    const bool discards = type.is_arrow() && (depth == 0 || random_.Percent(45));
    arguments.push_back(discards ? Binder(Kind::kLambda, type.from(), Constant())
                                 : Data(type, depth));
  }
  return Apply(function, arguments);
}

std::optional<Term> TermGenerator::Application(int depth) {
  const std::optional<Term> head = AnyLocal(
      [](const Local& local) { return local.type.is_arrow() && local.type.base() == Base::kTerm; });
  if (!head) return std::nullopt;
  const bool rigid = scope_[scope_.size() - 1 - head->head().number].role != Role::kLogical;
  if (rigid || Use(Feature::kNonPatterns, 60)) return Saturated(*head, depth);
  return PatternOf(*head);
}

// The variable applied to distinct names that are bound inside its own binder, if there are enough.
std::optional<Term> TermGenerator::PatternOf(const Term& variable) {
  std::vector<Term> names;
  for (size_t i = scope_.size() - variable.head().number; i < scope_.size(); ++i) {
    const Role role = scope_[i].role;
    if (role == Role::kName || role == Role::kBound) names.push_back(VariableAt(i));
  }
  random_.Shuffle(names);
  std::vector<Term> arguments;
  for (const Type& type : TypeOf(variable).arguments()) {
    const auto name = std::ranges::find(names, type, TypeOf);
    if (name == names.end()) return std::nullopt;
    arguments.push_back(*name);
    names.erase(name);
  }
  return Apply(variable, arguments);
}

Term TermGenerator::Unknown(int depth) {
  const std::optional<Term> variable = AnyLocal(
      [](const Local& local) { return local.type == Base::kTerm && local.role == Role::kLogical; });
  return variable && random_.Percent(80) ? *variable : Data(Base::kTerm, depth);
}

// First-order, since the documentation does not say what else matching may bind.
Term TermGenerator::InputPattern(const Type& type, int depth) {
  const std::optional<Term> variable =
      AnyLocal([&](const Local& local) { return local.type == type; });
  Term uvar({Kind::kOperator, static_cast<uint32_t>(kUvar), type});
  if (random_.Percent(20)) return uvar;
  if (variable && depth > 0 && random_.Percent(20)) {
    const Head as{Kind::kOperator, static_cast<uint32_t>(kAs), Type(type, Type(type, type))};
    return Term(as, {random_.Percent(60) ? uvar : InputPattern(type, depth - 1), *variable});
  }
  if (variable && random_.Percent(60)) return *variable;
  if (type.is_arrow()) return uvar;
  if (depth == 0 || random_.Percent(70)) return Constant();
  if (random_.Percent(60)) return Make(kF, {InputPattern(type, 0)});
  return Make(kG, {InputPattern(type, 0), InputPattern(type, 0)});
}

}  // namespace holt::generated
