// The core operations at three sizes. Each reports its time for one item: a node, a key or a
// lookup.
#include <utility>
#include <vector>

#include "benchmarks/harness.h"
#include "benchmarks/suites.h"
#include "index/assumptions.h"
#include "index/clause_index.h"
#include "index/substitution_tree.h"
#include "term/heap.h"
#include "term/interner.h"
#include "unify/unifier.h"

namespace holt::benchmarks {
namespace {

constexpr Symbol kPair = Symbol::kFirstUser;

struct Stores {
  Limits limits;
  Heap heap{limits};
  Interner terms{limits};
  Unifier unifier{heap};
};

Term Number(size_t value) { return Term::SmallInteger(static_cast<int64_t>(value)); }

// Visits each number below `size` once, in an order that defeats the prefetcher.
size_t Scattered(size_t i, size_t size) { return i * 7919 % size; }

template <typename Store, typename Element>
Term ListOf(Store& store, size_t size, Element element) {
  Term list = Term::Constant(Symbol::kNil);
  for (size_t i = 0; i < size; ++i) list = store.Node(Symbol::kCons, {element(i), list});
  return list;
}

void Require(bool holds) {
  if (!holds) throw std::runtime_error("the operation gave a wrong result");
}

void TimeUnification(benchmark::State& state, Stores& stores, Term left, Term right) {
  Term* const top = stores.heap.top();
  while (state.KeepRunning()) {
    Require(stores.unifier.Try([&] { return stores.unifier.Unify(left, right); }));
    stores.heap.ResetTo(top);
  }
}

// [X1, ..., Xn] = [1, ..., n]
void UnifyFirstOrder(benchmark::State& state, size_t size) {
  Stores stores;
  Heap& heap = stores.heap;
  const Term open = ListOf(heap, size, [&](size_t) { return heap.NewVariable(Term::Unbound(0)); });
  TimeUnification(state, stores, open, ListOf(heap, size, Number));
}

// \x. \y. F y x = \x. \y. [x, y, x, ...], which is a pattern but not a linear one.
void UnifyPattern(benchmark::State& state, size_t size) {
  Stores stores;
  Heap& heap = stores.heap;
  const Term swapped[] = {Term::Bound(0), Term::Bound(1)};
  const Term flexible = heap.Apply(heap.NewVariable(Term::Unbound(0)), swapped);
  const Term rigid = ListOf(heap, size, [&](size_t i) { return swapped[i % 2]; });
  TimeUnification(state, stores, heap.Lambda(heap.Lambda(flexible)),
                  heap.Lambda(heap.Lambda(rigid)));
}

void InternNew(benchmark::State& state, size_t size) {
  Stores stores;
  const Interner::Mark empty = stores.terms.mark();
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(ListOf(stores.terms, size, Number));
    stores.terms.Release(empty);
  }
}

void InternKnown(benchmark::State& state, size_t size) {
  Stores stores;
  const Term list = ListOf(stores.terms, size, Number);
  while (state.KeepRunning()) Require(ListOf(stores.terms, size, Number) == list);
}

// pair (pair i X) (pair Y j), for distinct (i, j).
std::vector<Term> OpenKeys(Interner& terms, size_t size) {
  std::vector<Term> keys(size);
  for (size_t i = 0; i < size; ++i) {
    const size_t key = Scattered(i, size);
    keys[i] = terms.Node(kPair, {terms.Node(kPair, {Number(key % 32), Term::Slot(0)}),
                                 terms.Node(kPair, {Term::Slot(1), Number(key / 32)})});
  }
  return keys;
}

void Fill(SubstitutionTree& tree, const std::vector<Term>& keys, uint32_t expected) {
  for (const Term& key : keys) Require(std::exchange(tree.FindOrInsert({&key, 1}), 1) == expected);
}

void TreeInsert(benchmark::State& state, size_t size) {
  Stores stores;
  const std::vector<Term> keys = OpenKeys(stores.terms, size);
  while (state.KeepRunning()) {
    SubstitutionTree tree;
    Fill(tree, keys, 0);
  }
}

void TreeFind(benchmark::State& state, size_t size) {
  Stores stores;
  const std::vector<Term> keys = OpenKeys(stores.terms, size);
  SubstitutionTree tree;
  Fill(tree, keys, 0);
  while (state.KeepRunning()) Fill(tree, keys, 1);
}

// Facts `pair i i`, called with only the second argument bound.
void SelectClause(benchmark::State& state, size_t size) {
  Stores stores;
  std::vector<Term> heads(size);
  for (size_t i = 0; i < size; ++i) heads[i] = stores.terms.Node(kPair, {Number(i), Number(i)});
  ClauseIndex index(std::move(heads), 0, [](uint32_t clause) { return ClauseHandle{clause + 1}; });
  const Term unbound = stores.heap.NewVariable(Term::Unbound(0));
  const auto select_each = [&] {
    for (size_t i = 0; i < size; ++i) {
      const size_t wanted = Scattered(i, size);
      const Term arguments[] = {unbound, Number(wanted)};
      Require(*index.Select(arguments, stores.heap) == static_cast<ClauseHandle>(wanted + 1));
    }
  };
  select_each();  // The index grows on demand.
  while (state.KeepRunning()) select_each();
}

void FindAssumption(benchmark::State& state, size_t size) {
  Stores stores;
  AssumptionIndex index;
  Context context;
  for (size_t i = 0; i < size; ++i) {
    const Term fact = stores.terms.Node(kPair, {Number(i), Number(i)});
    context = index.Assume(stores.heap, context, fact, fact, PredicateId{});
  }
  const Term unbound = stores.heap.NewVariable(Term::Unbound(0));
  const auto find_each = [&] {
    for (size_t i = 0; i < size; ++i) {
      const size_t wanted = Scattered(i, size);
      const Term arguments[] = {Number(wanted), unbound};
      Require(index.Find(context, context, {PredicateId{}, arguments})[0].size() == wanted + 1);
    }
  };
  find_each();
  while (state.KeepRunning()) find_each();
}

}  // namespace

void RegisterOperations() {
  const std::pair<const char*, void (*)(benchmark::State&, size_t)> operations[] = {
      {"first-order unification, for each of n variables", UnifyFirstOrder},
      {"pattern unification, for each of n nodes", UnifyPattern},
      {"interning and freeing a new node, of n", InternNew},
      {"interning a known node, of n", InternKnown},
      {"substitution tree: inserting a key, of n", TreeInsert},
      {"substitution tree: finding a key, of n", TreeFind},
      {"clause lookup on the second argument, among n", SelectClause},
      {"assumption lookup, in a context of n", FindAssumption},
  };
  for (const auto& operation : operations) {
    for (const size_t size : {10, 1'000, 100'000}) {
      Register("operations", operation.first, std::to_string(size), [=](benchmark::State& state) {
        operation.second(state, size);
        state.counters["items"] = static_cast<double>(size);
      });
    }
  }
}

}  // namespace holt::benchmarks
