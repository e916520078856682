#include "grammar/forest/count.h"

#include <gmpxx.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/container/inlined_vector.h"
#include "absl/container/node_hash_map.h"
#include "support/stack.h"

namespace holt::grammar {
namespace {

// A term, and the alternative whose children fill its holes. It stands for a set of terms.
struct Pattern {
  Term term;
  AlternativeId scope;
};

// Terms side by side, whose holes are filled together. It stands for a set of tuples.
struct Row {
  absl::InlinedVector<Term, 3> cells;
  AlternativeId scope;
  uint32_t owner;  // Which of the sets being compared it is a part of.
};
using Rows = std::vector<Row>;

// A Venn diagram: for each combination of owners, how many tuples belong to just those.
using Regions = std::map<std::vector<uint32_t>, mpz_class>;

// Bounds on the number of constants in a term, which eta-conversion does not change. They saturate.
struct Weight {
  uint64_t least = 0;
  uint64_t most = 0;

  void operator+=(Weight other) {
    constexpr uint64_t kHeaviest = UINT64_MAX / 2;
    least = std::min(least + other.least, kHeaviest);
    most = std::min(most + other.most, kHeaviest);
  }
  void Include(Weight other) { *this = {std::min(least, other.least), std::max(most, other.most)}; }
};
constexpr Weight kNoWeight = {UINT64_MAX, 0};

class Counter {
 public:
  Counter(Forest& forest, const Survey& survey, Trees& trees)
      : forest_(forest), terms_(forest.terms()), survey_(survey), trees_(trees) {}

  mpz_class Count(NodeId root) {
    absl::flat_hash_set<NodeId> needed = {root};
    for (std::vector pending = {root}; !pending.empty();) {
      const NodeId node = pending.back();
      pending.pop_back();
      for (AlternativeId at = forest_[node].first; at != AlternativeId::kNone;
           at = forest_[at].next) {
        terms_.limits().Poll();
        for (const Forest::Child& child : forest_.children(at)) {
          if (!child.has_holes || survey_.IsUnique(child.node)) continue;
          if (needed.insert(child.node).second) pending.push_back(child.node);
        }
      }
    }
    for (const NodeId node : survey_.nodes()) {
      if (needed.contains(node)) Measure(node);
    }
    return measures_.at(root).count;
  }

 private:
  struct Measures {
    mpz_class count;
    absl::InlinedVector<Weight, 1> weights;  // By component.
    Weight total = kNoWeight;
  };
  using Holes = absl::InlinedVector<std::pair<uint32_t, size_t>, 8>;

  // Requires those of its children.
  void Measure(NodeId node) {
    Rows rows;
    Unfold(node, kEmptyList, 0, rows);
    Measures measures;
    if (forest_[node].mode != kRootMode) {
      measures.weights.resize(rows[0].cells[0].arity(), kNoWeight);
    }
    for (const Row& row : rows) {
      for (size_t i = 0; i < measures.weights.size(); ++i) {
        const Weight weight = WeightOf({row.cells[0].argument(i), row.scope});
        measures.weights[i].Include(weight);
        if (measures.weights.size() == 1) measures.total.Include(weight);
      }
      if (measures.weights.size() <= 1) continue;
      const Weight tuple = WeightOf({row.cells[0], row.scope});
      measures.total.Include({tuple.least - 1, tuple.most - 1});
    }
    Regions regions;
    Divide(std::move(rows), 1, regions);
    measures.count = std::move(regions.at({0}));
    measures_[node] = std::move(measures);
  }

  // Appends a row of one tuple for each alternative. Those that lead round a cycle are replaced by
  // what they lead to: since the trees do not grow, they only rearrange the components of one
  // child.
  void Unfold(NodeId node, Term parameters, uint32_t owner, Rows& rows) {
    std::vector<Pattern> cyclic;
    absl::flat_hash_set<std::pair<Term, AlternativeId>> seen;
    const auto add = [&](Term tuple, AlternativeId at) {
      terms_.limits().Poll();
      const bool leads_round = std::ranges::any_of(forest_.children(at), [&](Forest::Child child) {
        return child.has_holes && survey_.cycle(child.node) == survey_.cycle(node);
      });
      if (!leads_round) {
        rows.push_back(
            {{parameters == kEmptyList ? tuple : forest_.Rename(tuple, parameters)}, at, owner});
      } else if (seen.emplace(tuple, at).second) {
        cyclic.push_back({tuple, at});
      }
    };
    for (AlternativeId at = forest_[node].first; at != AlternativeId::kNone;
         at = forest_[at].next) {
      add(forest_[at].components, at);
    }
    while (!cyclic.empty()) {
      const Pattern outer = cyclic.back();
      cyclic.pop_back();
      HOLT_ASSERT(forest_.IsHole(outer.term.argument(0)));
      const NodeId child = ChildOf({outer.term.argument(0), outer.scope});
      for (AlternativeId at = forest_[child].first; at != AlternativeId::kNone;
           at = forest_[at].next) {
        add(forest_.Fill(outer.term, [&](uint32_t) { return forest_[at].components; }), at);
      }
    }
  }

