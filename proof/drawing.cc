#include "proof/drawing.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "proof/certificate/program_names.h"
#include "proof/replay/replay.h"
#include "support/escape.h"

namespace holt {
namespace {

using Rule = Inference::Rule;

constexpr size_t kMostNodes = 1000;
constexpr size_t kLongestFormula = 200;

struct Node {
  std::string claim;
  std::string reason;
  std::optional<size_t> parent;  // None for the root of the query's proof or of a lemma's.
  bool is_last = true;           // Among the children of its parent.
  size_t lemma = 0;              // From 1: the one that it cites or, for a root, heads.
};

// The nodes of each tree in preorder, the query's tree first.
class Outline {
 public:
  Outline(Program& program, const Goal& goal, const Witness& witness)
      : program_(program), names_(program) {
    const auto share = [&](uint32_t lemma, Derivation derivation) {
      if (Premises(derivation, InferenceId::kRoot).empty() &&
          derivation.inferences[InferenceId::kRoot].rule != Rule::kLemma) {
        return false;
      }
      lemmas_[lemma] = std::move(derivation);
      return true;
    };
    const Derivation whole =
        Replay(program, goal, witness, {.detail = Detail::kGoals, .share = share}).derivation;
    const Rule rule = whole.inferences[InferenceId::kRoot].rule;
    const bool is_compound = rule == Rule::kAll || rule == Rule::kForAll || rule == Rule::kAssume;
    if (is_compound) nodes_.push_back({Show(whole.statement.conclusion)});
    AddTree(whole, is_compound ? std::optional<size_t>(0) : std::nullopt);
    for (size_t next = 0; next < cited_.size() && !is_cut_short_; ++next) {
      const Derivation& lemma = lemmas_[cited_[next]];
      nodes_.push_back({absl::StrCat("lemma ", next + 1), "", std::nullopt, true, next + 1});
      for (const Statement::Assumption& given : lemma.statement.assumptions) {
        absl::StrAppend(&nodes_.back().claim,
                        &given == lemma.statement.assumptions.data() ? ", given " : "; ",
                        Show(given.formula));
      }
      AddTree(lemma, nodes_.size() - 1);
    }
  }

  const std::vector<Node>& nodes() const { return nodes_; }
  bool is_cut_short() const { return is_cut_short_; }

 private:
  // The inferences that `id` rests on, or itself if `with_self`, with conjunctions flattened. They
  // come in the order they were proved: a clause's premises are solved innermost first.
  static std::vector<InferenceId> Premises(const Derivation& derivation, InferenceId id,
                                           bool with_self = false) {
    std::vector<InferenceId> premises;
    std::vector<InferenceId> pending = {id};
    for (bool expand = !with_self; !pending.empty(); expand = false) {
      const Inference& inference = derivation.inferences[pending.back()];
      if (!expand && inference.rule != Rule::kAll) premises.push_back(pending.back());
      pending.pop_back();
      if (!expand && inference.rule != Rule::kAll) continue;
      const size_t first = pending.size();
      for (const Argument& argument : derivation.ArgumentsOf(inference)) {
        if (argument.kind == Argument::Kind::kProof) pending.push_back(argument.inference);
      }
      if (inference.rule == Rule::kAll) std::reverse(pending.begin() + first, pending.end());
    }
    return premises;
  }

  void AddTree(const Derivation& derivation, std::optional<size_t> root) {
    struct Pending {
      InferenceId id;
      std::optional<size_t> parent;
      bool is_last;
    };
    std::vector<Pending> pending;
    const auto schedule = [&](const std::vector<InferenceId>& ids, std::optional<size_t> parent) {
      for (size_t i = ids.size(); i-- > 0;)
        pending.push_back({ids[i], parent, i + 1 == ids.size()});
    };
    for (schedule(Premises(derivation, InferenceId::kRoot, true), root); !pending.empty();) {
      is_cut_short_ = nodes_.size() >= kMostNodes;
      if (is_cut_short_) return;
      const Pending next = pending.back();
      pending.pop_back();
      Node& node = nodes_.emplace_back(Describe(derivation.inferences[next.id]));
      node.parent = next.parent;
      node.is_last = next.is_last;
      schedule(Premises(derivation, next.id), nodes_.size() - 1);
    }
  }

