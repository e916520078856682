// The tree semantics of Prolog with cut, from section 3.1 of the paper cited in backchain.h. It is
// a reference for the machine, and is slow: each step walks down from the root.
//
// The paper's functions return new trees. These change the tree in place.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "semantics/backchain.h"

namespace holt::semantics {

struct Tree {
  enum class Kind { kKo, kOk, kAtom, kOr, kAnd };
  // The paper's `get_end`: the leaf that is next to be looked at, and its substitution. That is
  // null where it is the substitution of the whole tree.
  struct End {
    Kind leaf = Kind::kKo;
    const Sigma* sigma = nullptr;
    friend bool operator==(End, End) = default;
  };

  bool success() const { return end.leaf == Kind::kOk; }
  bool failed() const { return end.leaf == Kind::kKo; }

  Kind kind = Kind::kKo;
  Atom atom;
  Tree* left = nullptr;  // Of an Or, null once it is explored.
  Tree* right = nullptr;
  const Sigma* sigma = nullptr;  // Of an Or: the substitution that `right` starts from.
  const Atoms* reset = nullptr;  // Of an And: what `right` becomes for the next answer of `left`.
  End end;
};

// The paper's `valid_tree`: whether a query can lead to this tree.
bool IsValid(const Tree& tree);

// One move of the paper's `run`.
struct Move {
  const Sigma* sigma = nullptr;
  std::optional<Atom> atom;          // What was interpreted. Without one, `sigma` is an answer.
  Meaning meaning;                   // Of the atom.
  std::vector<const Sigma*> killed;  // The starts of the branches that a cut removed.
};

class TreeSearch {
 public:
  explicit TreeSearch(Backchainer& backchainer);

  // Null when the search is over. Otherwise it has not failed.
  const Tree* tree() const { return root_; }
  // Requires a tree. `move` is filled in as far as it gets if an Error is thrown.
  void Advance(Move& move);

 private:
  enum class Tag { kExpanded, kCutBrothers };

  Tree* New(Tree tree);
  Tree* BigAnd(const Atoms* atoms);
  Tree* BigOr(const std::vector<Candidate>& candidates);
  Tag Step(Tree& tree, const Sigma* sigma, Move& move);
  Tag StepAtom(Tree& tree, const Sigma* sigma, Move& move);
  bool NextAlternative(bool erase_success, Tree& tree);

  Backchainer& backchainer_;
  std::deque<Tree> nodes_;
  Tree* root_;
};

}  // namespace holt::semantics
