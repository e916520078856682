#include "holt/term.h"

#include <algorithm>
#include <iterator>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "api/internals.h"
#include "api/session.h"
#include "term/integers.h"
#include "term/literals.h"

namespace holt::api {

// That of an answer is flat, so that a deep term needs no recursion to copy or to free. One that a
// caller builds has a single node, whose arguments are `parts`.
struct Term::Graph {
  struct Node {
    Kind kind = Kind::kConstant;
    bool is_list = false;
    uint32_t implicit_arity = 0;
    std::string text;
    int64_t number = 0;
    double real = 0;
    size_t first_argument = 0;
    size_t arity = 0;
  };

  // Describes the head of `term` in `node`, and returns the terms below it.
  static Terms Describe(holt::Term term, Session& session, Node& node) {
    const SymbolTable& symbols = session.program().symbols();
    if (const auto integer = AsInteger(term)) {
      node = {.kind = Kind::kInteger, .number = *integer};
      return {};
    }
    if (IsInteger(term)) {
      node = {.kind = Kind::kBigInteger, .text = IntegerToString(term, session.limits())};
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
      node.implicit_arity =
          std::min(session.frontend().ImplicitArity(head.symbol()), term.spine().size());
    }
    return term.spine();
  }

  static Term Build(Node node, std::vector<Term> parts = {}) {
    auto graph = std::make_shared<Graph>();
    node.arity = parts.size();
    graph->nodes.push_back(std::move(node));
    graph->parts = std::move(parts);
    return {std::move(graph), 0};
  }

  // The outermost destructor of a thread frees the parts of all the others, so that none recurses.
  ~Graph() {
    thread_local std::vector<Term>* pending = nullptr;
    if (parts.empty()) return;
    if (pending != nullptr) {
      std::ranges::move(parts, std::back_inserter(*pending));
      return;
    }
    for (pending = &parts; !parts.empty();) {
      const Term last = std::move(parts.back());
      parts.pop_back();
    }
    pending = nullptr;
  }

  std::vector<Node> nodes;
  std::vector<size_t> arguments;  // Positions in `nodes`.
  std::vector<Term> parts;
};

Term Internals::MakeTerm(holt::Term stored, Session& session) {
  auto graph = std::make_shared<Term::Graph>();
  std::vector<holt::Term> terms = {stored};
  absl::flat_hash_map<holt::Term, size_t> positions;
  while (graph->nodes.size() < terms.size()) {
    session.limits().Poll();
    const holt::Term term = terms[graph->nodes.size()];
    Term::Graph::Node& node = graph->nodes.emplace_back();
    const Terms below = Term::Graph::Describe(term, session, node);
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

Term Term::Constant(std::string name, std::vector<Term> arguments) {
  return Graph::Build({.kind = Kind::kConstant, .text = std::move(name)}, std::move(arguments));
}
Term Term::Variable(std::string name, std::vector<Term> arguments) {
  return Graph::Build({.kind = Kind::kVariable, .text = std::move(name)}, std::move(arguments));
}
Term Term::Bound(uint32_t index, std::vector<Term> arguments) {
  return Graph::Build({.kind = Kind::kBound, .number = index}, std::move(arguments));
}
Term Term::Lambda(Term body) { return Graph::Build({.kind = Kind::kLambda}, {std::move(body)}); }
Term Term::Integer(int64_t value) {
  return Graph::Build({.kind = Kind::kInteger, .number = value});
}
Term Term::BigInteger(std::string digits) {
  return Graph::Build({.kind = Kind::kBigInteger, .text = std::move(digits)});
}
Term Term::Float(double value) { return Graph::Build({.kind = Kind::kFloat, .real = value}); }
Term Term::String(std::string text) {
  return Graph::Build({.kind = Kind::kString, .text = std::move(text)});
}
Term Term::Nil() { return Graph::Build({.is_list = true, .text = "nil"}); }
Term Term::Cons(Term head, Term tail) {
  return Graph::Build({.is_list = true, .text = "cons"}, {std::move(head), std::move(tail)});
}

Term::Kind Term::kind() const { return graph_->nodes[node_].kind; }
const std::string& Term::text() const { return graph_->nodes[node_].text; }
int64_t Term::number() const { return graph_->nodes[node_].number; }
double Term::real() const { return graph_->nodes[node_].real; }
bool Term::is_list() const { return graph_->nodes[node_].is_list; }
size_t Term::arity() const { return graph_->nodes[node_].arity; }
size_t Term::implicit_arity() const { return graph_->nodes[node_].implicit_arity; }

Term Term::argument(size_t position) const {
  if (!graph_->parts.empty()) return graph_->parts[position];
  return {graph_, graph_->arguments[graph_->nodes[node_].first_argument + position]};
}

}  // namespace holt::api
