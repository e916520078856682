// A shared packed parse forest (Tomita; Billot and Lang), whose trees are terms.
//
// A node is one answer of one tabled call. It has an alternative for each way to derive that
// answer. An alternative holds the packed arguments of its rule's head as a tuple of *components*,
// with a hole wherever a component of a child belongs:
//
//   expr (add A B) --> expr A, "+", term B.         <add (hole 0) (hole 1)>, with two children
//
// A *tree* of a node is a tuple with no holes. Different derivations may give the same tree.
//
// A call sees only some of its caller's parameters, and numbers them afresh. So a hole lists what
// each parameter of its child stands for, and a lambda around the hole binds them there.
//
// A variable that a rule leaves free, and mentions once, is a *blank*: the constant `_`, each of
// whose occurrences is a different variable.
#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "grammar/modes.h"
#include "support/ids.h"
#include "term/heap.h"
#include "term/interner.h"

namespace holt::grammar {

enum class NodeId : uint32_t { kNone = UINT32_MAX };
enum class AlternativeId : uint32_t { kNone = UINT32_MAX };
enum class CallId : uint32_t {};  // An entry of the table.
// That of the root, whose components are a whole tree and then any equations that it rests on.
inline constexpr ModeId kRootMode{UINT32_MAX};

// A view of `hole Marker Position Component Parameters`. The marker is a variable, so that a walk
// can skip the ground subterms, which have no holes.
class Hole {
 public:
  explicit Hole(Term term) : term_(term) {}
  // That of the child, among the calls of the rule.
  uint32_t position() const { return static_cast<uint32_t>(term_.argument(1).small_integer()); }
  size_t component() const { return static_cast<size_t>(term_.argument(2).small_integer()); }
  // A list, with the term for the child's last parameter first.
  Term parameters() const { return term_.argument(3); }

 private:
  Term term_;
};

// It holds interned terms, so it lasts no longer than the search that made it.
class Forest {
 public:
  struct Node {
    ModeId mode;
    CallId call;
    uint32_t from;  // The tokens that it reads.
    uint32_t to;
    Precedence spine;  // The right one.
    Term inspected;    // A tuple of the other arguments that are not dropped.
    AlternativeId first = AlternativeId::kNone;
    AlternativeId last = AlternativeId::kNone;
    Term first_tree;  // Null until FirstTree has made it.
  };
  struct Child {
    NodeId node;
    uint32_t position : 31;
    bool has_holes : 1;  // Whether the alternative takes its components.
  };
  struct Alternative {
    Term components;
    AlternativeId next;  // Of the same node.
    uint32_t first_child;
  };

  // `hole` is a constant that nothing else uses.
  Forest(Interner& terms, Symbol hole);

  Interner& terms() const { return terms_; }
  size_t node_count() const { return nodes_.size(); }
  size_t alternative_count() const { return alternatives_.size(); }
  size_t bytes() const;
  const Node& operator[](NodeId id) const { return nodes_[id]; }
  const Alternative& operator[](AlternativeId id) const { return alternatives_[id]; }
  // In the order of the input. Valid until the forest grows.
  std::span<const Child> children(AlternativeId id) const;
  NodeId ChildAt(AlternativeId id, uint32_t position) const;

  // Give it an alternative at once, whose children are older.
  NodeId AddNode(const Node& node);
  // Sets Child::has_holes. Returns false, and adds nothing, if `components` has holes for only some
  // components of a child, since that child's trees would then not all make a difference. So too if
  // a blank might be copied.
  [[nodiscard]] bool AddAlternative(NodeId node, Term components, std::span<Child> children);
  // A node like this one, with no children and only its first tree.
  NodeId AddFirstOnly(NodeId node);

  // Terms with holes.

  // Makes frozen components fit for an alternative. `scopes` describes their slots, of which the
  // first `shared` also occur elsewhere. Returns null if a free variable is shared, repeated or
  // applied.
  Term Template(Term components, Terms scopes, size_t shared);
  bool has_blanks() const { return has_blanks_; }
  // A tree with a slot for each blank.
  Term WithVariables(Term tree);
  Term NewHole(Heap& heap, uint32_t position, size_t component, Term parameters) const;
  // For the root, where there are no parameters.
  Term StoredHole(uint32_t position, size_t component) const;
  // The list of the parameters below `level`, for a hole.
  Term Parameters(Level level);
  bool IsHole(Term term) const { return term.Is(hole_, 4); }
  void ForEachHole(Term term, absl::FunctionRef<void(Hole)> visit) const;
  // A child's `term` as it stands in a hole with these parameters.
  Term Rename(Term term, Term parameters);
  // Replaces the holes for each position by the components that `tuple_at` gives. It may give null,
  // to leave them.
  Term Fill(Term term, absl::FunctionRef<Term(uint32_t position)> tuple_at);

  // That of the first derivation that the search found.
  Term FirstTree(NodeId node);

 private:
  Term NumberBlanks(Term term, uint32_t& count);

  Interner& terms_;
  const Symbol hole_;
  IdVector<NodeId, Node, std::deque<Node>> nodes_;
  IdVector<AlternativeId, Alternative, std::deque<Alternative>> alternatives_;
  std::vector<Child> children_;
  std::vector<Term> parameters_ = {kEmptyList};  // By level.
  bool has_blanks_ = false;
  bool copies_ = false;  // Whether an alternative has two holes for one component.
  EngineMemory::Meter meter_;
};

}  // namespace holt::grammar
