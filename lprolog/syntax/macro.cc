#include "lprolog/syntax/macro.h"

#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "support/stack.h"

namespace holt::lprolog {
namespace {

// Later phases annotate nodes, so no node may stand in two places.
class Copier {
 public:
  Copier(NodeMaker maker, Limits& limits) : maker_(maker), limits_(limits) {}

  void Pass(const Variable* parameter, Node* argument) { arguments_[parameter] = {argument}; }

  Variable* Renamed(const Variable* variable) {
    Variable*& renamed = renamed_[variable];
    if (renamed == nullptr) {
      renamed = maker_.pool().New(*variable);
      renamed->name = {};
    }
    return renamed;
  }

  // Renames what `node` binds and its wildcards. In a macro's body, renames the other variables
  // too.
  Node* Copy(const Node* node, bool in_body) {
    if (StackIsLow()) return OnFreshStack([&] { return Copy(node, in_body); });
    limits_.Poll();
    Node* copy = maker_.pool().New(*node);
    if (node->kind == Node::Kind::kLambda) copy->variable = Renamed(node->variable);
    copy->arguments = maker_.pool().Copy<Node*>(node->arguments);
    for (Node*& argument : copy->arguments) argument = Copy(argument, in_body);
    if (node->kind != Node::Kind::kVariable) return copy;
    if (const auto passed = arguments_.find(node->variable); passed != arguments_.end()) {
      Argument& argument = passed->second;
      Node* value = argument.node;
      if (std::exchange(argument.used, true)) value = Copier(maker_, limits_).Copy(value, false);
      return maker_.Apply(value, copy->arguments, node->at);
    }
    if (in_body || node->variable->wildcard || renamed_.contains(node->variable)) {
      copy->variable = Renamed(node->variable);
    }
    return copy;
  }

 private:
  struct Argument {
    Node* node = nullptr;
    bool used = false;
  };

  NodeMaker maker_;
  Limits& limits_;
  absl::flat_hash_map<const Variable*, Argument> arguments_;
  absl::flat_hash_map<const Variable*, Variable*> renamed_;
};

}  // namespace

Node* Expand(const Macro& macro, std::span<Node* const> arguments, Location at, NodeMaker maker,
             Types& types) {
  Copier copier(maker, types.limits());
  const size_t passed = std::min(arguments.size(), macro.parameters.size());
  for (size_t i = 0; i < passed; ++i) copier.Pass(macro.parameters[i], arguments[i]);
  Node* result = copier.Copy(macro.body, true);
  for (size_t i = macro.parameters.size(); i > passed; --i) {
    result = maker.Lambda(copier.Renamed(macro.parameters[i - 1]), result, at, types);
  }
  result = maker.Apply(result, arguments.subspan(passed), at);
  result->at = at;
  return result;
}

}  // namespace holt::lprolog
