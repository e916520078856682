#include "lf/answers/strictness.h"

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"

namespace holt::lf {

using kernel::Expression;
using kernel::Form;

bool IsStrict(const kernel::Expressions& store, Expression definition,
              absl::FunctionRef<bool(Expression)> is_rigid) {
  size_t arity = 0;
  for (; store.form(definition) == Form::kLambda; definition = store.body(definition)) ++arity;
  const Expression root = store.SpineOf(definition).head;
  if (store.form(root) != Form::kConstant || !is_rigid(root)) return false;

  absl::flat_hash_set<uint32_t> strict;
  absl::flat_hash_set<std::pair<Expression, uint32_t>> seen;
  std::vector<std::pair<Expression, uint32_t>> pending = {{definition, 0}};
  while (!pending.empty()) {
    store.limits().Poll();
    const Expression term = pending.back().first;
    const uint32_t depth = pending.back().second;
    pending.pop_back();
    if (store.openness(term) <= depth || !seen.insert({term, depth}).second) continue;
    if (store.form(term) == Form::kLambda) {
      pending.emplace_back(store.body(term), depth + 1);
      continue;
    }
    const kernel::Spine spine = store.SpineOf(term);
    const auto is_inner = [&](Expression part) {
      return store.form(part) == Form::kVariable && store.number(part) < depth;
    };
    if (store.form(spine.head) == Form::kConstant ? is_rigid(spine.head) : is_inner(spine.head)) {
      for (const Expression argument : spine.arguments) pending.emplace_back(argument, depth);
    } else if (store.form(spine.head) == Form::kVariable &&
               std::ranges::all_of(spine.arguments, [&](Expression argument) {
                 return is_inner(argument) && std::ranges::count(spine.arguments, argument) == 1;
               })) {
      strict.insert(store.number(spine.head) - depth);
    }
  }
  return strict.size() == arity;
}

}  // namespace holt::lf