  NodeId ChildOf(Pattern hole) const {
    return forest_.ChildAt(hole.scope, Hole(hole.term).position());
  }

  // The components of a child grow at each other's expense, so their total is used where it can be.
  Weight WeightOf(Pattern pattern) {
    Holes holes;
    Weight weight = WeightAround(pattern.term, holes);
    std::ranges::sort(holes);
    for (auto run = holes.begin(), end = run; run != holes.end(); run = end) {
      const NodeId child = forest_.ChildAt(pattern.scope, run->first);
      bool each_once = true;
      for (; end != holes.end() && end->first == run->first; ++end) {
        each_once = each_once && end->second == static_cast<size_t>(end - run);
      }
      const Measures* known = survey_.IsUnique(child) ? nullptr : &measures_.at(child);
      if (known != nullptr && each_once && std::cmp_equal(end - run, known->weights.size())) {
        weight += known->total;
        continue;
      }
      for (; run != end; ++run) {
        weight += known != nullptr
                      ? known->weights[run->second]
                      : WeightAround(forest_.FirstTree(child).argument(run->second), holes);
      }
    }
    return weight;
  }

  // Leaves the holes out, and lists the position and component of each.
  Weight WeightAround(Term term, Holes& holes) {
    if (forest_.IsHole(term)) {
      holes.emplace_back(Hole(term).position(), Hole(term).component());
      return {};
    }
    const bool counts = !term.is_lambda() && term.symbol() != Symbol::kApply && !term.is_bound() &&
                        !term.is_parameter();
    Weight weight = {counts ? 1U : 0U, counts ? 1U : 0U};
    if (!term.has_arguments()) return weight;
    if (StackIsLow()) return OnFreshStack([&] { return WeightAround(term, holes); });
    const bool is_ground = term.is_interned_ground();
    if (is_ground) {
      if (const auto known = weights_.find(term); known != weights_.end()) return known->second;
    }
    terms_.limits().Poll();
    for (const Term argument : term.arguments()) weight += WeightAround(argument, holes);
    if (is_ground) weights_[term] = weight;
    return weight;
  }

  using Positions = absl::InlinedVector<uint32_t, 8>;
  // Those of the children that have holes in these terms and more than one derivation, in order.
  Positions OpenChildren(Terms cells, AlternativeId scope) const {
    Positions positions;
    for (const Term cell : cells) {
      forest_.ForEachHole(cell, [&](Hole hole) {
        if (survey_.IsUnique(forest_.ChildAt(scope, hole.position()))) return;
        positions.push_back(hole.position());
      });
    }
    std::ranges::sort(positions);
    positions.erase(std::unique(positions.begin(), positions.end()), positions.end());
    return positions;
  }

  // Adds to `regions` the diagram of these rows, which are equally long, `factor` times.
  void Divide(Rows rows, const mpz_class& factor, Regions& regions) {
    if (StackIsLow()) return OnFreshStack([&] { Divide(std::move(rows), factor, regions); });
    terms_.limits().Poll();
    if (rows.size() == 1) return AddProduct(rows[0], factor, regions);
    const size_t width = rows[0].cells.size();
    if (width == 0) {
      std::set<uint32_t> owners;
      for (const Row& row : rows) owners.insert(row.owner);
      regions[{owners.begin(), owners.end()}] += factor;
      return;
    }
    for (size_t column = 0; column < width; ++column) {
      const auto has_hole = [&](const Row& row) { return forest_.IsHole(row.cells[column]); };
      if (std::ranges::none_of(rows, has_hole)) {
        return DivideByConstructor(std::move(rows), column, factor, regions);
      }
    }
    if (DropRepeatedColumn(rows)) return Divide(std::move(rows), factor, regions);
    for (size_t column = 0; column < width; ++column) {
      if (DivideByWeight(rows, column, factor, regions)) return;
    }
    if (Disentangle(rows)) return Divide(std::move(rows), factor, regions);
    DivideBySubsets(rows, factor, regions);
  }

