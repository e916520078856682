// Equality of objects up to eta and definitions, solving nothing.
#pragma once

#include "lf/terms/expression.h"
#include "lf/terms/signature.h"

namespace holt::lf {

// Both have the same type in the same context.
bool AreConvertible(const Signature& signature, const Expr* left, const Expr* right);

// The body of `function` under one more binder, whether or not it is a lambda.
const Expr* BodyOf(Store& store, const Expr* function);

// Whether two forced applications have the same head and number of arguments. A defined head is
// strict, so it is as injective as a declared one.
bool HaveSameHead(const Expr* left, const Expr* right);

// Unfolds the head that is further from a declared one, or both. Returns false if neither is
// defined.
bool UnfoldTowardsEachOther(const Signature& signature, const Expr*& left, const Expr*& right);

}  // namespace holt::lf