  Node Describe(const Inference& inference) {
    const std::string subject = Show(inference.subject);
    switch (inference.rule) {
      case Rule::kClause:
        return {subject, ClauseName(ClauseId{inference.number})};
      case Rule::kLemma: {
        const auto [entry, is_new] = numbers_.try_emplace(inference.number, cited_.size() + 1);
        if (is_new) cited_.push_back(inference.number);
        return {subject, absl::StrCat("lemma ", entry->second), std::nullopt, true, entry->second};
      }
      case Rule::kForAll:
        return {"for any " + subject};
      case Rule::kAssume:
        return {"assuming " + subject};
      case Rule::kBuiltin:
        return {subject, "built in"};
      case Rule::kUnchecked:
        return {subject, "not checked"};
      default:
        return {subject, "assumed"};
    }
  }

  std::string ClauseName(ClauseId clause) {
    const Symbol name = program_.name(clause);
    if (name != Symbol::kNone) return std::string(program_.symbols().name(name));
    const std::span<const ClauseId> siblings = names_.ClausesOf(names_.PredicateOf(clause));
    return absl::StrCat("clause ", std::ranges::upper_bound(siblings, clause) - siblings.begin());
  }

  std::string Show(Term term) const { return Abbreviate(program_.Show(term), kLongestFormula); }

  Program& program_;
  certificate::ProgramNames names_;
  absl::flat_hash_map<uint32_t, Derivation> lemmas_;
  std::vector<uint32_t> cited_;                    // In the order they are first cited,
  absl::flat_hash_map<uint32_t, size_t> numbers_;  // which is how they are numbered.
  std::vector<Node> nodes_;
  bool is_cut_short_ = false;
};

std::string CutShortNotice() {
  return absl::StrCat("only the first ", kMostNodes, " steps are shown");
}

}  // namespace

std::string DerivationAsText(Program& program, const Goal& goal, const Witness& witness) {
  const Outline outline(program, goal, witness);
  std::vector<std::string> margins;  // For the children of each node.
  std::string text;
  for (const Node& node : outline.nodes()) {
    std::string margin;
    if (node.parent) {
      absl::StrAppend(&text, margins[*node.parent], node.is_last ? "└─ " : "├─ ");
      margin = margins[*node.parent] + (node.is_last ? "   " : "│  ");
    }
    margins.push_back(std::move(margin));
    absl::StrAppend(&text, node.claim, node.reason.empty() ? "" : "  [" + node.reason + "]", "\n");
  }
  return outline.is_cut_short() ? absl::StrCat(text, "... ", CutShortNotice(), "\n") : text;
}

// The goal is at the bottom, as in a textbook.
std::string DerivationAsDot(Program& program, const Goal& goal, const Witness& witness) {
  const Outline outline(program, goal, witness);
  const std::vector<Node>& nodes = outline.nodes();
  absl::flat_hash_map<size_t, size_t> lemma_heads;
  for (size_t i = 1; i < nodes.size(); ++i) {
    if (!nodes[i].parent) lemma_heads[nodes[i].lemma] = i;
  }
  std::string dot =
      "digraph derivation {\n  rankdir=BT;\n  ordering=out;\n"
      "  node [shape=box, style=rounded, fontname=\"Helvetica\"];\n  edge [dir=back];\n";
  if (outline.is_cut_short()) absl::StrAppend(&dot, "  label=", DotString(CutShortNotice()), ";\n");
  for (size_t i = 0; i < nodes.size(); ++i) {
    const Node& node = nodes[i];
    const bool heads_lemma = i > 0 && !node.parent;
    const std::string label =
        node.reason.empty() ? node.claim : node.claim + "\n[" + node.reason + "]";
    absl::StrAppend(&dot, "  n", i, " [label=", DotString(label),
                    heads_lemma ? ", style=filled, fillcolor=lightyellow" : "", "];\n");
    if (node.parent) absl::StrAppend(&dot, "  n", *node.parent, " -> n", i, ";\n");
    if (const auto head = lemma_heads.find(node.lemma); !heads_lemma && head != lemma_heads.end()) {
      absl::StrAppend(&dot, "  n", i, " -> n", head->second, " [style=dashed];\n");
    }
  }
  return dot + "}\n";
}

}  // namespace holt