  void AddProduct(const Row& row, const mpz_class& factor, Regions& regions) {
    mpz_class product = factor;
    for (const uint32_t position : OpenChildren(row.cells, row.scope)) {
      product *= measures_.at(forest_.ChildAt(row.scope, position)).count;
    }
    regions[{row.owner}] += product;
  }

  // Replaces the column, which has no hole at its top, by its arguments.
  void DivideByConstructor(Rows rows, size_t column, const mpz_class& factor, Regions& regions) {
    const auto is_lambda = [&](const Row& row) { return row.cells[column].is_lambda(); };
    const auto is_ground = [&](const Row& row) { return row.cells[column].is_interned_ground(); };
    const bool all_ground = std::ranges::all_of(rows, is_ground);
    // Filling a hole may make an eta-redex, so a lambda may equal a term that is none.
    const bool expands = !all_ground && std::ranges::any_of(rows, is_lambda);
    std::map<uint64_t, Rows> groups;
    for (Row& row : rows) {
      const Term cell = row.cells[column];
      row.cells.erase(row.cells.begin() + column);
      uint64_t key = cell.bits();
      if (expands) {
        const Term bound = Term::Bound(0);
        row.cells.push_back(cell.is_lambda() ? cell.body()
                                             : terms_.Apply(terms_.Shift(cell, 1), {&bound, 1}));
        key = 0;
      } else if (!all_ground && cell.has_arguments()) {
        row.cells.insert(row.cells.end(), cell.arguments().begin(), cell.arguments().end());
        key = cell.bare_header().bits();
      }
      groups[key].push_back(std::move(row));
    }
    for (auto& [key, group] : groups) Divide(std::move(group), factor, regions);
  }

  // One that is a copy of the first in every row tells nothing more.
  static bool DropRepeatedColumn(Rows& rows) {
    for (size_t column = 1; column < rows[0].cells.size(); ++column) {
      const auto repeats = [&](const Row& row) { return row.cells[column] == row.cells[0]; };
      if (!std::ranges::all_of(rows, repeats)) continue;
      for (Row& row : rows) row.cells.erase(row.cells.begin() + column);
      return true;
    }
    return false;
  }

  // Returns false, and leaves the rows, if their weights in the column all hang together.
  bool DivideByWeight(Rows& rows, size_t column, const mpz_class& factor, Regions& regions) {
    std::vector<std::pair<Weight, Row*>> weighed;
    weighed.reserve(rows.size());
    for (Row& row : rows) weighed.emplace_back(WeightOf({row.cells[column], row.scope}), &row);
    std::ranges::sort(weighed, {}, [](const auto& entry) { return entry.first.least; });
    for (size_t begin = 0, end = 0; begin < weighed.size(); begin = end) {
      for (uint64_t most = weighed[begin].first.most;
           end < weighed.size() && weighed[end].first.least <= most; ++end) {
        most = std::max(most, weighed[end].first.most);
      }
      if (end - begin == weighed.size()) return false;
      Rows group;
      for (size_t i = begin; i < end; ++i) group.push_back(std::move(*weighed[i].second));
      Divide(std::move(group), factor, regions);
    }
    return true;
  }

  // If a child has holes both in the first cell of a row and in another, replaces the row by one
  // for each way to fill them. Returns whether there was such a row.
  bool Disentangle(Rows& rows) {
    Rows result;
    bool changed = false;
    for (Row& row : rows) {
      const Positions first = OpenChildren(Terms(row.cells).first(1), row.scope);
      const Positions rest = OpenChildren(Terms(row.cells).subspan(1), row.scope);
      const auto shared = std::ranges::find_first_of(first, rest);
      if (shared == first.end()) {
        result.push_back(std::move(row));
      } else {
        FillChild(row, *shared, first.size() == 1 && rest.size() == 1, result);
        changed = true;
      }
    }
    rows = std::move(result);
    return changed;
  }

