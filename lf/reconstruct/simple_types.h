// Simple types, which Twelf calls approximate: types and kinds with their indices erased.
// Reconstruction infers these first, by first-order unification, so that it never needs a
// metavariable for a type.
#pragma once

#include <cstdint>
#include <string>

#include "lf/terms/expression.h"
#include "lf/terms/signature.h"

namespace holt::lf {

struct SimpleType {
  enum Kind : uint8_t { kType, kBase, kArrow, kUnknown };

  Kind kind;
  bool is_ground;
  Symbol family = Symbol::kNone;  // Of a kBase. May be defined, or an abbreviation.
  const SimpleType* domain = nullptr;
  // The result of a kArrow, or what a kUnknown turned out to be.
  mutable const SimpleType* next = nullptr;
};

// They are scratch, except those of constants.
class SimpleTypes {
 public:
  explicit SimpleTypes(const Signature& signature)
      : signature_(signature), store_(signature.store()) {}

  static const SimpleType* Type();
  const SimpleType* Unknown() { return store_.New(SimpleType{SimpleType::kUnknown, false}); }
  const SimpleType* Base(Symbol family) {
    return store_.New(SimpleType{SimpleType::kBase, true, family});
  }
  const SimpleType* Arrow(const SimpleType* domain, const SimpleType* result,
                          Lifetime lifetime = Lifetime::kScratch);
  // Of a type, a kind, or a family that may be a lambda.
  const SimpleType* Erase(const Expr* type, Lifetime lifetime = Lifetime::kScratch);
  // Of the type of a constant, with its implicit arguments.
  const SimpleType* OfConstant(const Constant& constant) {
    if (constant.erased == nullptr) constant.erased = Erase(constant.type, Lifetime::kPermanent);
    return constant.erased;
  }

  // Follows solved unknowns.
  static const SimpleType* Resolve(const SimpleType* erased);
  // `erased` as a kArrow, unfolding or solving it if need be; null if it cannot be one.
  const SimpleType* AsArrow(const SimpleType* erased);
  // Failure may leave some unknowns solved.
  bool Unify(const SimpleType* left, const SimpleType* right);
  bool IsKnown(const SimpleType* erased);

  // A type or kind in `context` with this simple type, whose indices are new metavariables.
  // Requires IsKnown.
  const Expr* Refine(const SimpleType* erased, const Binding* context);
  // An eta-long object of `type` whose body is a new metavariable.
  const Expr* NewObject(const Expr* type, const Binding* context);

  // With `_` for each index and each unknown.
  std::string Print(const SimpleType* erased) const;

 private:
  bool IsDefined(const SimpleType* erased) const;
  const SimpleType* Unfold(const SimpleType* erased) {
    return Erase(signature_[erased->family].definition);
  }
  bool Occurs(const SimpleType* unknown, const SimpleType* erased);
  void Write(const SimpleType* erased, bool is_domain, std::string& text) const;

  const Signature& signature_;
  Store& store_;
};

}  // namespace holt::lf
