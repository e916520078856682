#include "lprolog/syntax/node.h"

#include <algorithm>

namespace holt::lprolog {

using Kind = Node::Kind;

Node* NodeMaker::Use(Variable* variable, Location at) const {
  Node* node = Make(Kind::kVariable, at);
  node->variable = variable;
  node->type = variable->type;
  return node;
}

Node* NodeMaker::Lambda(Variable* binder, Node* body, Location at, Types& types) const {
  Node* node = Make(Kind::kLambda, at, {body});
  binder->bound = true;
  node->variable = binder;
  if (body->type != nullptr) node->type = types.Arrow(binder->type, body->type);
  return node;
}

Node* NodeMaker::Apply(Node* head, std::span<Node* const> arguments, Location at) const {
  if (arguments.empty()) return head;
  const bool extends = head->kind == Kind::kName || head->kind == Kind::kConstant ||
                       head->kind == Kind::kVariable || head->kind == Kind::kApply;
  const std::span<Node*> first = extends ? head->arguments : std::span(&head, 1);
  Node* node = extends ? pool_.New(*head) : Make(Kind::kApply, at);
  node->at = at;
  node->type = nullptr;
  node->arguments = pool_.Array<Node*>(first.size() + arguments.size());
  std::copy(arguments.begin(), arguments.end(),
            std::copy(first.begin(), first.end(), node->arguments.begin()));
  return node;
}

}  // namespace holt::lprolog
