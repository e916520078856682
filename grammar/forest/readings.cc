#include "grammar/forest/readings.h"

#include <algorithm>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "support/escape.h"

namespace holt::grammar {

std::string_view Readings::NameOf(NodeId node) const {
  return grammar_.nonterminals[modes_[forest_[node].mode].nonterminal].name;
}

// With a null `tree`, the packed arguments are left out too.
std::string Readings::Show(NodeId node, Term tree) const {
  const Mode& mode = modes_[forest_[node].mode];
  std::vector<Term> arguments;
  size_t packed = 0;
  size_t inspected = 0;
  for (const Use use : mode.uses) {
    arguments.push_back(use == Use::kInspected ? forest_[node].inspected.argument(inspected++)
                        : use == Use::kPacked && !tree.is_null() ? tree.argument(packed++)
                                                                 : Term::Constant(Symbol::kNone));
  }
  if (arguments.size() == 1) return program_.Show(arguments[0]);
  return program_.Show(
      program_.terms().Node(grammar_.nonterminals[mode.nonterminal].label, arguments));
}

std::optional<Ambiguity> Readings::SmallestAmbiguity(Trees& trees) const {
  std::vector<NodeId> nodes(survey_.nodes().begin(), survey_.nodes().end());
  std::erase_if(nodes, [&](NodeId node) { return forest_[node].mode == kRootMode; });
  const auto stretch = [&](NodeId id) {
    const Forest::Node& node = forest_[id];
    return std::pair(node.to - node.from, node.from);
  };
  // A call is made after the calls that wait for it, so among equal stretches the innermost is
  // first.
  std::ranges::sort(nodes, {}, [&](NodeId node) {
    return std::tuple(stretch(node), ~Number(forest_[node].call), node);
  });
  NodeId first = NodeId::kNone;  // Of the current call and stretch.
  for (const NodeId node : nodes) {
    program_.limits().Poll();
    if (first == NodeId::kNone || stretch(node) != stretch(first) ||
        forest_[node].call != forest_[first].call) {
      first = node;
    }
    if (node == first && survey_.IsUnique(node)) continue;
    const Term reading = trees.At(first, 0);
    Term other = trees.At(node, 0);
    if (other == reading && forest_[node].inspected == forest_[first].inspected)
      other = trees.At(node, 1);
    if (other.is_null()) continue;
    return Ambiguity{std::string(NameOf(node)),
                     input_.SpanOf(forest_[node].from, forest_[node].to),
                     {Show(first, reading), Show(node, other)}};
  }
  return std::nullopt;
}

void Readings::DrawChildren(const std::string& parent, NodeId node, AlternativeId alternative,
                            std::string& dot) const {
  uint32_t position = forest_[node].from;
  const auto draw_tokens = [&](uint32_t end) {
    for (; position < end; ++position)
      absl::StrAppend(&dot, "  ", parent, " -> t", position, ";\n");
  };
  for (const Forest::Child& child : forest_.children(alternative)) {
    draw_tokens(forest_[child.node].from);
    absl::StrAppend(&dot, "  ", parent, " -> n", Number(child.node), ";\n");
    position = forest_[child.node].to;
  }
  draw_tokens(forest_[node].to);
}

std::string Readings::Draw() const {
  std::string dot = "digraph forest {\n  ordering=out;\n  node [shape=box, style=rounded];\n";
  std::string row = "  { rank=sink;";
  for (uint32_t position = 0; position + 1 < input_.tokens().size(); ++position) {
    const std::string text = Abbreviate(input_.Text(input_.tokens()[position].span), 40);
    absl::StrAppend(&dot, "  t", position, " [shape=plaintext, label=", DotString(text), "];\n");
    absl::StrAppend(&row, " t", position, ";");
  }
  dot += row + " }\n";
  for (const NodeId id : survey_.nodes()) {
    const Forest::Node& node = forest_[id];
    if (node.mode == kRootMode) continue;
    const std::string name = absl::StrCat("n", Number(id));
    const auto [begin, end] = input_.PointsOf(node.from, node.to);
    std::string label = absl::StrCat(std::string(NameOf(id)), " ", begin.line, ":", begin.column,
                                     "-", end.line, ":", end.column);
    if (node.inspected.has_arguments()) label += "\n" + Abbreviate(Show(id, {}), 60);
    const bool is_packed = node.first != node.last;
    absl::StrAppend(&dot, "  ", name, " [label=", DotString(label), is_packed ? ", color=red" : "",
                    "];\n");
    for (AlternativeId at = node.first; at != AlternativeId::kNone; at = forest_[at].next) {
      program_.limits().Poll();
      const std::string point = absl::StrCat("a", Number(at));
      if (is_packed) {
        absl::StrAppend(&dot, "  ", point, " [shape=point, color=red];\n  ", name, " -> ", point,
                        " [arrowhead=none, color=red];\n");
      }
      DrawChildren(is_packed ? point : name, id, at, dot);
    }
  }
  return dot + "}\n";
}

}  // namespace holt::grammar
