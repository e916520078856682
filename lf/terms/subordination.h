// Subordination (Virga, 1999): which families can occur in the terms or proofs of which others.
// Strengthening and the metatheory rely on it, and freezing fixes it for a family.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/functional/function_ref.h"
#include "lf/terms/expression.h"
#include "lf/terms/signature.h"
#include "support/diagnostic.h"

namespace holt::lf {

// What has frozen a family.
enum class Freezer : uint8_t {
  kDirective,  // %freeze.
  kTheorem,    // A declaration such as %worlds, which a change to the family could make false.
};

// Constants are looked at only once a query or a freeze needs them. What would change a frozen
// family is refused with Error(kType) at `origin`, and changes nothing.
class Subordination {
 public:
  // Is given the error instead, where only a theorem has frozen `family`. It throws, or else
  // releases the family, and the change goes ahead.
  using OnChange = std::function<void(Symbol family, Error error)>;

  explicit Subordination(const Signature& signature) : signature_(signature) {}
  void set_on_change(OnChange on_change) { on_change_ = std::move(on_change); }

  // Call just before `constant` joins the signature.
  void Admit(const Constant& constant, bool is_clause);
  // For %subord.
  void Add(Symbol inner, Symbol outer, Origin origin);
  // For the types that a %block binds, given as `{x1:A1}...{xn:An} B`.
  void AddBinders(const Expr* type, Origin origin);
  // The same for a query, which may assume what it likes about frozen families.
  void AddQuery(const Expr* statement);

  // Freezes all that is subordinate to `family` too.
  void Freeze(Symbol family, Freezer freezer);
  // Thaws all that `family` is subordinate to too.
  void Thaw(Symbol family, Freezer freezer);
  bool IsFrozen(Symbol family, Freezer freezer) const {
    const Node* node = nodes_by_family_.Get(family);
    return node != nullptr && (node->freezers & Bit(freezer)) != 0;
  }

  // Reflexive and transitive, by the declarations so far. Both are declared families.
  bool IsBelow(Symbol inner, Symbol outer);
  // The same as of the last AddQuery, and with what queries have assumed. A defined family counts
  // as the one it means.
  bool Holds(Symbol inner, Symbol outer);

 private:
  struct Node {
    Symbol family;
    uint32_t number;  // Its bit in a `below`.
    uint8_t freezers = 0;
    std::vector<Node*> inner;          // By declarations.
    std::vector<Node*> assumed;        // By queries.
    const Node* last_outer = nullptr;  // Of some declared edge; it spares most lookups in edges_.
    // The closure of `inner`, if `version` is version_, or kFinal, which only a thaw ends.
    std::vector<uint64_t> below;
    uint64_t version = 0;
  };
  using Families = absl::flat_hash_set<Symbol>;
  using Visit = absl::FunctionRef<void(Symbol inner, Symbol outer)>;
  static constexpr uint64_t kFinal = UINT64_MAX;
  static uint8_t Bit(Freezer freezer) { return 1U << Number(freezer); }

  Node& NodeOf(Symbol family);
  // Visits the edges of a classifier whose own family is `outer`; none into it if that is kNone.
  void ForEachEdge(const Expr* type, Symbol outer, Visit visit) const;
  // Adds the edges of the constants that have joined the signature since the last call.
  void CatchUp();
  bool HasEdge(Node& inner, const Node& outer) const;
  void Insert(Symbol inner, Symbol outer);
  // Adds all the edges of a classifier, or none if one is refused.
  void AddChecked(const Expr* type, Symbol outer, Origin origin);
  // Refuses the edge if it would be new, and `outer` is frozen.
  void CheckEdge(Symbol inner, Symbol outer, Origin origin);
  // `change` completes "it cannot ...".
  Error FrozenError(Symbol family, const std::string& change, Origin origin) const;
  void RefuseChange(Symbol family, const std::string& change, Origin origin);
  bool IsClosed(const Node& node) const {
    return node.version == kFinal || node.version == version_;
  }
  void Close(Node& outer);

  const Signature& signature_;
  OnChange on_change_;
  size_t seen_ = 0;                      // Of the signature's constants.
  const Expr* admitted_type_ = nullptr;  // Of the object whose edges Admit added last.
  bool has_frozen_ = false;
  std::deque<Node> nodes_;
  DenseMap<Symbol, Node*> nodes_by_family_;
  absl::flat_hash_set<std::pair<uint32_t, uint32_t>> edges_;  // Declared; inner and outer.
  uint64_t version_ = 1;                                      // Changes with edges_.
  absl::flat_hash_map<Symbol, Families> with_queries_;        // Closures that Holds has needed.
};

}  // namespace holt::lf
