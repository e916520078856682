#include "lf/terms/subordination.h"

#include <string>
#include <vector>

#include "lf/syntax/parser.h"
#include "support/stack.h"

namespace holt::lf {

void Subordination::ForEachEdge(const Expr* type, Symbol outer, Visit visit) const {
  if (StackIsLow()) return OnFreshStack([&] { ForEachEdge(type, outer, visit); });
  signature_.store().limits().Poll();
  while (true) {
    if (type->is_function_type()) {
      const Symbol inner = signature_.DeclaredFamilyOf(type->domain());
      if (outer != Symbol::kNone && inner != outer) visit(inner, outer);
      ForEachEdge(type->domain(), inner, visit);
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

void Subordination::Insert(Graph& graph, Symbol inner, Symbol outer) {
  if (graph[outer].insert(inner).second && !closure_.empty()) closure_.clear();
}

void Subordination::CatchUp() {
  for (const auto symbols = signature_.symbols(); seen_ < symbols.size(); ++seen_) {
    const Constant& constant = signature_[symbols[seen_]];
    if (constant.type == nullptr) continue;
    const bool is_alias = constant.is_family && constant.definition != nullptr;
    ForEachEdge(constant.type, is_alias ? Symbol::kNone : constant.declared_family,
                [&](Symbol inner, Symbol outer) { Insert(declared_, inner, outer); });
  }
}

void Subordination::CheckEdge(Symbol inner, Symbol outer, Origin origin) const {
  if (!IsFrozen(outer)) return;
  const auto direct = declared_.find(outer);
  if (direct != declared_.end() && direct->second.contains(inner)) return;
  if (Below(outer, false).contains(inner)) return;
  throw Error(ErrorCode::kType,
              Quote(signature_.NameOf(outer)) + " is frozen, so it cannot come to depend on " +
                  Quote(signature_.NameOf(inner)),
              origin.place());
}

void Subordination::Admit(const Constant& constant) {
  if (frozen_.empty()) return;
  CatchUp();
  const Symbol family = signature_.DeclaredFamilyOf(constant.type);
  if (constant.definition == nullptr && IsFrozen(family)) {
    throw Error(ErrorCode::kType,
                Quote(signature_.NameOf(family)) + " is frozen, so it cannot get a new constant",
                constant.origin.place());
  }
  ForEachEdge(constant.type, family,
              [&](Symbol inner, Symbol outer) { CheckEdge(inner, outer, constant.origin); });
}

void Subordination::Add(Symbol inner, Symbol outer, Origin origin) {
  if (!frozen_.empty()) CatchUp();
  CheckEdge(inner, outer, origin);
  Insert(declared_, inner, outer);
}

void Subordination::AddBinders(const Expr* type, Origin origin) {
  if (!frozen_.empty()) CatchUp();
  ForEachEdge(type, Symbol::kNone,
              [&](Symbol inner, Symbol outer) { CheckEdge(inner, outer, origin); });
  ForEachEdge(type, Symbol::kNone,
              [&](Symbol inner, Symbol outer) { Insert(declared_, inner, outer); });
}

void Subordination::AddQuery(const Expr* statement) {
  CatchUp();
  ForEachEdge(statement, Symbol::kNone,
              [&](Symbol inner, Symbol outer) { Insert(assumed_, inner, outer); });
}

void Subordination::Freeze(Symbol family) {
  CatchUp();
  Gather(family, false, frozen_);
}

void Subordination::Thaw(Symbol family) {
  CatchUp();
  absl::erase_if(frozen_, [&](Symbol outer) { return Below(outer, false).contains(family); });
}

bool Subordination::Holds(Symbol inner, Symbol outer) {
  if (!signature_.Contains(inner) || !signature_.Contains(outer)) return true;
  inner = signature_[inner].declared_family;
  outer = signature_[outer].declared_family;
  auto below = closure_.find(outer);
  if (below == closure_.end()) below = closure_.emplace(outer, Below(outer, true)).first;
  return below->second.contains(inner);
}

Subordination::Families Subordination::Below(Symbol outer, bool with_queries) const {
  Families reached;
  Gather(outer, with_queries, reached);
  return reached;
}

void Subordination::Gather(Symbol outer, bool with_queries, Families& reached) const {
  if (!reached.insert(outer).second) return;
  std::vector<Symbol> work = {outer};
  const auto follow = [&](const Graph& graph, Symbol family) {
    const auto edges = graph.find(family);
    if (edges == graph.end()) return;
    for (const Symbol inner : edges->second) {
      if (reached.insert(inner).second) work.push_back(inner);
    }
  };
  while (!work.empty()) {
    signature_.store().limits().Poll();
    const Symbol family = work.back();
    work.pop_back();
    follow(declared_, family);
    if (with_queries) follow(assumed_, family);
  }
}

}  // namespace holt::lf
