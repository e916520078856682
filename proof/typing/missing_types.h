// Finds the types that a search does not keep, from the places where their variables occur. This is
// not trusted: the checker sees whatever it comes up with.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "proof/kernel/checker.h"

namespace holt {

// Stands for the domain of a Pi until it is found. `family` is its target family, or kNone.
kernel::Expression MissingDomain(kernel::Expressions& store, kernel::Expression family);

// A proof and its type, over free variables that are in no order yet: in every expression here,
// free index i is variables[i].
struct OpenTheorem {
  struct Variable {
    kernel::Expression type = kernel::Expression::kNone;    // kNone if it is missing.
    kernel::Expression family = kernel::Expression::kNone;  // The target of a missing type.
  };
  struct Typing {
    kernel::Expression term;
    kernel::Expression type;
  };
  // The first `assumptions` have types from the start, which, like `conclusion`, may lack domains.
  std::vector<Variable> variables;
  size_t assumptions = 0;
  kernel::Expression conclusion = kernel::Expression::kNone;
  kernel::Expression proof = kernel::Expression::kNone;
  std::vector<Typing> typings;  // Known beforehand: those of the values of an answer.
};

class MissingTypes {
 public:
  MissingTypes(kernel::Checker& checker, OpenTheorem& theorem);

  // Fills in what an occurrence determines: that of a variable applied to distinct variables.
  // Returns whether nothing is missing any more.
  bool Infer();
  // Fills in the rest, taking functions to be non-dependent and a variable that does not occur to
  // be of its bare family. The theorem may then be less general than its uses need.
  bool Guess();

 private:
  using Expression = kernel::Expression;
  using Variable = OpenTheorem::Variable;

  // Tells apart the states of locals_, which give an open term its meaning.
  enum class ScopeId : uint32_t { kOutermost };

  // One pass over the theorem. Returns whether nothing is missing any more.
  bool Round();
  Expression Complete(Expression type);
  // Given locals_ |- term : type, assigns the missing types that follow from that.
  void Visit(Expression term, Expression type);
  void Assign(const kernel::Spine& occurrence, Expression type);
  // These three return kNone if they cannot tell yet.
  Expression TypeOfHead(Expression head);
  Expression TypeOfArgument(Expression argument);
  Expression BareFamily(const Variable& variable) const;
  Variable& VariableAt(uint32_t index);
  void Bind(Variable local);
  void Unbind();

  kernel::Checker& checker_;
  kernel::Expressions& store_;
  OpenTheorem& theorem_;
  bool guessing_ = false;
  size_t missing_ = 0;            // Among the free variables and locals_.
  std::vector<bool> completed_;   // By assumption, and then for the conclusion.
  std::vector<Variable> locals_;  // Each type is in the context before it.
  std::vector<ScopeId> scopes_ = {ScopeId::kOutermost};
  ScopeId last_scope_ = ScopeId::kOutermost;
  absl::flat_hash_set<std::pair<Expression, ScopeId>> visited_;  // In this round.
};

}  // namespace holt