  // A row has one scope. So the child's alternatives can fill it only if no other child is open,
  // and otherwise its trees must.
  void FillChild(const Row& row, uint32_t position, bool is_only_open, Rows& result) {
    const NodeId child = forest_.ChildAt(row.scope, position);
    const auto add = [&](Term tuple, AlternativeId scope) {
      Row& filled = result.emplace_back(Row{row.cells, scope, row.owner});
      for (Term& cell : filled.cells) {
        cell = forest_.Fill(cell, [&](uint32_t other) {
          if (other == position) return tuple;
          return is_only_open ? forest_.FirstTree(forest_.ChildAt(row.scope, other)) : Term();
        });
      }
    };
    if (is_only_open) {
      Rows alternatives;
      Unfold(child, kEmptyList, row.owner, alternatives);
      for (const Row& alternative : alternatives) add(alternative.cells[0], alternative.scope);
      return;
    }
    Term tree;
    for (size_t i = 0; !(tree = trees_.At(child, i)).is_null(); ++i) add(tree, row.scope);
  }

  // What tells patterns apart: a hole's child, component and parameters, or else the term and its
  // scope.
  using PatternKey = std::tuple<NodeId, uint64_t, uint64_t>;
  PatternKey KeyOf(Pattern pattern) const {
    if (forest_.IsHole(pattern.term)) {
      const Hole hole(pattern.term);
      return {ChildOf(pattern), hole.component(), hole.parameters().bits()};
    }
    return {NodeId::kNone, pattern.term.is_interned_ground() ? 0 : Number(pattern.scope),
            pattern.term.bits()};
  }

  // Takes away the first column, which is independent of the others. Each region of its diagram
  // leaves the rows whose cells hold that region.
  void DivideBySubsets(const Rows& rows, const mpz_class& factor, Regions& regions) {
    std::map<PatternKey, std::vector<const Row*>> by_pattern;
    for (const Row& row : rows) by_pattern[KeyOf({row.cells[0], row.scope})].push_back(&row);
    std::vector<PatternKey> keys;
    std::vector<const std::vector<const Row*>*> holders;
    for (const auto& [key, group] : by_pattern) {
      keys.push_back(key);
      holders.push_back(&group);
    }
    const auto [diagram, is_new] = diagrams_.try_emplace(std::move(keys));
    Regions& parts = diagram->second;
    if (is_new) {
      Rows unfolded;
      for (uint32_t owner = 0; owner < holders.size(); ++owner) {
        const Row& row = *holders[owner]->front();
        UnfoldCell({row.cells[0], row.scope}, owner, holders.size() == 1, unfolded);
      }
      Divide(std::move(unfolded), 1, parts);
    }
    for (const auto& [owners, count] : parts) {
      Rows rest;
      for (const uint32_t owner : owners) {
        for (const Row* row : *holders[owner]) {
          rest.push_back({{row->cells.begin() + 1, row->cells.end()}, row->scope, row->owner});
        }
      }
      Divide(std::move(rest), factor * count, regions);
    }
  }

  // Appends rows of one cell that together stand for the pattern.
  void UnfoldCell(Pattern pattern, uint32_t owner, bool is_alone, Rows& rows) {
    if (is_alone || !forest_.IsHole(pattern.term)) {
      rows.push_back({{pattern.term}, pattern.scope, owner});
      return;
    }
    const Hole hole(pattern.term);
    const NodeId child = ChildOf(pattern);
    const size_t first = rows.size();
    if (survey_.IsUnique(child)) {
      rows.push_back({{forest_.Rename(forest_.FirstTree(child), hole.parameters())}, {}, owner});
    } else {
      Unfold(child, hole.parameters(), owner, rows);
    }
    for (Row& row : std::span(rows).subspan(first))
      row.cells[0] = row.cells[0].argument(hole.component());
  }

  Forest& forest_;
  Interner& terms_;
  const Survey& survey_;
  Trees& trees_;
  absl::flat_hash_map<NodeId, Measures> measures_;  // Of the nodes that are not unique.
  absl::flat_hash_map<Term, Weight> weights_;       // Of ground terms.
  absl::node_hash_map<std::vector<PatternKey>, Regions> diagrams_;
};

}  // namespace

std::string CountTrees(Forest& forest, const Survey& survey, Trees& trees, NodeId root) {
  HOLT_ASSERT(!survey.IsInfinite(root));
  return survey.IsUnique(root) ? "1" : Counter(forest, survey, trees).Count(root).get_str();
}

}  // namespace holt::grammar
