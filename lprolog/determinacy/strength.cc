#include "lprolog/determinacy/strength.h"

#include <algorithm>

#include "absl/container/inlined_vector.h"
#include "support/stack.h"

namespace holt::lprolog {

bool Strengths::MentionsProp(Type* type) {
  type = Resolve(type);
  if (type->arguments.empty()) return type->is_prop();
  if (type->mentions_prop == Type::Cached::kUnknown) {
    if (StackIsLow()) return OnFreshStack([&] { return MentionsProp(type); });
    const bool mentions = std::any_of(type->arguments.begin(), type->arguments.end(),
                                      [&](Type* argument) { return MentionsProp(argument); });
    type->mentions_prop = mentions ? Type::Cached::kYes : Type::Cached::kNo;
  }
  return type->mentions_prop == Type::Cached::kYes;
}

// A list of goals is a goal, and so is a variadic predicate with no more arguments.
Type* Strengths::AsGoal(Type* type) const {
  type = Resolve(type);
  while (type->variadic || type->constructor == types_.list())
    type = Resolve(type->arguments.back());
  return type;
}

Type* Strengths::Extreme(Type* type, bool strong) {
  type = Resolve(type);
  if (!MentionsProp(type)) return type;
  if (type->is_prop()) return types_.prop(strong);
  if (StackIsLow()) return OnFreshStack([&] { return Extreme(type, strong); });
  absl::InlinedVector<Type*, 2> arguments;
  for (Type* argument : type->arguments) {
    const bool flips = arguments.empty() && type->is_arrow() && IsInput(type);
    arguments.push_back(Extreme(argument, strong != flips));
  }
  return types_.Rebuild(*type, arguments);
}

bool Strengths::AtLeast(Type* found, Type* required) {
  found = Resolve(found);
  required = Resolve(required);
  if (found == required || !MentionsProp(required)) return true;
  if (StackIsLow()) return OnFreshStack([&] { return AtLeast(found, required); });
  types_.limits().Poll();
  if (required->is_prop()) return !required->functional || IsDeterministic(found);
  if (found->is_prop() && AsGoal(required)->is_prop()) return AtLeast(found, AsGoal(required));
  if (found->kind != required->kind || found->constructor != required->constructor) {
    return AtLeast(Weakest(required), required);  // It came through `any`.
  }
  if (!found->is_arrow()) {
    return std::equal(found->arguments.begin(), found->arguments.end(), required->arguments.begin(),
                      [&](Type* left, Type* right) { return AtLeast(left, right); });
  }
  Type* unknown = IsInput(found) == IsInput(required) ? nullptr : Weakest(required->from());
  if (IsInput(found) && !AtLeast(IsInput(required) ? required->from() : unknown, found->from())) {
    return false;
  }
  if (!IsInput(required) && !AtLeast(IsInput(found) ? unknown : found->from(), required->from())) {
    return false;
  }
  return AtLeast(found->variadic && !required->variadic ? found : found->to(),
                 required->variadic && !found->variadic ? required : required->to());
}

Type* Strengths::Combine(Type* left, Type* right, bool strong) {
  left = Resolve(left);
  right = Resolve(right);
  if (left == right || !MentionsProp(left) || !MentionsProp(right)) return left;
  if (StackIsLow()) return OnFreshStack([&] { return Combine(left, right, strong); });
  if (AsGoal(left)->is_prop() && AsGoal(right)->is_prop() &&
      (left->is_prop() || right->is_prop())) {
    return IsDeterministic(right) == strong ? Extreme(left, strong) : left;
  }
  if (left->kind != right->kind || left->constructor != right->constructor) return left;
  absl::InlinedVector<Type*, 2> arguments(left->arguments.begin(), left->arguments.end());
  for (size_t i = 0; i < arguments.size(); ++i) {
    const bool argument = i == 0 && left->is_arrow();
    if (argument && IsInput(left) != IsInput(right)) continue;
    arguments[i] =
        Combine(arguments[i], right->arguments[i], strong != (argument && IsInput(left)));
  }
  return types_.Rebuild(*left, arguments);
}

}  // namespace holt::lprolog
