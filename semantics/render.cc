#include <string_view>
#include <utility>

#include "semantics/picture.h"
#include "support/escape.h"

namespace holt::semantics {
namespace {

struct Style {
  const char* node;
  const char* edge;
};

Style StyleOf(Branch::Fate fate) {
  switch (fate) {
    case Branch::Fate::kAnswer:
      return {R"(, color="#1b7837", fillcolor="#d9f0d3", penwidth=2)", ""};
    case Branch::Fate::kFailure:
      return {R"(, color="#777777", fillcolor="#eeeeee")", ""};
    case Branch::Fate::kKilled:
      return {R"(, color="#b2182b", fontcolor="#b2182b", style="rounded,dashed")",
              R"( [color="#b2182b", style=dashed, arrowhead=tee])"};
    case Branch::Fate::kUnexplored:
      return {R"(, fontcolor="#555555", style="rounded,dotted")", " [style=dotted]"};
    case Branch::Fate::kError:
      return {R"(, color="#b2182b", fillcolor="#fddbc7", penwidth=2)", ""};
    default:
      return {"", ""};
  }
}

std::string Label(const Branch& branch) {
  std::string text;
  for (const std::string& line : branch.lines) text.append(line).append("\n");
  return DotString(text, DotAlignment::kLeft);
}

}  // namespace

std::string AsText(const Picture& picture) {
  struct Pending {
    size_t branch;
    std::string first_margin;
    std::string margin;
  };
  std::string text;
  for (std::vector<Pending> pending(1); !pending.empty();) {
    const Pending next = std::move(pending.back());
    pending.pop_back();
    const Branch& branch = picture.branches[next.branch];
    for (const std::string& line : branch.lines) {
      text.append(&line == branch.lines.data() ? next.first_margin : next.margin);
      text.append(line).append("\n");
    }
    for (size_t i = branch.children.size(); i-- > 0;) {
      const bool is_last = i + 1 == branch.children.size();
      pending.push_back({branch.children[i], next.margin + (is_last ? "└─ " : "├─ "),
                         next.margin + (is_last ? "   " : "│  ")});
    }
  }
  return text;
}

std::string AsDot(const Picture& picture) {
  std::string dot =
      "digraph search {\n"
      "  ordering=out;\n"
      "  node [shape=box, style=\"rounded,filled\", fillcolor=white, fontname=monospace, "
      "fontsize=11, margin=\"0.2,0.08\"];\n";
  for (size_t i = 0; i < picture.branches.size(); ++i) {
    const Branch& branch = picture.branches[i];
    const std::string name = "  n" + std::to_string(i);
    dot += name + " [label=" + Label(branch) + StyleOf(branch.fate).node + "];\n";
    for (const size_t child : branch.children) {
      dot += name + " -> n" + std::to_string(child) + StyleOf(picture.branches[child].fate).edge;
      dot += ";\n";
    }
  }
  return dot + "}\n";
}

}  // namespace holt::semantics
