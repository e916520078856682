#include "semantics/tree.h"

#include "support/stack.h"

namespace holt::semantics {
namespace {

using Kind = Tree::Kind;

// Requires that the ends of the subtrees are up to date.
Tree::End EndOf(const Tree& tree) {
  if (tree.kind != Kind::kOr && tree.kind != Kind::kAnd) return {tree.kind};
  const bool goes_left = tree.kind == Kind::kOr ? tree.left != nullptr : !tree.left->success();
  if (goes_left) return tree.left->end;
  Tree::End end = tree.right->end;
  if (end.sigma == nullptr) end.sigma = tree.kind == Kind::kOr ? tree.sigma : tree.left->end.sigma;
  return end;
}

const Sigma* SigmaAtEnd(const Tree& tree, const Sigma* outer) {
  return tree.end.sigma != nullptr ? tree.end.sigma : outer;
}

// Replaces the unexplored right side of an Or with KO.
void HardKill(Tree& disjunction, Move& move) {
  if (disjunction.right->kind == Kind::kKo) return;
  for (const Tree* branch = &disjunction; branch->kind == Kind::kOr; branch = branch->right) {
    move.killed.push_back(branch->sigma);
  }
  *disjunction.right = {};
}

// Leaves of a successful tree only the path to its success.
void SoftKill(Tree& tree, Move& move) {
  if (StackIsLow()) return OnFreshStack([&] { SoftKill(tree, move); });
  if (tree.left != nullptr) SoftKill(*tree.left, move);
  if (tree.kind == Kind::kOr && tree.left != nullptr) {
    HardKill(tree, move);
  } else if (tree.right != nullptr) {
    SoftKill(*tree.right, move);
  }
}

// Whether `tree` is the untouched conjunction of `atoms`.
bool IsBigAnd(const Tree* tree, const Atoms* atoms) {
  for (; atoms != nullptr; atoms = atoms->rest, tree = tree->right) {
    if (tree->kind != Kind::kAnd || tree->reset != atoms->rest || tree->left->kind != Kind::kAtom ||
        tree->left->atom.goal != atoms->first.goal) {
      return false;
    }
  }
  return tree->kind == Kind::kOk;
}

bool IsBaseAnd(const Tree& tree) {
  if (tree.kind != Kind::kAnd) return tree.kind == Kind::kOk;
  return tree.left->kind == Kind::kAtom && IsBigAnd(tree.right, tree.reset);
}

// Whether `tree` is an untouched disjunction of conjunctions.
bool IsBaseOr(const Tree* tree) {
  for (; tree->kind == Kind::kOr; tree = tree->right) {
    if (tree->left == nullptr || !IsBaseAnd(*tree->left)) return false;
  }
  return IsBaseAnd(*tree);
}

}  // namespace

bool IsValid(const Tree& tree) {
  if (StackIsLow()) return OnFreshStack([&] { return IsValid(tree); });
  if (tree.end != EndOf(tree)) return false;
  switch (tree.kind) {
    case Kind::kOr:
      if (tree.left == nullptr) return IsValid(*tree.right);
      return IsValid(*tree.left) && (tree.right->kind == Kind::kKo || IsBaseOr(tree.right));
    case Kind::kAnd:
      return IsValid(*tree.left) &&
             (tree.left->success() ? IsValid(*tree.right) : IsBigAnd(tree.right, tree.reset));
    default:
      return true;
  }
}

TreeSearch::TreeSearch(Backchainer& backchainer)
    : backchainer_(backchainer), root_(BigAnd(backchainer.query())) {}

Tree* TreeSearch::New(Tree tree) {
  tree.end = EndOf(tree);
  return &nodes_.emplace_back(tree);
}

Tree* TreeSearch::BigAnd(const Atoms* atoms) {
  if (StackIsLow()) return OnFreshStack([&] { return BigAnd(atoms); });
  if (atoms == nullptr) return New({Kind::kOk});
  return New({.kind = Kind::kAnd,
              .left = New({Kind::kAtom, atoms->first}),
              .right = BigAnd(atoms->rest),
              .reset = atoms->rest});
}

// An Or holds the substitution of its right side only, so the first candidate comes after a KO.
Tree* TreeSearch::BigOr(const std::vector<Candidate>& candidates) {
  if (candidates.empty()) return New({Kind::kKo});
  Tree* tree = BigAnd(candidates.back().premises);
  for (size_t i = candidates.size(); i-- > 0;) {
    Tree* left = i == 0 ? New({Kind::kKo}) : BigAnd(candidates[i - 1].premises);
    tree = New({.kind = Kind::kOr, .left = left, .right = tree, .sigma = candidates[i].sigma});
  }
  return tree;
}

TreeSearch::Tag TreeSearch::StepAtom(Tree& tree, const Sigma* sigma, Move& move) {
  move.sigma = sigma;
  move.atom = tree.atom;
  move.meaning = backchainer_.Interpret(tree.atom, sigma);
  const Meaning& meaning = move.meaning;
  tree = meaning.kind == Meaning::Kind::kCall ? *BigOr(meaning.candidates)
                                              : *BigAnd(meaning.conjuncts);
  return meaning.kind == Meaning::Kind::kCut ? Tag::kCutBrothers : Tag::kExpanded;
}

// Requires that the path of `tree` ends in an atom. kCutBrothers says that it was a cut with only
// And nodes above it.
TreeSearch::Tag TreeSearch::Step(Tree& tree, const Sigma* sigma, Move& move) {
  if (StackIsLow()) return OnFreshStack([&] { return Step(tree, sigma, move); });
  backchainer_.program().limits().Poll();
  if (tree.kind == Kind::kAtom) return StepAtom(tree, sigma, move);
  Tag tag = Tag::kExpanded;
  if (tree.kind == Kind::kOr && tree.left == nullptr) {
    Step(*tree.right, tree.sigma, move);
  } else if (tree.kind == Kind::kOr) {
    if (Step(*tree.left, sigma, move) == Tag::kCutBrothers) HardKill(tree, move);
  } else if (tree.left->success()) {
    tag = Step(*tree.right, SigmaAtEnd(*tree.left, sigma), move);
    if (tag == Tag::kCutBrothers) SoftKill(*tree.left, move);
  } else {
    tag = Step(*tree.left, sigma, move);
  }
  tree.end = EndOf(tree);
  return tag;
}

// The paper's `next_alt`. Erases failures, and the first success if asked to, and returns whether
// anything is left.
bool TreeSearch::NextAlternative(bool erase_success, Tree& tree) {
  if (StackIsLow()) return OnFreshStack([&] { return NextAlternative(erase_success, tree); });
  switch (tree.kind) {
    case Kind::kKo:
      return false;
    case Kind::kOk:
      return !erase_success;
    case Kind::kAtom:
      return true;
    case Kind::kOr:
      if (tree.left == nullptr) {
        if (!NextAlternative(erase_success, *tree.right)) return false;
      } else if (!NextAlternative(erase_success, *tree.left)) {
        tree.left = nullptr;
        if (!NextAlternative(false, *tree.right)) return false;
      }
      break;
    case Kind::kAnd:
      if (!tree.left->success()) {
        // The right side is still its reset point.
        if (!NextAlternative(false, *tree.left)) return false;
      } else if (!NextAlternative(erase_success, *tree.right)) {
        if (!NextAlternative(true, *tree.left)) return false;
        tree.right = BigAnd(tree.reset);
      }
      break;
  }
  tree.end = EndOf(tree);
  return true;
}

void TreeSearch::Advance(Move& move) {
  move = {};
  const Sigma* const empty = backchainer_.substitutions().empty();
  const bool is_answer = root_->success();
  if (is_answer) {
    move.sigma = SigmaAtEnd(*root_, empty);
  } else {
    Step(*root_, empty, move);
  }
  if ((is_answer || root_->failed()) && !NextAlternative(is_answer, *root_)) root_ = nullptr;
}

}  // namespace holt::semantics
