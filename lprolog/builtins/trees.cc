// The search trees under sets and maps. lprolog/library/trees.elpi finds a key's place with the
// map's own comparison, and these built-ins then reshape the tree without comparing.
//
// A tree is a treap (Seidel and Aragon, "Randomized search trees"): in order by key, and a heap by
// rank. A key's rank is a hash of the key, so the shape follows from the contents alone, and two
// maps with the same contents are one term.
//
// The hash cannot tell names apart, since a table renumbers them, nor bound variables, since
// eta-expansion adds some. Keys that differ only in those tie, and the middle one goes on top. To
// keep that exact takes rebuilding, so in a tree of over kMostRebuilt keys, ties are only kept in
// balance by rotations, as in a weight-balanced tree, and their shape depends on the history.
#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "lprolog/builtins/runtime.h"
#include "support/check.h"
#include "support/stack.h"

namespace holt::lprolog {
namespace {

constexpr int64_t kMostRebuilt = 256;
// Of a key, only so many nodes are hashed: one that shares its parts may have exponentially many.
constexpr size_t kMostHashed = 1 << 16;

struct Binding {
  int64_t rank = 0;
  Term key;
  Term value;
};

enum Side : size_t { kLeft, kRight };
constexpr Side Other(Side side) { return side == kLeft ? kRight : kLeft; }

// The term is `branch Size Rank Left Key Value Right`.
struct Branch {
  Binding binding;
  std::array<Term, 2> children;
};

// Where a path from the root ends: at the binding with this position, or in the gap before it.
struct Target {
  int64_t position = 0;
  std::optional<Binding> binding;
};

class Treaps {
 public:
  explicit Treaps(const BuiltinCall& call)
      : call_(call),
        runtime_(Runtime::Of(call)),
        heap_(call.unifier.heap()),
        tip_(runtime_.Constant(Known::kTip)),
        branch_(runtime_.Constant(Known::kBranch).symbol()) {}

  // The same in every run, since it goes into certificates.
  Binding Ranked(Term key, Term value) const {
    const SymbolTable& symbols = runtime_.program().symbols();
    uint64_t hash = 0;
    const auto mix = [&](uint64_t word) { hash = SplitMix((hash ^ word) + kSplitMixStep); };
    absl::InlinedVector<Term, 8> rest = {key};
    for (size_t count = 0; !rest.empty() && count < kMostHashed; ++count) {
      const Term term = EtaShort(heap_, runtime_.program().terms(), rest.back());
      rest.pop_back();
      if (term.is_small_integer()) mix(static_cast<uint64_t>(term.small_integer()));
      if (term.is_flex() || term.symbol() == Symbol::kNone) continue;
      if (term.symbol() != Symbol::kLambda && term.symbol() != Symbol::kApply) {
        mix(0);
        for (const char byte : symbols.name(term.symbol())) mix(static_cast<unsigned char>(byte));
      }
      rest.insert(rest.end(), term.arguments().rbegin(), term.arguments().rend());
    }
    return {static_cast<int64_t>(hash >> 24), heap_.HeadNormal(key), heap_.HeadNormal(value)};
  }

  // `path` is a list of the results of comparing one key with those on its way down.
  Target Follow(Term path, Term tree) {
    int64_t before = 0;
    for (const Term order : ElementsOf(call_, path)) {
      const Branch branch = Open(tree);
      if (order != runtime_.Constant(Known::kLess)) before += Size(branch.children[kLeft]);
      if (order == runtime_.Constant(Known::kEqual)) return {before, branch.binding};
      const bool right = order == runtime_.Constant(Known::kGreater);
      before += right ? 1 : 0;
      tree = branch.children[right ? kRight : kLeft];
    }
    return {before};
  }

  Term Insert(Term tree, int64_t position, const Binding& binding) {
    if (StackIsLow()) return OnFreshStack([&] { return Insert(tree, position, binding); });
    if (tree == tip_ || Rank(tree) < binding.rank) return Close({binding, Split(tree, position)});
    Branch branch = Open(tree);
    const Side side = Descend(branch, position);
    branch.children[side] = Insert(branch.children[side], position, binding);
    return Balance(branch);
  }

