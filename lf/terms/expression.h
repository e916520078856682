// Typed LF: objects, families and kinds in one type, with de Bruijn indices and spines.
//
// An expression is beta-normal except for metavariables that were solved after it was built.
// Arguments are eta-long, except that those of a metavariable, even once it is abstracted, may be
// bare variables.
// A permanent expression, such as a constant's type or definition, has no kFree and no kMeta, and
// no abbreviation occurs in it; defined constants do.
#pragma once

#include <cstdint>
#include <span>

#include "lf/syntax/names.h"
#include "support/check.h"
#include "term/symbols.h"

namespace holt::lf {

struct Expr;
using Exprs = std::span<const Expr* const>;

// A context, innermost binding first. Null is the empty context.
struct Binding {
  const Binding* outer;
  const Expr* type;  // In `outer`.
  Name name;
  uint32_t depth;  // Of the context that ends here.
};

inline uint32_t DepthOf(const Binding* context) { return context == nullptr ? 0 : context->depth; }

struct Constraint;

// Marks what one walk has visited. See Store::NewStamp.
enum class Stamp : uint32_t { kNone };

// A free variable of a declaration, which is rigid and has a closed type, or a metavariable.
struct Variable {
  const Binding* context = nullptr;
  const Expr* type = nullptr;   // In `context`; atomic for a metavariable.
  const Expr* value = nullptr;  // In `context`; null until a metavariable is solved.
  Constraint* waiting = nullptr;
  Name name = Name::kNone;
  // Whether the value of some metavariable mentions it. Until then the occurs check for it can
  // pass over all such values.
  bool is_mentioned = false;
  // Scratch for abstraction.
  Stamp stamp = Stamp::kNone;
  uint32_t position = 0;
};

// An equation outside the pattern fragment, which waits for the head of `left`.
struct Constraint {
  const Binding* context;
  const Expr* left;
  const Expr* right;
  Constraint* next;
};

enum class Form : uint32_t {
  kType,
  kPi,      // In a constant's type, Twelf treats exactly these as quantifiers.
  kArrow,   // Binds nothing: its body lives in the same context as its domain.
  kLambda,  // Has a domain too.
  // These four are heads applied to arguments(), of which there may be none.
  kConstant,  // Implicit arguments are ordinary arguments.
  kBound,
  kFree,
  kMeta,  // One argument for each binding of its context, outermost first.
};

struct Expr {
  // What may occur inside.
  static constexpr uint32_t kHasMeta = 1;
  static constexpr uint32_t kHasFree = 2;
  static constexpr uint32_t kHasOpenPi = 4;  // A kPi that abstraction may yet make a kArrow.
  static constexpr uint32_t kInherited = kHasMeta | kHasFree | kHasOpenPi;
  // About this node alone.
  static constexpr uint32_t kPermanent = 8;
  static constexpr uint32_t kShared = 16;  // Permanent, and may have several parents.
  // A kMeta whose arguments are consecutive variables: as an explicit substitution, a shift.
  static constexpr uint32_t kShifted = 32;
  static constexpr uint32_t kVacuous = 64;  // A kPi whose variable is known not to occur.
  static constexpr uint32_t kMaxParts = (1U << 21) - 1;

  bool has(uint32_t flag) const { return (flags & flag) != 0; }
  bool is_function_type() const { return form == Form::kPi || form == Form::kArrow; }
  bool binds() const { return form == Form::kPi || form == Form::kLambda; }
  bool has_body() const { return is_function_type() || form == Form::kLambda; }
  bool is_variable() const { return form == Form::kFree || form == Form::kMeta; }
  bool is_application() const { return form >= Form::kConstant; }

  Symbol constant() const {
    HOLT_ASSERT(form == Form::kConstant);
    return static_cast<Symbol>(id);
  }
  uint32_t index() const {
    HOLT_ASSERT(form == Form::kBound);
    return id;
  }
  Exprs arguments() const {
    HOLT_ASSERT(is_application());
    return {parts, count};
  }
  // May be kNone.
  Name binder() const {
    HOLT_ASSERT(has_body());
    return static_cast<Name>(id);
  }
  const Expr* domain() const {
    HOLT_ASSERT(has_body());
    return parts[0];
  }
  const Expr* body() const {
    HOLT_ASSERT(has_body());
    return parts[1];
  }

  Form form : 3;
  mutable uint32_t flags : 8;
  uint32_t count : 21;
  uint32_t id;     // Its constant(), index() or binder().
  uint32_t loose;  // The number of binders that would close it.
  // Lets a walk visit a shared node once: `copy` is its result, if `stamp` is the walk's.
  mutable Stamp stamp;
  union {
    Variable* variable;  // Of a kFree or a kMeta.
    mutable const Expr* copy;
  };
  const Expr* const* parts;
};

struct Typed {
  const Expr* expr;
  const Expr* type;  // Null for a kind.
};

}  // namespace holt::lf
