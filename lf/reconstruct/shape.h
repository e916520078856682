// Approximate types: types and kinds with their indices erased. Reconstruction infers these first,
// by first-order unification, so that it never needs a metavariable for a type.
#pragma once

#include <cstdint>
#include <string>

#include "lf/terms/expression.h"
#include "lf/terms/signature.h"

namespace holt::lf {

struct Shape {
  enum Kind : uint8_t { kType, kFamily, kArrow, kUnknown };

  Kind kind;
  bool is_ground;
  Symbol family = Symbol::kNone;  // May be defined, or an abbreviation.
  const Shape* domain = nullptr;
  // The result of a kArrow, or what a kUnknown turned out to be.
  mutable const Shape* next = nullptr;
};

// Shapes are scratch, except those of constants.
class Shapes {
 public:
  explicit Shapes(const Signature& signature) : signature_(signature), store_(signature.store()) {}

  static const Shape* Type();
  const Shape* Unknown() { return store_.New(Shape{Shape::kUnknown, false}); }
  const Shape* Family(Symbol family) { return store_.New(Shape{Shape::kFamily, true, family}); }
  const Shape* Arrow(const Shape* domain, const Shape* result,
                     Lifetime lifetime = Lifetime::kScratch);
  // Of a type, a kind, or a family that may be a lambda.
  const Shape* Erase(const Expr* type, Lifetime lifetime = Lifetime::kScratch);
  // Of the type of a constant, with its implicit arguments.
  const Shape* OfConstant(const Constant& constant) {
    if (constant.shape == nullptr) constant.shape = Erase(constant.type, Lifetime::kPermanent);
    return constant.shape;
  }

  // Follows solved unknowns.
  static const Shape* Resolve(const Shape* shape);
  // `shape` as a kArrow, unfolding or solving it if need be; null if it cannot be one.
  const Shape* AsArrow(const Shape* shape);
  // Failure may leave some unknowns solved.
  bool Unify(const Shape* left, const Shape* right);
  bool IsKnown(const Shape* shape);

  // A type or kind in `context` with this shape, whose indices are new metavariables.
  // Requires IsKnown.
  const Expr* Refine(const Shape* shape, const Binding* context);
  // An eta-long object of `type` whose body is a new metavariable.
  const Expr* NewObject(const Expr* type, const Binding* context);

  // With `_` for each index and each unknown.
  std::string Print(const Shape* shape) const;

 private:
  bool IsDefined(const Shape* shape) const;
  const Shape* Unfold(const Shape* shape) { return Erase(signature_[shape->family].definition); }
  bool Occurs(const Shape* unknown, const Shape* shape);
  void Write(const Shape* shape, bool is_domain, std::string& text) const;

  const Signature& signature_;
  Store& store_;
};

}  // namespace holt::lf