  // Takes out the binding at `position`, and puts `replacement`, of the same rank, in its place.
  Term Erase(Term tree, int64_t position, const Binding* replacement = nullptr) {
    if (StackIsLow()) return OnFreshStack([&] { return Erase(tree, position, replacement); });
    Branch branch = Open(tree);
    if (position == Size(branch.children[kLeft])) {
      HOLT_ASSERT(replacement == nullptr || replacement->rank == branch.binding.rank);
      return replacement == nullptr ? Merge(branch.children)
                                    : Close({*replacement, branch.children});
    }
    const Side side = Descend(branch, position);
    branch.children[side] = Erase(branch.children[side], position, replacement);
    return Balance(branch);
  }

  // `bindings` are in order.
  Term Build(std::span<const Binding> bindings) {
    if (bindings.empty()) return tip_;
    if (StackIsLow()) return OnFreshStack([&] { return Build(bindings); });
    runtime_.program().limits().Poll();
    absl::InlinedVector<size_t, 4> highest = {0};
    for (size_t i = 1; i < bindings.size(); ++i) {
      if (bindings[i].rank < bindings[highest[0]].rank) continue;
      if (bindings[i].rank > bindings[highest[0]].rank) highest.clear();
      highest.push_back(i);
    }
    const size_t root = highest[highest.size() / 2];
    return Close(
        {bindings[root], {Build(bindings.first(root)), Build(bindings.subspan(root + 1))}});
  }

  // Gives the result of the changes so far the one shape that Build would, if it is small.
  Term Settle(Term tree) {
    if (!met_tie_ || Size(tree) > kMostRebuilt) return tree;
    std::vector<Binding> bindings;
    std::vector<Branch> above;
    for (Term next = tree; next != tip_ || !above.empty();) {
      runtime_.program().limits().Poll();
      if (next != tip_) {
        next = above.emplace_back(Open(next)).children[kLeft];
      } else {
        bindings.push_back(above.back().binding);
        next = above.back().children[kRight];
        above.pop_back();
      }
    }
    return Build(bindings);
  }

 private:
  // Every tree that these take is head-normal.
  int64_t Number(Term tree, size_t position) const {
    const Term number = tree.Is(branch_, 6) ? Dereference(tree.argument(position)) : Term();
    constexpr int64_t kBound = int64_t{1} << 40;
    if (!number.is_small_integer() || number.small_integer() < 0 ||
        number.small_integer() >= kBound) {
      FailExpecting(call_, "a set or a map", tree);
    }
    return number.small_integer();
  }
  int64_t Size(Term tree) const { return tree == tip_ ? 0 : Number(tree, 0); }
  int64_t Rank(Term tree) const { return Number(tree, 1); }
  Branch Open(Term tree) {
    const int64_t rank = Rank(tree);
    const auto part = [&](size_t position) { return heap_.HeadNormal(tree.argument(position)); };
    const Branch branch = {{rank, part(3), part(4)}, {part(2), part(5)}};
    NoteTies(branch);
    return branch;
  }
  Term Close(const Branch& branch) {
    NoteTies(branch);
    const auto& [left, right] = branch.children;
    const auto& [rank, key, value] = branch.binding;
    return heap_.Node(branch_, {Term::SmallInteger(Size(left) + 1 + Size(right)),
                                Term::SmallInteger(rank), left, key, value, right});
  }

  // The side of the gap before `position`, which becomes relative to that child.
  Side Descend(const Branch& branch, int64_t& position) const {
    const int64_t before = Size(branch.children[kLeft]);
    if (position <= before) return kLeft;
    position -= before + 1;
    return kRight;
  }

  // The bindings before `position`, and the rest.
  std::array<Term, 2> Split(Term tree, int64_t position) {
    if (tree == tip_) return {tip_, tip_};
    if (StackIsLow()) return OnFreshStack([&] { return Split(tree, position); });
    Branch branch = Open(tree);
    const Side side = Descend(branch, position);
    std::array<Term, 2> halves = Split(branch.children[side], position);
    branch.children[side] = halves[Other(side)];
    halves[Other(side)] = Balance(branch);
    return halves;
  }

  Term Merge(std::array<Term, 2> halves) {
    if (halves[kLeft] == tip_) return halves[kRight];
    if (halves[kRight] == tip_) return halves[kLeft];
    if (StackIsLow()) return OnFreshStack([&] { return Merge(halves); });
    const auto claim = [&](Side side) { return std::pair(Rank(halves[side]), Size(halves[side])); };
    const Side top = claim(kLeft) > claim(kRight) ? kLeft : kRight;
    Branch branch = Open(halves[top]);
    halves[top] = branch.children[Other(top)];
    branch.children[Other(top)] = Merge(halves);
    return Balance(branch);
  }

