// The checker's own terms: objects, families and kinds of LF (Harper, Honsell and Plotkin) in one
// type, with de Bruijn indices. Lambdas have no domains.
//
// Every expression is beta-normal and is stored once, so a term costs the size of its graph, and
// two are alike exactly when their numbers are. Nothing here knows about types.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/inlined_vector.h"
#include "support/ids.h"
#include "support/limits.h"

namespace holt::kernel {

enum class Expression : uint32_t { kNone, kKind, kType };

enum class Form : uint8_t { kSort, kConstant, kVariable, kApply, kLambda, kPi };

// A head that is not an application, and its arguments.
struct Spine {
  Expression head = Expression::kNone;
  absl::InlinedVector<Expression, 8> arguments;
};

class Expressions {
 public:
  explicit Expressions(Limits& limits);

  Expression Constant(uint32_t number) { return Make(Form::kConstant, number, 0, 0); }
  Expression Variable(uint32_t index) { return Make(Form::kVariable, index, 0, index + 1); }
  Expression Lambda(Expression body);
  Expression Pi(Expression domain, Expression body);
  // Reduces the redex that it would make. That ends if both are well typed.
  Expression Apply(Expression function, Expression argument);

  // With n = values.size(), a free index i < n becomes values[n - 1 - i], and any other becomes
  // i - n + shift, which must not be negative.
  Expression Substitute(Expression expression, std::span<const Expression> values,
                        int32_t shift = 0);
  Expression Shift(Expression expression, int32_t amount) {
    return Substitute(expression, {}, amount);
  }
  // Sorted, without repeats.
  std::vector<uint32_t> FreeIndices(Expression expression) const;

  Form form(Expression expression) const { return nodes_[expression].form; }
  // Of a constant, or the index of a variable.
  uint32_t number(Expression leaf) const { return As(leaf, Form::kConstant, Form::kVariable).left; }
  Expression function(Expression apply) const { return Expression{As(apply, Form::kApply).left}; }
  Expression argument(Expression apply) const { return Expression{As(apply, Form::kApply).right}; }
  Expression domain(Expression pi) const { return Expression{As(pi, Form::kPi).left}; }
  Expression body(Expression binder) const {
    return Expression{As(binder, Form::kPi, Form::kLambda).right};
  }
  // The number of binders that would close it.
  uint32_t openness(Expression expression) const { return nodes_[expression].openness; }
  Spine SpineOf(Expression expression) const;

  size_t size() const { return nodes_.size(); }
  Limits& limits() const { return limits_; }

 private:
  struct Node {
    Form form;
    uint32_t left;
    uint32_t right;
    uint32_t openness;
  };
  struct Substitution {
    std::span<const Expression> values;
    int32_t shift = 0;
    uint32_t visited = 0;
    absl::flat_hash_map<std::pair<Expression, uint32_t>, Expression> results;  // By depth too.
  };

  template <typename... Forms>
  const Node& As(Expression expression, Forms... expected) const {
    HOLT_ASSERT(((form(expression) == expected) || ...));
    return nodes_[expression];
  }
  Expression Make(Form form, uint32_t left, uint32_t right, uint32_t openness);
  Expression SubstituteUnder(Expression expression, uint32_t depth, Substitution& substitution);

  Limits& limits_;
  IdVector<Expression, Node> nodes_;
  absl::flat_hash_map<uint64_t, Expression> by_content_;
};

}  // namespace holt::kernel
