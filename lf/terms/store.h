// Builds expressions and substitutes into them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "lf/terms/expression.h"
#include "support/ids.h"
#include "support/limits.h"
#include "term/arena.h"

namespace holt::lf {

enum class Lifetime {
  kScratch,    // Until the next Store::ClearScratch.
  kPermanent,  // As long as the store. Points to nothing that is scratch.
};

// Everything is scratch unless it says otherwise.
class Store {
 public:
  explicit Store(Limits& limits);

  Limits& limits() const { return limits_; }
  // The front end calls this before each declaration and each answer.
  void ClearScratch();
  // Frees the scratch that is made while it lives.
  class Scope {
   public:
    explicit Scope(Store& store) : arena_(store.scratch_), top_(arena_.top()) {}
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() { arena_.ResetTo(top_); }

   private:
    Arena& arena_;
    Term* top_;
  };
  // Distinct from every stamp on a scratch node.
  Stamp NewStamp() { return last_stamp_ = After(last_stamp_); }

  template <typename Object>
  Object* New(const Object& initial, Lifetime lifetime = Lifetime::kScratch) {
    static_assert(std::is_trivially_destructible_v<Object>);
    return new (Allocate(sizeof(Object), lifetime)) Object(initial);
  }
  const Expr** NewArray(size_t count, Lifetime lifetime = Lifetime::kScratch) {
    return static_cast<const Expr**>(Allocate(count * sizeof(void*), lifetime));
  }
  template <typename Object>
  std::span<Object> NewObjects(size_t count) {
    static_assert(std::is_trivially_destructible_v<Object>);
    auto* objects = static_cast<Object*>(Allocate(count * sizeof(Object), Lifetime::kScratch));
    std::uninitialized_value_construct_n(objects, count);
    return {objects, count};
  }
  const Binding* Extend(const Binding* context, Name name, const Expr* type) {
    return New(Binding{context, type, name, DepthOf(context) + 1});
  }

  // These two are permanent.
  const Expr* Type() const { return type_; }
  const Expr* Bound(uint32_t index) { return *Variables(index, 1); }

  // A node that keeps `parts`, which must come from NewArray.
  Expr* Node(Form form, uint32_t id, Exprs parts, Lifetime lifetime = Lifetime::kScratch);
  const Expr* Binder(Form form, Name name, const Expr* domain, const Expr* body);
  const Expr* Constant(Symbol constant, Exprs parts) {
    return Node(Form::kConstant, static_cast<uint32_t>(constant), parts);
  }
  const Expr* Free(Variable* variable, Exprs parts);
  const Expr* Meta(Variable* variable, Exprs parts);
  // A metavariable applied to consecutive variables, of which the last has index `lowest`.
  const Expr* ShiftedMeta(Variable* variable, uint32_t lowest);
  // `like` with other parts, from NewArray.
  const Expr* Rebuild(const Expr* like, Exprs parts);
  // `like` with each part replaced by `map(part, whether the part is under the binder of like)`.
  template <typename Map>
  const Expr* MapParts(const Expr* like, const Map& map) {
    const size_t count = like->count;
    for (size_t i = 0; i < count; ++i) {
      const Expr* changed = map(like->parts[i], i == 1 && like->binds());
      if (changed == like->parts[i]) continue;
      const Expr** parts = NewArray(count);
      for (size_t j = 0; j < i; ++j) parts[j] = like->parts[j];
      parts[i] = changed;
      while (++i < count) parts[i] = map(like->parts[i], i == 1 && like->binds());
      return Rebuild(like, {parts, count});
    }
    return like;
  }

  // Replaces the innermost loose variables by `values`, outermost first, and lowers the rest by
  // their number and raises them by `shift`. Reduces the redexes that arise.
  const Expr* Substitute(const Expr* expr, Exprs values, uint32_t shift = 0) {
    if (expr->loose == 0 || (values.empty() && shift == 0)) return expr;
    return SubstituteUnder(expr, {values, shift}, 0);
  }
  // The same for the variables beyond the innermost `depth`, which stay.
  const Expr* SubstituteBeyond(uint32_t depth, const Expr* expr, Exprs values) {
    return SubstituteUnder(expr, {values, 0}, depth);
  }
  const Expr* Shift(const Expr* expr, uint32_t amount) { return Substitute(expr, {}, amount); }
  // `arguments` is copied.
  const Expr* Apply(const Expr* function, Exprs arguments);
  // Replaces a solved metavariable at the head by its value, until there is none.
  const Expr* Force(const Expr* expr) {
    return expr->form == Form::kMeta && expr->variable->value != nullptr ? ForceSolved(expr) : expr;
  }
  // The body of a kPi, kArrow or kLambda, as an expression under one more binder.
  const Expr* Under(const Expr* binder) {
    return binder->binds() ? binder->body() : Shift(binder->body(), 1);
  }

 private:
  struct Substitution {
    Exprs values;
    uint32_t shift;
  };

  void* Allocate(size_t bytes, Lifetime lifetime) {
    Arena& arena = lifetime == Lifetime::kScratch ? scratch_ : permanent_;
    return arena.Allocate((bytes + sizeof(Term) - 1) / sizeof(Term));
  }
  // The variables from index `lowest + count - 1` down to `lowest`.
  const Expr* const* Variables(uint32_t lowest, uint32_t count) {
    if (lowest + count > variable_count_) AddVariables(lowest + count);
    return variables_ + (variable_count_ - lowest - count);
  }
  void AddVariables(uint32_t needed);
  const Expr* SubstituteUnder(const Expr* expr, const Substitution& substitution, uint32_t depth);
  const Expr* ForceSolved(const Expr* expr);

  Limits& limits_;
  Arena scratch_;
  Arena permanent_;
  Stamp last_stamp_ = Stamp::kNone;
  const Expr* type_;
  const Expr** variables_ = nullptr;  // In descending order, so that consecutive ones are a slice.
  uint32_t variable_count_ = 0;
};

}  // namespace holt::lf
