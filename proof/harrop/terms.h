// The terms of the checker for hereditary Harrop formulas: untyped, beta-normal, eta-short and
// stored once, so that two are equal exactly when their addresses are.
//
// A logic variable stands for a closed term. One that may depend on parameters is applied to them
// (Miller's raising), so no variable has a scope.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/container/inlined_vector.h"
#include "absl/functional/function_ref.h"
#include "support/limits.h"
#include "term/symbols.h"

namespace holt::harrop {

struct Node;
using Term = const Node*;
using Terms = std::span<const Term>;
using TermList = absl::InlinedVector<Term, 3>;

enum class Kind : uint8_t { kConstant, kInteger, kParameter, kVariable, kBound, kLambda };

// A head with its arguments, or a lambda whose one argument is its body.
struct Node {
  Kind kind = Kind::kConstant;
  int64_t number = 0;  // A Symbol, a value, a level, the number of a variable, or an index.
  TermList arguments;

  // One more than the highest loose index, parameter and variable in the term; 0 if it has none.
  uint32_t binders = 0;
  uint32_t parameters = 0;
  uint32_t variables = 0;
  bool has_input_pattern = false;  // `uvar` or `as`.
  mutable uint64_t mark = 0;       // See Store::NewMark.

  Symbol symbol() const {
    return kind == Kind::kConstant ? static_cast<Symbol>(number) : Symbol::kNone;
  }
  bool HasHeadOf(Term other) const {
    return kind == other->kind && number == other->number &&
           arguments.size() == other->arguments.size();
  }
  bool is_name() const { return kind == Kind::kParameter && arguments.empty(); }
};

// A term need not have a normal form once it is applied, so every method may throw Error(kLimit).
class Store {
 public:
  explicit Store(Limits& limits) : limits_(limits) {}

  // Not for kLambda.
  Term Make(Kind kind, int64_t number, Terms arguments = {});
  Term Constant(Symbol symbol, Terms arguments = {}) {
    return Make(Kind::kConstant, static_cast<int64_t>(symbol), arguments);
  }
  Term Tuple(Terms members) { return Constant(Symbol::kRecord, members); }
  Term Lambda(Term body);
  Term Apply(Term function, Terms arguments);
  // The parameters below `level`, in order.
  std::vector<Term> Names(uint32_t level);

  // With n = values.size(), a loose index i < n becomes values[n - 1 - i], and any other becomes
  // i - n + shift.
  Term Substitute(Term term, Terms values, int32_t shift = 0);
  // A lambda for each of `names`, which binds that parameter, and any loose index that reaches it.
  // A member that is no parameter binds only the index.
  Term Abstract(Term body, Terms names);
  // The body of `function`, in which index 0 is its argument.
  Term Open(Term function);
  // Numbers the variables, or the parameters, from 0 in the order they are met.
  Term Renumber(Term term, Kind kind);

  // Both are given a subterm and the number of lambdas above it.
  using Filter = absl::FunctionRef<bool(Term, uint32_t)>;
  using Replacement = absl::FunctionRef<Term(Term, uint32_t)>;
  // Walks the subterms that `enters` accepts, and gives each the head that `head` returns for it,
  // unless that is null. A shared subterm may be visited only once.
  Term Map(Term term, Filter enters, Replacement head);
  // The same, for the heads of one kind: kParameter or kVariable. `head` returns closed terms.
  Term Replace(Term term, Kind kind, absl::FunctionRef<Term(uint32_t number)> head);

  // A value that no Node::mark has yet. Setting it makes a set of terms, until the next is made.
  uint64_t NewMark() { return ++last_mark_; }
  size_t size() const { return nodes_.size(); }
  Limits& limits() const { return limits_; }

 private:
  struct Walk;
  // The hash is kept beside the term, so that growing the set reads no node.
  struct Member {
    bool operator==(const Member& other) const {
      return hash == other.hash && term->HasHeadOf(other.term) &&
             term->arguments == other.term->arguments;
    }
    Term term;
    size_t hash;
  };
  struct Hash {
    size_t operator()(const Member& member) const { return member.hash; }
  };

  Term Intern(Node node);
  Term MapUnder(Term term, uint32_t depth, Walk& walk);

  Limits& limits_;
  std::deque<Node> nodes_;
  absl::flat_hash_set<Member, Hash> by_content_;
  uint64_t last_mark_ = 0;
};

}  // namespace holt::harrop
