#include "holt/term.h"

#include <vector>

#include "absl/container/flat_hash_map.h"
#include "api/internals.h"
#include "term/integers.h"
#include "term/literals.h"

namespace holt::api {

// Flat, so that a deep term needs no recursion to copy or to free.
struct Term::Graph {
  struct Node {
    Kind kind = Kind::kConstant;
    bool is_list = false;
    std::string text;
    int64_t number = 0;
    double real = 0;
    size_t first_argument = 0;
    size_t arity = 0;
  };

  // Describes the head of `term` in `node`, and returns the terms below it.
  static Terms Describe(holt::Term term, const SymbolTable& symbols, holt::Limits& limits,
                        Node& node) {
    if (const auto integer = AsInteger(term)) {
      node = {.kind = Kind::kInteger, .number = *integer};
      return {};
    }
    if (IsInteger(term)) {
      node = {.kind = Kind::kBigInteger, .text = IntegerToString(term, limits)};
      return {};
    }
    if (const auto real = AsFloat(term)) {
      node = {.kind = Kind::kFloat, .real = *real};
      return {};
    }
    if (term.is_lambda()) {
      node = {.kind = Kind::kLambda};
      return term.arguments();
    }
    const holt::Term head = term.head();
    if (head.is_slot()) {
      node = {.kind = Kind::kVariable, .number = head.slot()};
    } else if (head.is_bound()) {
      node = {.kind = Kind::kBound, .number = head.index()};
    } else {
      node = {.kind = symbols.is_string(head.symbol()) ? Kind::kString : Kind::kConstant,
              .is_list = term == kEmptyList || term.Is(Symbol::kCons, 2),
              .text = std::string(symbols.name(head.symbol()))};
    }
    return term.spine();
  }

  std::vector<Node> nodes;
  std::vector<size_t> arguments;  // Positions in `nodes`.
};

Term Internals::MakeTerm(holt::Term stored, const SymbolTable& symbols, holt::Limits& limits) {
  auto graph = std::make_shared<Term::Graph>();
  std::vector<holt::Term> terms = {stored};
  absl::flat_hash_map<holt::Term, size_t> positions;
  while (graph->nodes.size() < terms.size()) {
    limits.Poll();
    const holt::Term term = terms[graph->nodes.size()];
    Term::Graph::Node& node = graph->nodes.emplace_back();
    const Terms below = Term::Graph::Describe(term, symbols, limits, node);
    node.first_argument = graph->arguments.size();
    node.arity = below.size();
    for (const holt::Term argument : below) {
      const auto [found, is_new] = positions.try_emplace(argument, terms.size());
      if (is_new) terms.push_back(argument);
      graph->arguments.push_back(found->second);
    }
  }
  return {std::move(graph), 0};
}

Term::Term(std::shared_ptr<const Graph> graph, size_t node)
    : graph_(std::move(graph)), node_(node) {}

Term::Kind Term::kind() const { return graph_->nodes[node_].kind; }
const std::string& Term::text() const { return graph_->nodes[node_].text; }
int64_t Term::number() const { return graph_->nodes[node_].number; }
double Term::real() const { return graph_->nodes[node_].real; }
bool Term::is_list() const { return graph_->nodes[node_].is_list; }
size_t Term::arity() const { return graph_->nodes[node_].arity; }

Term Term::argument(size_t position) const {
  return {graph_, graph_->arguments[graph_->nodes[node_].first_argument + position]};
}

}  // namespace holt::api
