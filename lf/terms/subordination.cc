#include "lf/terms/subordination.h"

#include <algorithm>
#include <string>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "lf/syntax/parser.h"
#include "support/stack.h"

namespace holt::lf {
namespace {

bool HasPremise(const Expr* clause) {
  while (clause->form == Form::kPi) clause = clause->body();
  return clause->form == Form::kArrow;
}

}  // namespace

void Subordination::ForEachEdge(const Expr* type, Symbol outer, Visit visit) const {
  if (StackIsLow()) return OnFreshStack([&] { ForEachEdge(type, outer, visit); });
  signature_.store().limits().Poll();
  while (true) {
    if (type->is_function_type()) {
      const Symbol inner = signature_.DeclaredFamilyOf(type->domain());
      if (outer != Symbol::kNone && inner != outer) visit(inner, outer);
      if (type->domain()->is_function_type() || signature_.CanUnfold(type->domain())) {
        ForEachEdge(type->domain(), inner, visit);
      }
      type = type->body();
    } else if (signature_.CanUnfold(type)) {
      // The arguments hold no types, so the definition is read without them.
      type = signature_[type->constant()].definition;
      while (type->form == Form::kLambda) type = type->body();
    } else {
      return;
    }
  }
}

Subordination::Node& Subordination::NodeOf(Symbol family) {
  HOLT_ASSERT(signature_[family].declared_family == family);
  Node*& node = nodes_by_family_[family];
  if (node == nullptr) {
    node = &nodes_.emplace_back(Node{family, static_cast<uint32_t>(nodes_.size())});
  }
  return *node;
}

bool Subordination::HasEdge(Node& inner, const Node& outer) const {
  if (inner.last_outer == &outer) return true;
  if (!edges_.contains({inner.number, outer.number})) return false;
  inner.last_outer = &outer;
  return true;
}

void Subordination::Insert(Symbol inner, Symbol outer) {
  Node& inner_node = NodeOf(inner);
  Node& outer_node = NodeOf(outer);
  if (HasEdge(inner_node, outer_node)) return;
  edges_.insert({inner_node.number, outer_node.number});
  outer_node.inner.push_back(&inner_node);
  ++version_;
  if (!with_queries_.empty()) with_queries_.clear();
}

void Subordination::CatchUp() {
  for (const auto symbols = signature_.symbols(); seen_ < symbols.size(); ++seen_) {
    const Constant& constant = signature_[symbols[seen_]];
    if (constant.type == nullptr || constant.type == admitted_type_) continue;
    const bool is_alias = constant.is_family && constant.definition != nullptr;
    ForEachEdge(constant.type, is_alias ? Symbol::kNone : constant.declared_family,
                [&](Symbol inner, Symbol outer) { Insert(inner, outer); });
  }
}

Error Subordination::FrozenError(Symbol family, const std::string& change, Origin origin) const {
  return {ErrorCode::kType, Quote(signature_.NameOf(family)) + " is frozen, so it cannot " + change,
          origin.place()};
}

void Subordination::RefuseChange(Symbol family, const std::string& change, Origin origin) {
  if (IsFrozen(family, Freezer::kDirective)) throw FrozenError(family, change, origin);
  on_change_(family, FrozenError(family, change, origin));
  HOLT_ASSERT(NodeOf(family).freezers == 0);
}

void Subordination::CheckEdge(Symbol inner, Symbol outer, Origin origin) {
  if (NodeOf(outer).freezers == 0 || IsBelow(inner, outer)) return;
  RefuseChange(outer, "come to depend on " + Quote(signature_.NameOf(inner)), origin);
}

void Subordination::AddChecked(const Expr* type, Symbol outer, Origin origin) {
  absl::InlinedVector<std::pair<Symbol, Symbol>, 32> added;
  ForEachEdge(type, outer, [&](Symbol inner, Symbol outer) {
    if (!HasEdge(NodeOf(inner), NodeOf(outer))) added.emplace_back(inner, outer);
  });
  for (const auto& [inner, outer] : added) CheckEdge(inner, outer, origin);
  for (const auto& [inner, outer] : added) Insert(inner, outer);
}

void Subordination::Admit(const Constant& constant, bool is_clause) {
  if (!has_frozen_) return;
  CatchUp();
  const Symbol family = signature_.DeclaredFamilyOf(constant.type);
  if (constant.definition == nullptr && family != Symbol::kNone && NodeOf(family).freezers != 0) {
    RefuseChange(family, "get a new constant", constant.origin);
  }
  // A definition adds no term, but as a clause its premises may keep a search from ending.
  if (is_clause && IsFrozen(family, Freezer::kTheorem) && HasPremise(constant.type)) {
    on_change_(family, FrozenError(family, "get a new clause", constant.origin));
  }
  AddChecked(constant.type, family, constant.origin);
  if (family != Symbol::kNone) admitted_type_ = constant.type;
}

void Subordination::Add(Symbol inner, Symbol outer, Origin origin) {
  CheckEdge(inner, outer, origin);
  Insert(inner, outer);
}

void Subordination::AddBinders(const Expr* type, Origin origin) {
  AddChecked(type, Symbol::kNone, origin);
}

void Subordination::AddQuery(const Expr* statement) {
  CatchUp();
  ForEachEdge(statement, Symbol::kNone, [&](Symbol inner, Symbol outer) {
    Node* node = &NodeOf(inner);
    std::vector<Node*>& assumed = NodeOf(outer).assumed;
    if (std::ranges::find(assumed, node) != assumed.end()) return;
    assumed.push_back(node);
    with_queries_.clear();
  });
}

void Subordination::Freeze(Symbol family, Freezer freezer) {
  CatchUp();
  has_frozen_ = true;
  for (std::vector<Node*> work = {&NodeOf(family)}; !work.empty();) {
    signature_.store().limits().Poll();
    Node& node = *work.back();
    work.pop_back();
    if ((node.freezers & Bit(freezer)) != 0) continue;
    node.freezers |= Bit(freezer);
    if (node.version == version_) node.version = kFinal;
    work.insert(work.end(), node.inner.begin(), node.inner.end());
  }
}

void Subordination::Thaw(Symbol family, Freezer freezer) {
  if (!IsFrozen(family, freezer)) return;
  std::vector<Node*> above;
  // By index, since IsBelow may add nodes.
  for (size_t i = 0, count = nodes_.size(); i < count; ++i) {
    Node& node = nodes_[i];
    if (IsFrozen(node.family, freezer) && IsBelow(family, node.family)) above.push_back(&node);
  }
  for (Node* node : above) {
    node->freezers &= ~Bit(freezer);
    node->version = 0;
  }
}

void Subordination::Close(Node& outer) {
  std::vector<uint64_t> below((nodes_.size() + 63) / 64);
  for (std::vector<const Node*> work = {&outer}; !work.empty();) {
    signature_.store().limits().Poll();
    const Node& node = *work.back();
    work.pop_back();
    const uint64_t bit = uint64_t{1} << (node.number % 64);
    if ((below[node.number / 64] & bit) != 0) continue;
    below[node.number / 64] |= bit;
    if (IsClosed(node)) {
      for (size_t i = 0; i < node.below.size(); ++i) below[i] |= node.below[i];
    } else {
      work.insert(work.end(), node.inner.begin(), node.inner.end());
    }
  }
  while (below.back() == 0) below.pop_back();
  outer.below = std::move(below);
  outer.version = outer.freezers != 0 ? kFinal : version_;
}

bool Subordination::IsBelow(Symbol inner, Symbol outer) {
  if (inner == outer) return true;
  CatchUp();
  const uint32_t number = NodeOf(inner).number;
  Node& node = NodeOf(outer);
  if (!IsClosed(node)) Close(node);
  return number / 64 < node.below.size() && (node.below[number / 64] >> (number % 64) & 1) != 0;
}

bool Subordination::Holds(Symbol inner, Symbol outer) {
  if (!signature_.Contains(inner) || !signature_.Contains(outer)) return true;
  inner = signature_[inner].declared_family;
  outer = signature_[outer].declared_family;
  auto below = with_queries_.find(outer);
  if (below == with_queries_.end()) {
    Families reached;
    for (std::vector<const Node*> work = {&NodeOf(outer)}; !work.empty();) {
      signature_.store().limits().Poll();
      const Node& node = *work.back();
      work.pop_back();
      if (!reached.insert(node.family).second) continue;
      work.insert(work.end(), node.inner.begin(), node.inner.end());
      work.insert(work.end(), node.assumed.begin(), node.assumed.end());
    }
    below = with_queries_.emplace(outer, std::move(reached)).first;
  }
  return below->second.contains(inner);
}

}  // namespace holt::lf
