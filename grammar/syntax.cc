#include "grammar/syntax.h"

namespace holt::grammar {

using Kind = Expression::Kind;

void ForEachSubterm(const Expression& root, absl::FunctionRef<bool(const Expression&)> visit) {
  std::vector<const Expression*> pending = {&root};
  while (!pending.empty()) {
    const Expression& term = *pending.back();
    pending.pop_back();
    if (visit(term)) pending.insert(pending.end(), term.children.rbegin(), term.children.rend());
  }
}

ExpressionList Concatenate(Expressions first, Expressions rest) {
  ExpressionList all(first.begin(), first.end());
  all.insert(all.end(), rest.begin(), rest.end());
  return all;
}

bool HidesGoals(const Expression& root) {
  bool found = false;
  ForEachSubterm(root, [&](const Expression& term) {
    found = found || term.kind == Kind::kSpill || IsMacro(term);
    return !found;
  });
  return found;
}

Expression Builder::Leaf(Kind kind, std::string_view text) const {
  Expression leaf;
  leaf.kind = kind;
  leaf.parenthesized = true;
  leaf.at = at_;
  leaf.text = pool_.Text(text);
  return leaf;
}

const Expression* Builder::Name(std::string_view name) const {
  return pool_.New(Leaf(Kind::kName, name));
}

const Expression* Builder::Variable(std::string_view name) const {
  return pool_.New(Leaf(Kind::kVariable, name));
}

const Expression* Builder::Integer(int64_t value) const {
  return pool_.New(Leaf(Kind::kInteger, std::to_string(value)));
}

ExpressionList Builder::Variables(std::string_view prefix, size_t count) const {
  ExpressionList variables(count);
  for (size_t i = 0; i < count; ++i) {
    variables[i] = Variable(std::string(prefix) + std::to_string(i));
  }
  return variables;
}

const Expression* Builder::Apply(const Expression* head, Expressions arguments) const {
  if (arguments.empty()) return head;
  return WithChildren(Leaf(Kind::kApply, ""), Concatenate(ExpressionList{head}, arguments));
}

const Expression* Builder::Join(std::string_view name, Expressions goals) const {
  if (goals.empty()) return Name("true");
  const Expression* joined = goals.back();
  for (size_t i = goals.size() - 1; i > 0; --i) joined = Call(name, {goals[i - 1], joined});
  return joined;
}

const Expression* Builder::Quantify(std::string_view quantifier, const Expression& variable,
                                    const Expression* body) const {
  return Call(quantifier, {WithChildren(Leaf(Kind::kLambda, variable.text), {body})});
}

const Expression* Builder::Clause(const Expression* head, Expressions goals) const {
  return Call(":-", {head, Join(",", goals)});
}

const Expression* Builder::WithChildren(const Expression& term,
                                        const std::vector<const Expression*>& children) const {
  Expression copy = term;
  copy.parenthesized = true;
  copy.children = pool_.Copy(Expressions(children));
  return pool_.New(copy);
}

}  // namespace holt::grammar
