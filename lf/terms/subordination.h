// Subordination (Virga, 1999): which families can occur in the terms or proofs of which others.
// Strengthening relies on it, and %freeze fixes it for a family.
#pragma once

#include <cstddef>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/functional/function_ref.h"
#include "lf/terms/expression.h"
#include "lf/terms/signature.h"

namespace holt::lf {

// Constants are looked at only once a query or a %freeze needs them. What would change a frozen
// family is refused with Error(kType) at `origin`, and changes nothing.
class Subordination {
 public:
  explicit Subordination(const Signature& signature) : signature_(signature) {}

  // Call before `constant` joins the signature.
  void Admit(const Constant& constant);
  // For %subord.
  void Add(Symbol inner, Symbol outer, Origin origin);
  // For the types that a %block binds, given as `{x1:A1}...{xn:An} B`.
  void AddBinders(const Expr* type, Origin origin);
  // The same for a query, which may assume what it likes about frozen families.
  void AddQuery(const Expr* statement);

  // Freezes all that is subordinate to `family` too.
  void Freeze(Symbol family);
  // Thaws all that `family` is subordinate to too.
  void Thaw(Symbol family);
  bool IsFrozen(Symbol family) const { return frozen_.contains(family); }

  // Reflexive and transitive, as of the last AddQuery. A defined family counts as the one it means.
  bool Holds(Symbol inner, Symbol outer);

 private:
  using Families = absl::flat_hash_set<Symbol>;
  using Graph = absl::flat_hash_map<Symbol, Families>;  // From outer to inner.
  using Visit = absl::FunctionRef<void(Symbol inner, Symbol outer)>;

  // Visits the edges of a classifier whose own family is `outer`; none into it if that is kNone.
  void ForEachEdge(const Expr* type, Symbol outer, Visit visit) const;
  // Adds to declared_ the edges of the constants that have joined the signature since the last
  // call.
  void CatchUp();
  void Insert(Graph& graph, Symbol inner, Symbol outer);
  // Throws if the edge would be new, and `outer` is frozen.
  void CheckEdge(Symbol inner, Symbol outer, Origin origin) const;
  // All that is subordinate to `outer`, itself included.
  Families Below(Symbol outer, bool with_queries) const;
  // Adds the same to `reached`, which already holds all that is below any of its members.
  void Gather(Symbol outer, bool with_queries, Families& reached) const;

  const Signature& signature_;
  size_t seen_ = 0;  // Of the signature's constants.
  Graph declared_;
  Graph assumed_;
  Graph closure_;  // Of both, for the families that were asked about.
  Families frozen_;
};

}  // namespace holt::lf
