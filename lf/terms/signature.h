// The constants declared so far, and what their names refer to.
#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "lf/syntax/names.h"
#include "lf/terms/expression.h"
#include "lf/terms/store.h"
#include "support/source.h"
#include "term/symbols.h"

namespace holt::lf {

struct SimpleType;

struct Fixity {
  enum Kind : uint8_t { kNonfix, kLeft, kRight, kNonassociative, kPrefix, kPostfix };
  static constexpr int kMaxPrecedence = 9999;

  bool is_infix() const { return kind == kLeft || kind == kRight || kind == kNonassociative; }
  uint32_t operands() const { return is_infix() ? 2 : kind == kNonfix ? 0 : 1; }

  Kind kind = kNonfix;
  int16_t precedence = 0;
};

// Where a declaration stands. The front end keeps every file that it has read.
struct Origin {
  Place place() const { return file->PlaceOf(span); }

  const SourceFile* file = nullptr;
  Span span;
};

struct Constant {
  enum class Role : uint8_t {
    kDeclared,
    kDefined,       // Strict in its arguments, so unification may leave it folded.
    kAbbreviation,  // Expanded wherever it is used.
    kBlock,         // The label of a %block; it has no type.
  };

  // The number of arguments that its type shows, implicit ones too.
  size_t arity() const {
    size_t count = 0;
    for (const Expr* rest = type; rest->is_function_type(); rest = rest->body()) ++count;
    return count;
  }

  Name name = Name::kNone;
  Role role = Role::kDeclared;
  bool is_family = false;
  Fixity fixity;
  uint32_t implicit = 0;  // How many leading arguments are not written.
  // Permanent and closed. The type of a family is its kind.
  const Expr* type = nullptr;
  const Expr* definition = nullptr;
  Origin origin;
  // From %name.
  Name variable_name = Name::kNone;
  Name parameter_name = Name::kNone;

  // Set by Signature::Add.
  // Of an object, that of its type. Of a family, itself or the one that its definition ends in.
  Symbol declared_family = Symbol::kNone;
  uint32_t height = 0;         // How many unfoldings lead to a declared head.
  const Expr* leaf = nullptr;  // The constant without arguments.

  mutable const SimpleType* erased = nullptr;  // Of `type`, once it has been needed.
};

// A constant is known by its symbol in the program, so core terms need no translation of heads.
class Signature {
 public:
  Signature(SymbolTable& symbols, Store& store) : symbols_(symbols), store_(store) {}

  NameTable& names() { return names_; }
  const NameTable& names() const { return names_; }
  Store& store() const { return store_; }

  // Shadows any earlier constant of the same name.
  Symbol Add(const Constant& constant);
  // Makes an object constant a clause of the target of its type. As in Twelf, a defined family is a
  // predicate of its own: it has its own clauses, and not those of the family that it means.
  void AddClause(Symbol constant);

  bool Contains(Symbol symbol) const { return constants_by_symbol_.Get(symbol) != nullptr; }
  const Constant& operator[](Symbol symbol) const { return At(symbol); }
  Constant& operator[](Symbol symbol) { return At(symbol); }
  // In the order of declaration. A constant mentions only earlier ones.
  std::span<const Symbol> symbols() const { return order_; }
  std::span<const Symbol> clauses(Symbol predicate) const;

  // The latest constant of this name, or kNone.
  Symbol Find(Name name) const { return visible_.Get(name); }
  Symbol Find(std::string_view name) const { return Find(names_.Find(name)); }
  bool IsShadowed(Symbol symbol) const { return Find((*this)[symbol].name) != symbol; }
  std::string_view NameOf(Symbol symbol) const { return names_.text((*this)[symbol].name); }
  // As it is printed: `%c%` if `c` is shadowed.
  std::string ShownName(Symbol symbol) const;

  // The predicate of a type: the constant at its end, which may be a defined family. kNone for a
  // kind.
  static Symbol TargetOf(const Expr* type);
  // The declared family at the end of a type; kNone for a kind.
  Symbol DeclaredFamilyOf(const Expr* type) const;

  // A constant applied to `arguments` from Store::NewArray, expanded if it is an abbreviation.
  const Expr* Use(Symbol symbol, Exprs arguments) const;
  // Whether the head of `expr` is a constant with a definition.
  bool CanUnfold(const Expr* expr) const {
    return expr->form == Form::kConstant && (*this)[expr->constant()].definition != nullptr;
  }
  // Requires CanUnfold. The result is scratch.
  const Expr* Unfold(const Expr* expr) const {
    HOLT_ASSERT(CanUnfold(expr));
    return store_.Apply((*this)[expr->constant()].definition, expr->arguments());
  }
  // Unfolds a type or kind until it is a kType, a function type or a declared family.
  const Expr* HeadNormal(const Expr* type) const {
    while (CanUnfold(type)) type = Unfold(type);
    return type;
  }

 private:
  Constant& At(Symbol symbol) const {
    HOLT_ASSERT(Contains(symbol));
    return *constants_by_symbol_.Get(symbol);
  }

  SymbolTable& symbols_;
  Store& store_;
  NameTable names_;
  std::deque<Constant> constants_;
  DenseMap<Symbol, Constant*> constants_by_symbol_;
  std::vector<Symbol> order_;
  DenseMap<Name, Symbol> visible_;
  absl::flat_hash_map<Symbol, std::vector<Symbol>> clauses_;
};

}  // namespace holt::lf
