// Selects the clauses whose heads may unify with a call.
//
// The index is a decision tree, grown on demand. Each node lists the positions that tell its
// clauses apart, best first, and a call takes the first at which it is bound. So any argument is
// used, at any depth, and only the branches that calls really take are built. A new clause
// joins the branches that there are, and a node that has grown by half is analysed afresh.
#pragma once

#include <array>
#include <cstdint>
#include <forward_list>
#include <functional>
#include <span>
#include <vector>

#include "index/keys.h"
#include "term/heap.h"
#include "term/term.h"

namespace holt {

// What the owner of an index knows a clause by.
enum class ClauseHandle : uint32_t { kEnd };

class ClauseIndex {
 public:
  // Maps the number of a head to the handle, not kEnd, that Select returns for it.
  using Handles = std::function<ClauseHandle(uint32_t clause)>;

  // `heads` are stored atoms of one predicate; their slots and loose indices are variables.
  // Bit i of `inputs` says that argument i is matched.
  ClauseIndex(std::vector<Term> heads, uint64_t inputs, Handles handles);

  size_t size() const { return heads_.size(); }
  // Adds a clause after the others. If `handles` throws, the index is of no more use.
  void Add(Term head);

  // The candidates in clause order, ended by kEnd. Valid until the next Add.
  [[gnu::always_inline]] const ClauseHandle* Select(const Term* arguments, Heap& heap) {
    if (root_.only != nullptr) return root_.only;
    std::array<const Term*, kMaxDepth + 2> rows;
    const Term** last_row = rows.data();
    const Node* node = &root_;
    // Most calls are decided by the first test, which needs no rows.
    if (!root_.tests.empty()) {
      const Test& test = root_.tests[0];
      if (const Term term = Dereference(arguments[test.place.column]); !term.is_variable()) {
        node = test.ShortcutFor(term);
        if (node == nullptr) return Descend(arguments, heap);
        if (node->only != nullptr) return node->only;
        *++last_row = RowOf(term);
      }
    }
    rows[0] = arguments;
    while (node != nullptr) {
      if (node->only != nullptr) return node->only;
      const Test* test = node->tests.data();
      Term term;
      for (const Test* end = test + node->tests.size();; ++test) {
        if (test == end)
          return node->candidates.empty() ? Descend(arguments, heap) : node->candidates.data();
        term = Dereference(rows[test->place.row][test->place.column]);
        if (!term.is_variable() || test->place.input) break;
      }
      *++last_row = RowOf(term);
      node = test->ShortcutFor(term);
    }
    return Descend(arguments, heap);
  }

  ClauseIndex(const ClauseIndex&) = delete;
  ClauseIndex& operator=(const ClauseIndex&) = delete;

 private:
  static constexpr uint32_t kMaxDepth = 48;
  static constexpr uint64_t kFlexibleKey = Term::Constant(Symbol::kFlexible).bits();

  // Row 0 is the call's arguments, and row n those of the term that the nth test looked at.
  struct Position {
    uint16_t row;
    uint16_t column;
    bool input;
    friend bool operator==(Position, Position) = default;
  };
  struct Node;
  struct Branch {
    uint64_t key;
    Node* node;
    const ClauseHandle* only = nullptr;  // The node's, once known.
  };
  struct Shortcut {
    uint64_t key = kNoKey;
    const Node* node = nullptr;
  };
  struct Test {
    Position place;
    // The first few keys that calls have had. Comparing with them is a predictable branch, where
    // hashing is a chain of loads.
    std::array<Shortcut, 3> shortcuts{};
    uint32_t mask = 0;
    std::vector<Branch> branches;  // Open addressing. An empty bucket leads to `otherwise`.
    Node* otherwise = nullptr;     // The clauses with a variable here; null until partitioned.
    std::forward_list<Node> children;

    // Null if it has none.
    [[gnu::always_inline]] const Node* ShortcutFor(Term term) const {
      const uint64_t key = term.is_node() ? term.bare_header().bits() : term.bits();
      const auto& [first, second, third] = shortcuts;
      return first.key == key    ? first.node
             : second.key == key ? second.node
             : third.key == key  ? third.node
                                 : nullptr;
    }
    Branch& Find(uint64_t key) {
      auto at = static_cast<uint32_t>(((key ^ key >> 33) * 0x9e3779b97f4a7c15U) >> 36);
      while (branches[at & mask].key != key && branches[at & mask].key != kNoKey) ++at;
      return branches[at & mask];
    }
  };
  struct Node {
    const ClauseHandle* only = nullptr;  // The candidates, once it is known that no test helps.
    bool analysed = false;
    std::vector<Test> tests;
    std::vector<ClauseHandle> candidates;
    // Until the node is analysed, only those that have its key.
    std::vector<uint32_t> members;
    const Node* parent = nullptr;
    const Test* via = nullptr;
    uint32_t arity = 0;  // Of the key that leads here.
    uint32_t analysed_size = 0;
  };

  static const Term* RowOf(Term term) { return term.is_node() ? term.pointer() + 1 : nullptr; }
  // Select in general: it reduces, hashes, and builds what is missing.
  const ClauseHandle* Descend(const Term* arguments, Heap& heap);
  static void AddShortcut(Test& test, Term term, const Branch& branch);
  Term SubtermAt(uint32_t clause, const std::vector<Position>& path, Position place) const;
  static std::vector<Position> PathTo(const Node& node);
  std::vector<Position> PlacesOf(const Node& node, size_t depth) const;
  double Cost(std::span<const uint32_t> members, const std::vector<Position>& path,
              Position place) const;
  void Analyse(Node& node);
  void Partition(Node& node, Test& test);
  static Branch& BranchFor(Node& node, Test& test, Term subterm);
  bool Outgrows(const Node& node, const std::vector<Position>& path, uint32_t clause) const;
  void Join(Node& node, uint32_t clause);
  const ClauseHandle* List(Node& node);

  Node root_;
  std::vector<Term> heads_;
  uint64_t inputs_;
  Handles handles_;
};

}  // namespace holt
