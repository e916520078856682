// Takes apart and builds the λProlog syntax that rules are made of.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"
#include "lprolog/syntax/pool.h"
#include "lprolog/syntax/syntax.h"

namespace holt::grammar {

using lprolog::Expression;
using Expressions = std::span<const Expression* const>;
using ExpressionList = std::vector<const Expression*>;

ExpressionList Concatenate(Expressions first, Expressions rest);

inline const Expression& HeadOf(const Expression& term) {
  return term.kind == Expression::Kind::kApply ? *term.children[0] : term;
}
inline Expressions ArgumentsOf(const Expression& term) {
  return term.kind == Expression::Kind::kApply ? term.children.subspan(1) : Expressions();
}

inline bool IsMacro(const Expression& term) {
  return term.kind == Expression::Kind::kName && term.text.starts_with('@');
}
inline bool IsRule(const Expression& term) { return term.Is("-->", 2); }
inline bool IsConjunction(const Expression& term) {
  return term.Is(",", 2) || term.Is("&", 2) || term.Is("::", 2);
}
inline bool IsImplication(const Expression& term) {
  return term.Is("=>", 2) || term.Is("==>", 2) || term.Is("=!=>", 2);
}
// `quantifier` applied to a lambda.
inline bool IsQuantified(const Expression& term, std::string_view quantifier) {
  return term.Is(quantifier, 1) && term.children[1]->kind == Expression::Kind::kLambda;
}

// Visits `root`, and the children of every term for which `visit` returns true, in reading order.
void ForEachSubterm(const Expression& root, absl::FunctionRef<bool(const Expression&)> visit);

// Whether a spill or a macro in it may stand for goals.
bool HidesGoals(const Expression& root);

// Makes terms that all have one location, so that an error in them points at the user's rule.
class Builder {
 public:
  Builder(lprolog::Pool& pool, lprolog::Location at) : pool_(pool), at_(at) {}

  const Expression* Name(std::string_view name) const;
  const Expression* Variable(std::string_view name) const;
  // `prefix` and 0, `prefix` and 1, and so on.
  ExpressionList Variables(std::string_view prefix, size_t count) const;
  const Expression* Integer(int64_t value) const;
  // `head`, which is no application, applied to `arguments`, which may be none.
  const Expression* Apply(const Expression* head, Expressions arguments) const;
  const Expression* Call(std::string_view name, const ExpressionList& arguments) const {
    return Apply(Name(name), arguments);
  }
  // The goals joined by the operator `name`; "true" if there are none.
  const Expression* Join(std::string_view name, Expressions goals) const;
  const Expression* Quantify(std::string_view quantifier, const Expression& variable,
                             const Expression* body) const;
  const Expression* Clause(const Expression* head, Expressions goals) const;
  const Expression* WithChildren(const Expression& term,
                                 const std::vector<const Expression*>& children) const;

 private:
  Expression Leaf(Expression::Kind kind, std::string_view text) const;

  lprolog::Pool& pool_;
  lprolog::Location at_;
};

}  // namespace holt::grammar
