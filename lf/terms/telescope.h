// Walks a function type as arguments are supplied.
#pragma once

#include <cstddef>

#include "lf/terms/expression.h"
#include "lf/terms/signature.h"

namespace holt::lf {

// Substitution is delayed, so each part of the type is visited once, and only if it is asked for.
class Telescope {
 public:
  // At most `capacity` arguments will be supplied.
  Telescope(const Signature& signature, const Expr* type, size_t capacity)
      : signature_(signature),
        store_(signature.store()),
        type_(type),
        values_(store_.NewArray(capacity)),
        capacity_(capacity) {}

  // Whether another argument can be supplied. The next three require it.
  bool TakesArgument() {
    if (signature_.CanUnfold(type_)) {
      type_ = signature_.HeadNormal(Rest());
      count_ = 0;
    }
    return type_->is_function_type();
  }
  // The next kPi or kArrow, without the substitution.
  const Expr* binder() const {
    HOLT_ASSERT(type_->is_function_type());
    return type_;
  }
  const Expr* Domain() { return store_.Substitute(binder()->domain(), {values_, count_}); }
  // `argument` may be null for a kArrow.
  void Supply(const Expr* argument) {
    HOLT_ASSERT(binder()->form == Form::kArrow || (argument != nullptr && count_ < capacity_));
    if (type_->form == Form::kPi) values_[count_++] = argument;
    type_ = type_->body();
  }
  // The type of the application so far.
  const Expr* Rest() { return store_.Substitute(type_, {values_, count_}); }

 private:
  const Signature& signature_;
  Store& store_;
  const Expr* type_;
  const Expr** values_;
  size_t capacity_;
  size_t count_ = 0;
};

}  // namespace holt::lf
