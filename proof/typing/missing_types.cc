#include "proof/typing/missing_types.h"

#include <algorithm>

#include "support/ids.h"
#include "support/stack.h"

namespace holt {

using kernel::Expression;
using kernel::Form;

namespace {

constexpr Expression kNone = Expression::kNone;

bool IsMissingDomain(const kernel::Expressions& store, Expression domain) {
  return store.form(domain) == Form::kApply && store.function(domain) == Expression::kKind;
}

// `body` under one more binder, which takes the place of the variable `index`.
Expression Abstract(kernel::Expressions& store, Expression body, uint32_t index) {
  std::vector<Expression> values = {store.Variable(0)};
  for (uint32_t i = index; i > 0; --i) values.push_back(store.Variable(i));
  return store.Substitute(body, values, static_cast<int32_t>(index + 2));
}

}  // namespace

Expression MissingDomain(kernel::Expressions& store, Expression family) {
  return store.Apply(Expression::kKind, family);
}

MissingTypes::MissingTypes(kernel::Checker& checker, OpenTheorem& theorem)
    : checker_(checker),
      store_(checker.store()),
      theorem_(theorem),
      missing_(std::ranges::count(theorem.variables, kNone, &Variable::type)),
      completed_(theorem.assumptions + 1) {}

bool MissingTypes::Infer() {
  const auto outstanding = [&] {
    return missing_ + std::count(completed_.begin(), completed_.end(), false);
  };
  for (size_t before = outstanding(); !Round(); before = outstanding()) {
    if (outstanding() == before) return false;
  }
  return true;
}

bool MissingTypes::Guess() {
  guessing_ = true;
  return Infer();
}

bool MissingTypes::Round() {
  visited_.clear();
  for (const auto [term, type] : theorem_.typings) Visit(term, type);
  bool all_completed = true;
  for (size_t i = 0; i < completed_.size(); ++i) {
    Expression& type = i < theorem_.assumptions ? theorem_.variables[i].type : theorem_.conclusion;
    const Expression whole = Complete(type);
    completed_[i] = whole != kNone;
    if (completed_[i]) type = whole;
    all_completed &= completed_[i];
  }
  if (all_completed) Visit(theorem_.proof, theorem_.conclusion);
  return all_completed && missing_ == 0;
}

// `type` with all its domains, or kNone if one is still missing.
Expression MissingTypes::Complete(Expression type) {
  if (store_.form(type) != Form::kPi) {
    Visit(type, Expression::kType);
    return type;
  }
  if (StackIsLow()) return OnFreshStack([&] { return Complete(type); });
  Expression domain = store_.domain(type);
  Bind(IsMissingDomain(store_, domain) ? Variable{kNone, store_.argument(domain)}
                                       : Variable{Complete(domain)});
  const Expression body = Complete(store_.body(type));
  domain = locals_.back().type == kNone ? BareFamily(locals_.back()) : locals_.back().type;
  Unbind();
  return domain == kNone || body == kNone ? kNone : store_.Pi(domain, body);
}

void MissingTypes::Visit(Expression term, Expression type) {
  if (missing_ == 0 || store_.openness(term) == 0) return;
  if (StackIsLow()) return OnFreshStack([&] { Visit(term, type); });
  if (!visited_.insert({term, scopes_.back()}).second) return;
  if (store_.form(term) == Form::kLambda) {
    const Expression pi = checker_.AsPi(type);
    if (pi == kNone) return;
    Bind({store_.domain(pi)});
    Visit(store_.body(term), store_.body(pi));
    return Unbind();
  }
  const kernel::Spine spine = store_.SpineOf(term);
  if (store_.form(spine.head) == Form::kVariable &&
      VariableAt(store_.number(spine.head)).type == kNone) {
    Assign(spine, type);
  }
  if (const Expression classifier = TypeOfHead(spine.head); classifier != kNone) {
    checker_.Instantiate(classifier, spine.arguments,
                         [&](Expression argument, Expression domain) { Visit(argument, domain); });
  }
}

// Gives the head of `occurrence` a type, if one follows from this occurrence's being of `type`.
void MissingTypes::Assign(const kernel::Spine& occurrence, Expression type) {
  const auto& arguments = occurrence.arguments;
  for (size_t i = arguments.size(); i-- > 0;) {
    const bool is_variable = store_.form(arguments[i]) == Form::kVariable;
    const bool is_pattern = is_variable && std::ranges::count(arguments, arguments[i]) == 1;
    const Expression domain = is_pattern || guessing_ ? TypeOfArgument(arguments[i]) : kNone;
    if (domain == kNone) return;
    type = store_.Pi(domain, is_variable ? Abstract(store_, type, store_.number(arguments[i]))
                                         : store_.Shift(type, 1));
  }
  const uint32_t head = store_.number(occurrence.head);
  const auto hidden = static_cast<uint32_t>(std::min<size_t>(head + 1, locals_.size()));
  const std::vector<uint32_t> mentioned = store_.FreeIndices(type);
  if (!mentioned.empty() && mentioned.front() < hidden) return;
  if (std::ranges::binary_search(mentioned, head)) return;
  HOLT_ASSERT(missing_ > 0 && VariableAt(head).type == kNone);
  VariableAt(head).type = store_.Shift(type, -static_cast<int32_t>(hidden));
  --missing_;
}

Expression MissingTypes::TypeOfHead(Expression head) {
  if (store_.form(head) == Form::kConstant) return checker_.declaration(head).classifier;
  if (store_.form(head) != Form::kVariable) return kNone;
  const uint32_t index = store_.number(head);
  return store_.Shift(VariableAt(index).type,
                      static_cast<int32_t>(std::min<size_t>(index + 1, locals_.size())));
}

Expression MissingTypes::TypeOfArgument(Expression argument) {
  if (store_.form(argument) == Form::kVariable) {
    Variable& variable = VariableAt(store_.number(argument));
    if (variable.type == kNone && BareFamily(variable) != kNone) {
      variable.type = BareFamily(variable);
      --missing_;
    }
  }
  const kernel::Spine spine = store_.SpineOf(argument);
  return checker_.Instantiate(TypeOfHead(spine.head), spine.arguments,
                              [](Expression, Expression) {});
}

Expression MissingTypes::BareFamily(const Variable& variable) const {
  const bool is_type = guessing_ && variable.family != kNone &&
                       checker_.declaration(variable.family).classifier == Expression::kType;
  return is_type ? variable.family : kNone;
}

OpenTheorem::Variable& MissingTypes::VariableAt(uint32_t index) {
  return index < locals_.size() ? locals_[locals_.size() - 1 - index]
                                : theorem_.variables[index - locals_.size()];
}

void MissingTypes::Bind(Variable local) {
  if (local.type == kNone) ++missing_;
  locals_.push_back(local);
  scopes_.push_back(last_scope_ = After(last_scope_));
}

void MissingTypes::Unbind() {
  if (locals_.back().type == kNone) --missing_;
  locals_.pop_back();
  scopes_.pop_back();
}

}  // namespace holt
