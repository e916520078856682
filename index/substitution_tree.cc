#include "index/substitution_tree.h"

#include <algorithm>

namespace holt {
namespace {

constexpr Term kVariable = Term::Slot(0);

Term SymbolOf(Term term) {
  if (term.is_interned_ground()) return term;
  return term.head().is_slot() ? kVariable : term.bare_header();
}

size_t ArityOf(Term symbol) { return symbol.tag() == Term::kHeaderTag ? symbol.header_arity() : 0; }

}  // namespace

uint32_t& SubstitutionTree::FindOrInsert(Terms key) {
  values_.assign(key.begin(), key.end());
  if (nodes_.empty()) return AddLeaf(0, static_cast<uint32_t>(key.size()));
  for (uint32_t at = 0;;) {
    Node& node = nodes_[at];
    if (values_.size() < node.variable_count) values_.resize(node.variable_count);
    for (uint32_t i = node.begin; i < node.end; ++i) {
      if (SymbolOf(values_[bindings_[i].variable]) != bindings_[i].symbol) return Split(at, i);
      Consume(bindings_[i]);
    }
    if (node.pivot == kLeaf) return node.value;
    const auto [child, added] = children_.try_emplace({node.value, SymbolOf(values_[node.pivot])},
                                                      static_cast<uint32_t>(nodes_.size()));
    if (added) return AddLeaf(node.pivot, node.variable_count);
    at = child->second;
  }
}

void SubstitutionTree::Consume(const Binding& binding) {
  const Term term = std::exchange(values_[binding.variable], Term());
  for (size_t i = 0; i < ArityOf(binding.symbol); ++i) {
    values_[binding.first_argument + i] = term.argument(i);
  }
}

// The node keeps the most specific generalisation of itself and the key, and gets two children.
uint32_t& SubstitutionTree::Split(uint32_t node, uint32_t first_disagreement) {
  Node rest = nodes_[node];
  std::vector<Binding> disagreeing;
  uint32_t common_end = first_disagreement;
  for (uint32_t i = first_disagreement; i < rest.end; ++i) {
    const Binding binding = bindings_[i];
    const Term value = values_[binding.variable];
    if (!value.is_null() && SymbolOf(value) == binding.symbol) {
      Consume(binding);
      bindings_[common_end++] = binding;
    } else {
      disagreeing.push_back(binding);
    }
  }
  std::ranges::copy(disagreeing, bindings_.begin() + common_end);

  const uint32_t pivot = disagreeing[0].variable;
  const uint32_t parent = parent_count_++;
  nodes_[node] = {rest.begin, common_end, rest.variable_count, pivot, parent};
  rest.begin = common_end;
  children_[{parent, disagreeing[0].symbol}] = static_cast<uint32_t>(nodes_.size());
  nodes_.push_back(rest);
  children_[{parent, SymbolOf(values_[pivot])}] = static_cast<uint32_t>(nodes_.size());
  return AddLeaf(pivot, rest.variable_count);
}

// A leaf that binds all that is left of the key, starting with the internal variable `first`.
uint32_t& SubstitutionTree::AddLeaf(uint32_t first, uint32_t variable_count) {
  const auto begin = static_cast<uint32_t>(bindings_.size());
  values_.resize(variable_count);
  const auto bind = [&](uint32_t variable) {
    if (variable >= values_.size() || values_[variable].is_null()) return;
    const Binding binding{SymbolOf(values_[variable]), variable,
                          static_cast<uint32_t>(values_.size())};
    values_.resize(values_.size() + ArityOf(binding.symbol));
    Consume(binding);
    bindings_.push_back(binding);
  };
  bind(first);
  for (uint32_t variable = 0; variable < values_.size(); ++variable) bind(variable);
  nodes_.push_back({begin, static_cast<uint32_t>(bindings_.size()),
                    static_cast<uint32_t>(values_.size()), kLeaf, 0});
  return nodes_.back().value;
}

bool SubstitutionTree::Generalises(const Node& node) {
  if (values_.size() < node.variable_count) values_.resize(node.variable_count);
  for (uint32_t i = node.begin; i < node.end; ++i) {
    const Binding& binding = bindings_[i];
    const Term term = values_[binding.variable];
    if (binding.symbol == kVariable || binding.symbol == term) continue;
    if (!term.is_node() || term.bare_header() != binding.symbol) return false;
    std::ranges::copy(term.arguments(), values_.begin() + binding.first_argument);
  }
  return true;
}

void SubstitutionTree::ForEachGeneralisation(Terms query, absl::FunctionRef<bool(uint32_t)> visit) {
  if (nodes_.empty()) return;
  values_.assign(query.begin(), query.end());
  // Depth first: a subtree writes only the variables that it introduces, so nothing needs undoing.
  std::vector<uint32_t> agenda = {0};
  while (!agenda.empty()) {
    const Node node = nodes_[agenda.back()];
    agenda.pop_back();
    if (!Generalises(node)) continue;
    if (node.pivot == kLeaf) {
      if (visit(node.value)) return;
      continue;
    }
    const auto follow = [&](Term symbol) {
      const auto child = children_.find({node.value, symbol});
      if (child != children_.end()) agenda.push_back(child->second);
    };
    const Term term = values_[node.pivot];
    follow(kVariable);
    if (term.is_node()) follow(term.bare_header());
    if (term.is_interned_ground()) follow(term);
  }
}

size_t SubstitutionTree::bytes() const {
  return nodes_.capacity() * sizeof(Node) + bindings_.capacity() * sizeof(Binding) +
         children_.capacity() * sizeof(decltype(children_)::value_type);
}

}  // namespace holt
