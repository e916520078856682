// Simply typed lambda terms: the data, goals and clauses of generated programs, and their answers.
//
// A term is immutable and beta-normal, with de Bruijn indices. Nothing here is shared with holt.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace holt::generated {

enum class Base : uint8_t {
  kTerm,
  kOther,  // Has names but occurs in no term, so that subordination has something to rule out.
  kList,
  kGoal,
  kClause,
  kUnknown,  // Of what is read from holt's answers. Its arguments and result are unknown too.
};

class Type {
 public:
  Type(Base base = Base::kUnknown) : base_(base) {}  // NOLINT(google-explicit-constructor)
  Type(const Type& from, const Type& to);

  Base base() const { return base_; }  // After all the arrows.
  bool is_arrow() const { return arrow_ != nullptr; }
  Type from() const { return is_arrow() ? arrow_->first : Type(); }
  Type to() const { return is_arrow() ? arrow_->second : *this; }
  std::vector<Type> arguments() const;
  bool operator==(const Type& other) const;

 private:
  Base base_;
  std::shared_ptr<const std::pair<Type, Type>> arrow_;
};

enum class Operator : uint8_t;  // See program.h.
enum class PredicateId : uint32_t {};
enum class VariableId : uint32_t {};

struct Head {
  enum class Kind : uint8_t {
    kOperator,
    kPredicate,
    kNumber,
    kSkolem,    // A constant that no program mentions.
    kName,      // Made by `pi`, and numbered by level.
    kVariable,  // Always closed: one that may mention names is applied to them.
    kBound,
    // Binders. `type` is that of the bound variable, and the one argument is the body.
    kLambda,
    kPi,
    kSigma,
  };

  bool operator==(const Head& other) const { return kind == other.kind && number == other.number; }

  Kind kind;
  uint32_t number = 0;
  Type type;
};
using Kind = Head::Kind;

class Term {
 public:
  explicit Term(Head head, std::vector<Term> arguments = {});

  const Head& head() const;
  const std::vector<Term>& arguments() const;
  const Term& operator[](size_t position) const { return arguments()[position]; }
  const Term& body() const { return arguments()[0]; }

  bool Is(Kind kind) const { return head().kind == kind; }
  bool Is(Operator op) const { return Is(Kind::kOperator) && this->op() == op; }
  bool is_binder() const { return head().kind >= Kind::kLambda; }
  Operator op() const { return static_cast<Operator>(head().number); }
  PredicateId predicate() const { return PredicateId{head().number}; }
  VariableId variable() const { return VariableId{head().number}; }

  bool has_variables() const;
  uint32_t loose_bound() const;  // Every loose index is below this.
  uint32_t name_bound() const;   // And every name below this.

  // Syntactic, and blind to types.
  bool operator==(const Term& other) const;

 private:
  struct Node;
  std::shared_ptr<const Node> node_;
};

struct Term::Node {
  Head head;
  std::vector<Term> arguments;
  uint32_t loose_bound = 0;
  uint32_t name_bound = 0;
  bool has_variables = false;
};

inline const Head& Term::head() const { return node_->head; }
inline const std::vector<Term>& Term::arguments() const { return node_->arguments; }
inline bool Term::has_variables() const { return node_->has_variables; }
inline uint32_t Term::loose_bound() const { return node_->loose_bound; }
inline uint32_t Term::name_bound() const { return node_->name_bound; }

Term Leaf(Kind kind, size_t number, Type type);
Term Binder(Kind kind, Type type, Term body);
Type TypeOf(const Term& term);

// Moves a term under this many more binders.
Term Shift(const Term& term, uint32_t by);

// These keep terms beta-normal.
Term Apply(Term function, std::span<const Term> arguments);
// Removes as many binders as there are values. The first value is for the outermost.
Term Instantiate(const Term& body, std::span<const Term> values);
// Replaces each variable for which `value` has a term, which must have no loose index.
Term ReplaceVariables(const Term& term,
                      const std::function<std::optional<Term>(const Head&)>& value);
// The function that takes these distinct names to `body`.
Term Abstract(std::span<const Term> names, const Term& body);

// The body of a binder, moved out from under it, if it does not use the bound variable.
std::optional<Term> Unbind(const Term& body);
// Without those of its leading binders of this kind that it does not use.
Term DropUnused(Kind kind, const Term& term);
Term EtaShort(const Term& term);
bool AnySubterm(const Term& term, const std::function<bool(const Term&)>& wanted);

// Numbers the variables from 0 in order of occurrence, and lists them as they were.
Term Canonical(const Term& term, std::vector<Term>& variables);
// Equal for equal terms, and different for others.
std::string Key(const Term& term);

}  // namespace holt::generated
