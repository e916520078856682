#include "proof/kernel/expressions.h"

#include <algorithm>

#include "absl/container/flat_hash_set.h"
#include "support/diagnostic.h"
#include "support/stack.h"

namespace holt::kernel {
namespace {

// A form and two numbers of this width make one word.
constexpr int kNumberBits = 30;

uint32_t OutsideBinder(uint32_t openness) { return openness == 0 ? 0 : openness - 1; }

}  // namespace

// The three named expressions come first.
Expressions::Expressions(Limits& limits) : limits_(limits) {
  nodes_.resize(3, {Form::kSort, 0, 0, 0});
}

Expression Expressions::Make(Form form, uint32_t left, uint32_t right, uint32_t openness) {
  limits_.Poll();
  if ((left | right) >> kNumberBits != 0) throw Error(ErrorCode::kLimit, "the proof is too large");
  const uint64_t content =
      (static_cast<uint64_t>(form) << kNumberBits | left) << kNumberBits | right;
  const auto [entry, is_new] = by_content_.try_emplace(content, nodes_.next_id());
  if (is_new) nodes_.push_back({form, left, right, openness});
  return entry->second;
}

Expression Expressions::Lambda(Expression body) {
  return Make(Form::kLambda, 0, Number(body), OutsideBinder(openness(body)));
}

Expression Expressions::Pi(Expression domain, Expression body) {
  return Make(Form::kPi, Number(domain), Number(body),
              std::max(openness(domain), OutsideBinder(openness(body))));
}

Expression Expressions::Apply(Expression function, Expression argument) {
  if (form(function) == Form::kLambda) return Substitute(body(function), {&argument, 1});
  return Make(Form::kApply, Number(function), Number(argument),
              std::max(openness(function), openness(argument)));
}

Expression Expressions::Substitute(Expression expression, std::span<const Expression> values,
                                   int32_t shift) {
  if (openness(expression) == 0 || (values.empty() && shift == 0)) return expression;
  Substitution substitution{values, shift};
  return SubstituteUnder(expression, 0, substitution);
}

Expression Expressions::SubstituteUnder(Expression expression, uint32_t depth,
                                        Substitution& substitution) {
  if (openness(expression) <= depth) return expression;
  if (StackIsLow()) {
    return OnFreshStack([&] { return SubstituteUnder(expression, depth, substitution); });
  }
  const auto count = static_cast<uint32_t>(substitution.values.size());
  if (form(expression) == Form::kVariable) {
    const uint32_t free_index = number(expression) - depth;
    if (free_index >= count) return Variable(number(expression) - count + substitution.shift);
    return Shift(substitution.values[count - 1 - free_index], static_cast<int32_t>(depth));
  }

  // Results are remembered so that a graph is not walked as a tree, but most walks are too short
  // to gain by it.
  constexpr uint32_t kShortWalk = 64;
  const bool remember = ++substitution.visited > kShortWalk;
  if (remember) {
    const auto known = substitution.results.find({expression, depth});
    if (known != substitution.results.end()) return known->second;
  }
  const auto in = [&](Expression part, uint32_t binders) {
    return SubstituteUnder(part, depth + binders, substitution);
  };
  Expression result = Expression::kNone;
  if (form(expression) == Form::kApply) {
    result = Apply(in(function(expression), 0), in(argument(expression), 0));
  } else if (form(expression) == Form::kPi) {
    result = Pi(in(domain(expression), 0), in(body(expression), 1));
  } else {
    result = Lambda(in(body(expression), 1));
  }
  if (remember) substitution.results[{expression, depth}] = result;
  return result;
}

std::vector<uint32_t> Expressions::FreeIndices(Expression expression) const {
  std::vector<uint32_t> indices;
  absl::flat_hash_set<std::pair<Expression, uint32_t>> seen;
  std::vector<std::pair<Expression, uint32_t>> pending = {{expression, 0}};
  while (!pending.empty()) {
    limits_.Poll();
    const auto [part, depth] = pending.back();
    pending.pop_back();
    if (openness(part) <= depth || !seen.insert({part, depth}).second) continue;
    if (form(part) == Form::kVariable) {
      indices.push_back(number(part) - depth);
    } else if (form(part) == Form::kApply) {
      pending.insert(pending.end(), {{function(part), depth}, {argument(part), depth}});
    } else {
      if (form(part) == Form::kPi) pending.emplace_back(domain(part), depth);
      pending.emplace_back(body(part), depth + 1);
    }
  }
  std::ranges::sort(indices);
  indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
  return indices;
}

Spine Expressions::SpineOf(Expression expression) const {
  Spine spine{expression};
  for (; form(spine.head) == Form::kApply; spine.head = function(spine.head)) {
    spine.arguments.push_back(argument(spine.head));
  }
  std::ranges::reverse(spine.arguments);
  return spine;
}

}  // namespace holt::kernel
