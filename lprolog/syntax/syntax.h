// λProlog as it is written, before names are resolved. Every pointer and view is into a Pool or a
// SourceFile that the front end keeps.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "engine/program.h"
#include "lprolog/syntax/operators.h"
#include "support/diagnostic.h"
#include "support/escape.h"
#include "support/source.h"

namespace holt::lprolog {

struct Location {
  const SourceFile* file = nullptr;
  Span span;

  Place place() const { return file == nullptr ? Place{} : file->PlaceOf(span); }
  // From here to the end of `last`.
  Location Through(Location last) const { return {file, {span.begin, last.span.end}}; }
};

// How a predicate takes an argument.
enum class Mode : uint8_t {
  kPlain,  // Written as a bare arrow. It runs as an output, and fits any mode.
  kInput,
  kOutput,
  kInferred,  // The type checker made the arrow up, and has not met its mode yet.
};

struct TypeExpression {
  enum class Kind : uint8_t {
    kName,  // `name` applied to `children`.
    kVariable,
    kArrow,  // From children[0] to children[1].
    kRelation,
    kFunction,  // The end of a `func`, as kRelation is of a `pred`.
  };
  Kind kind = Kind::kName;
  Mode mode = Mode::kPlain;
  bool variadic = false;  // An arrow that takes any number of arguments.
  Location at;
  std::string_view name;
  std::span<const TypeExpression* const> children;
};

// An operator is a name like any other: `a, b` is "," applied to two arguments, `[a]` is "::"
// applied to `a` and "[]", and `pi x y\ g` is "pi" applied to a lambda, twice.
struct Expression {
  enum class Kind : uint8_t {
    kName,      // A constant, a macro, or a name that a lambda binds.
    kVariable,  // Capitalised. A lambda may bind it too.
    kWildcard,
    kInteger,  // `text` is decimal digits, after any minus sign.
    kFloat,
    kString,  // `text` is its value.
    kApply,   // children[0], which is no kApply, applied to the rest.
    kLambda,  // Binds `text` in children[0]. `type` may annotate the binder.
    kCast,    // children[0] has `type`.
    kSpill,   // `{children[0]}`.
  };
  Kind kind = Kind::kName;
  bool parenthesized = false;
  // The parser has settled its scope: a kName is a constant, and a kWildcard is the clause's.
  bool resolved = false;
  Location at;
  std::string_view text;
  std::span<const Expression* const> children;
  union {
    const TypeExpression* type = nullptr;
    double real;
  };

  // Whether this is the name `name` with `arity` arguments.
  bool Is(std::string_view name, size_t arity) const {
    if (arity == 0) return kind == Kind::kName && text == name;
    return kind == Kind::kApply && children.size() == arity + 1 && children[0]->Is(name, 0);
  }
};

// One word of `:tabled (_ min (lattice join))`.
struct WrittenAggregate {
  Aggregate::Kind kind = Aggregate::Kind::kNone;
  std::string_view join;
  Location at;
};

struct Attributes {
  enum class Graft : uint8_t { kNone, kBefore, kAfter, kReplace, kRemove };

  // Of a clause.
  std::optional<std::string_view> name;
  Graft graft = Graft::kNone;
  std::string_view graft_target;
  bool untyped = false;

  // Of a constant.
  bool tabled = false;
  bool coinductive = false;
  std::span<const WrittenAggregate> aggregates;
  bool occurs_check = true;
  bool external = false;  // Written in C++.
  bool tentative =
      false;  // Teyjus's `exportdef`: it counts only if nothing else declares the name.
  std::span<const uint32_t> index;  // The depth for each argument; empty without `:index`.
  // In Teyjus's dialect.
  bool hidden = false;     // No query can name it.
  bool predicate = false;  // It is declared in a way that only a predicate may be.
  std::optional<Operator> fixity;
};

// A program is a flat sequence of these, with the files that it accumulates spliced in.
struct Declaration {
  enum class Kind : uint8_t {
    kClause,        // `term`.
    kConstant,      // `name` has `type`.
    kKind,          // `name` takes `arity` types.
    kAbbreviation,  // `name`, applied to `parameters`, is `type`.
    kMacro,         // `name`, applied to `parameters`, is `term`.
    kShorten,       // `name` stands for `target`.
    kAccumulate,    // The parser's; a reader replaces it by the file `name`. `target` is a suffix.
    // In a grammar, `:token`, `:skip`, `:left`, `:right` or `:nonassoc`. `term` is that word, as a
    // name, applied to the names and strings after it. The grammar takes it out of the program.
    kDirective,
    // Each of these three lasts until its kEnd.
    kNamespace,
    kBlock,
    kFile,
    kEnd,
  };
  Kind kind = Kind::kClause;
  uint32_t arity = 0;
  // Set on each reading of a statement such as `closed front.`: see lprolog/syntax/teyjus.h.
  std::string_view keyword;
  Location at;
  std::string_view name;
  std::string_view target;
  std::span<const std::string_view> parameters;
  const Expression* term = nullptr;
  const TypeExpression* type = nullptr;
  Attributes attributes;
};

// What a language built on this one may change.
struct Dialect {
  // `-->` is as loose as `:-`.
  bool grammar_rules = false;
  // A name with no declaration is a constant that has any type at each use, and draws no warning.
  bool implicit_constants = false;
  // The library and the floats are those of the first release, so that its certificates replay: see
  // lprolog/library/superseded.elpi.
  bool superseded = false;
  // The language is Teyjus's, not Elpi's.
  bool teyjus = false;
  // The first files that are loaded decide `teyjus`, as lprolog/teyjus/choice.h says.
  bool by_files = false;
};

// A name in a message.
inline std::string Quoted(std::string_view name) { return "'" + Abbreviate(name, 100) + "'"; }

// As in "1 argument" and "2 arguments".
inline std::string Counted(size_t count, std::string_view noun) {
  return std::to_string(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

[[noreturn]] inline void Reject(ErrorCode code, Location at, std::string message) {
  throw Error(code, std::move(message), at.place());
}

}  // namespace holt::lprolog