  bool Ties(const Branch& branch, Side side) const {
    return branch.children[side] != tip_ && Rank(branch.children[side]) == branch.binding.rank;
  }
  void NoteTies(const Branch& branch) { met_tie_ |= Ties(branch, kLeft) || Ties(branch, kRight); }
  // Whether the child on `side` ties with its parent and weighs over `ratio` times the other.
  bool Outweighs(const Branch& branch, Side side, int64_t ratio) const {
    return Ties(branch, side) &&
           Size(branch.children[side]) + 1 > ratio * (Size(branch.children[Other(side)]) + 1);
  }
  // Lifts the child on `side`.
  Branch Rotate(Branch branch, Side side) {
    Branch child = Open(branch.children[side]);
    branch.children[side] = child.children[Other(side)];
    child.children[Other(side)] = Close(branch);
    return child;
  }
  Term Balance(Branch branch) {
    for (const Side side : {kLeft, kRight}) {
      if (!Outweighs(branch, side, 3)) continue;
      if (const Branch child = Open(branch.children[side]); Outweighs(child, Other(side), 1)) {
        branch.children[side] = Close(Rotate(child, Other(side)));
      }
      return Close(Rotate(branch, side));
    }
    return Close(branch);
  }

  const BuiltinCall& call_;
  Runtime& runtime_;
  Heap& heap_;
  const Term tip_;
  const Symbol branch_;
  bool met_tie_ = false;  // In a branch that was opened or closed.
};

// The library passes a fresh variable for the result. An occurs check would cost the whole tree.
bool GiveTree(const BuiltinCall& call, Term tree) {
  const size_t last = call.arguments.size() - 1;
  const Term result = Argument(call, last);
  if (!result.is_variable() || result.cell().level() < call.level) return Give(call, last, tree);
  return call.unifier.Bind(result, tree) && call.unifier.Settle();
}

// Path Tree Key Value Result. A set keeps the element that it has; a map takes the new key.
template <bool kReplace>
bool Put(const BuiltinCall& call) {
  Treaps treaps(call);
  Term tree = Argument(call, 1);
  const auto [position, old] = treaps.Follow(Argument(call, 0), tree);
  if (old && !kReplace) return GiveTree(call, tree);
  const Binding binding = treaps.Ranked(call.arguments[2], call.arguments[3]);
  if (old && old->rank == binding.rank) {
    return GiveTree(call, treaps.Settle(treaps.Erase(tree, position, &binding)));
  }
  if (old) tree = treaps.Erase(tree, position);
  return GiveTree(call, treaps.Settle(treaps.Insert(tree, position, binding)));
}

// Path Tree Result.
bool Erase(const BuiltinCall& call) {
  Treaps treaps(call);
  const Term tree = Argument(call, 1);
  const auto [position, old] = treaps.Follow(Argument(call, 0), tree);
  return GiveTree(call, old ? treaps.Settle(treaps.Erase(tree, position)) : tree);
}

// Bindings Result.
bool Build(const BuiltinCall& call) {
  Treaps treaps(call);
  std::vector<Binding> bindings;
  for (const Term pair : ElementsOf(call, Argument(call, 0))) {
    if (!pair.is_node() || pair.arity() != 2) FailExpecting(call, "a pair", pair);
    bindings.push_back(treaps.Ranked(pair.argument(0), pair.argument(1)));
  }
  return GiveTree(call, treaps.Build(bindings));
}

constexpr auto kEntries = std::to_array<BuiltinEntry>({
    {"std.private.tree.put", {WithArity<5, Put<true>>, Observes::kInstantiation}},
    {"std.private.tree.put-new", {WithArity<5, Put<false>>, Observes::kInstantiation}},
    {"std.private.tree.erase", {WithArity<3, Erase>, Observes::kInstantiation}},
    {"std.private.tree.build", {WithArity<2, Build>, Observes::kInstantiation}},
});

}  // namespace

std::span<const BuiltinEntry> TreeBuiltins() { return kEntries; }

}  // namespace holt::lprolog
