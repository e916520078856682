#include "lprolog/syntax/resolver.h"

#include <charconv>
#include <string>
#include <utility>

#include "lprolog/syntax/constraint_blocks.h"
#include "support/stack.h"
#include "support/suggest.h"

namespace holt::lprolog {
namespace {

using Kind = Declaration::Kind;

// The predicates that a top-level clause is about.
std::vector<std::string_view> HeadsOf(const Expression& clause) {
  std::vector<std::string_view> heads;
  for (std::vector<const Expression*> rest = {&clause}; !rest.empty();) {
    const Expression& term = *rest.back();
    rest.pop_back();
    if (term.Is(",", 2) || term.Is("&", 2) || term.Is("::", 2)) {
      rest.insert(rest.end(), term.children.begin() + 1, term.children.end());
    } else if (term.Is(":-", 2) || term.Is("pi", 1)) {
      rest.push_back(term.children[1]);
    } else if (term.Is("=>", 2) || term.Is("==>", 2)) {
      rest.push_back(term.children[2]);
    } else if (!term.children.empty()) {
      rest.push_back(term.children[0]);
    } else if (term.kind == Expression::Kind::kName && term.text != "[]" &&
               term.text != kRuleName && term.text != kCliqueName) {
      heads.push_back(term.text);
    }
  }
  return heads;
}

bool Opens(Kind kind) {
  return kind == Kind::kNamespace || kind == Kind::kBlock || kind == Kind::kFile;
}

void SetInteger(Node& node, std::string_view text, SymbolTable& symbols) {
  int64_t value = 0;
  node.is_big = std::from_chars(text.begin(), text.end(), value).ec != std::errc();
  if (node.is_big) {
    const std::string sign = text.starts_with('-') ? "-" : "";
    node.string = symbols.String(sign + std::string(text.substr(text.find_first_not_of("-0"))));
  } else {
    node.integer = value;
  }
}

}  // namespace

Resolver::Resolver(Pool& pool, Signature& signature, const Macros& macros)
    : maker_(pool), signature_(signature), scopes_({{.macros = macros}}) {}

std::string_view Resolver::Prefixed(const Scope& scope, std::string_view name) {
  return maker_.pool().Text(std::string(scope.opener->name).append(".").append(name));
}

void Resolver::Define(std::string_view name, Sort sort) {
  for (auto scope = scopes_.rbegin(); scope != scopes_.rend(); ++scope) {
    if (scope->shortened.contains(name)) return;
    if (scope->definitions == nullptr) continue;
    if (!(scope->definitions->*sort).insert(name).second) return;
    name = Prefixed(*scope, name);
  }
}

void Resolver::CollectDefinitions(std::span<const Declaration> declarations) {
  size_t open_namespaces = 0;
  for (const Declaration& declaration : declarations) {
    signature_.types().limits().Poll();
    if (Opens(declaration.kind)) {
      Scope& scope = scopes_.emplace_back(Scope{&declaration});
      if (declaration.kind != Kind::kNamespace) continue;
      scope.definitions = &namespaces_.emplace_back();
      ++open_namespaces;
    } else if (declaration.kind == Kind::kEnd) {
      if (scopes_.back().definitions != nullptr) --open_namespaces;
      scopes_.pop_back();
    } else if (open_namespaces == 0) {
      continue;
    } else if (declaration.kind == Kind::kShorten) {
      scopes_.back().shortened[declaration.name] = declaration.target;
    } else if (declaration.kind == Kind::kClause) {
      for (const auto head : HeadsOf(*declaration.term)) Define(head, &Definitions::constants);
    } else if (declaration.kind != Kind::kMacro) {
      Define(declaration.name,
             declaration.kind == Kind::kConstant ? &Definitions::constants : &Definitions::types);
    }
  }
}

std::string_view Resolver::FullName(std::string_view name, Sort sort) {
  for (auto scope = scopes_.rbegin(); scope != scopes_.rend(); ++scope) {
    if (!scope->shortened.empty()) {
      const auto found = scope->shortened.find(name);
      if (found != scope->shortened.end()) name = found->second;
    }
    if (scope->definitions != nullptr && (scope->definitions->*sort).contains(name)) {
      name = Prefixed(*scope, name);
    }
  }
  return name;
}

ResolvedProgram Resolver::ResolveProgram(std::span<const Declaration> declarations) {
  CollectDefinitions(declarations);
  ResolvedProgram program;
  for (const Declaration& declaration : declarations) Resolve(declaration, program);
  return program;
}

void Resolver::Resolve(const Declaration& declaration, ResolvedProgram& program) {
  const auto declare = [&](std::vector<Declaration>& list, Sort sort) {
    Declaration& resolved = list.emplace_back(declaration);
    resolved.name = FullName(declaration.name, sort);
    resolved.type = Resolve(declaration.type);
    const std::span aggregates = maker_.pool().Copy(declaration.attributes.aggregates);
    for (WrittenAggregate& each : aggregates) each.join = FullName(each.join, sort);
    resolved.attributes.aggregates = aggregates;
  };
  switch (declaration.kind) {
    case Kind::kClause:
      for (const std::string_view head : HeadsOf(*declaration.term)) {
        signature_.Lookup(FullName(head, &Definitions::constants)).has_clauses = true;
      }
      program.clauses.push_back({&declaration, ResolveFormula(*declaration.term)});
      return;
    case Kind::kConstant:
      return declare(program.constants, &Definitions::constants);
    case Kind::kKind:
    case Kind::kAbbreviation:
      return declare(program.types, &Definitions::types);
    case Kind::kMacro:
      return DefineMacro(declaration);
    case Kind::kShorten:
      scopes_.back().shortened[declaration.name] = declaration.target;
      return;
    case Kind::kNamespace:
      scopes_.push_back({&declaration, &namespaces_[namespaces_entered_++]});
      return;
    case Kind::kBlock:
    case Kind::kFile:
      scopes_.push_back({&declaration});
      return;
    case Kind::kEnd:
      return scopes_.pop_back();
    case Kind::kDirective:
      HOLT_UNREACHABLE();
    case Kind::kAccumulate:
      Reject(ErrorCode::kSyntax, declaration.at, "this file was not read");
  }
}

// A macro outlives its file, but not its block.
Resolver::Scope& Resolver::MacroScope() {
  auto scope = scopes_.rbegin();
  while (scope->opener != nullptr && scope->opener->kind == Kind::kFile) ++scope;
  return *scope;
}

void Resolver::DefineMacro(const Declaration& declaration) {
  Pool& pool = maker_.pool();
  Macro macro = {declaration.at, pool.Array<Variable*>(declaration.parameters.size())};
  variables_.clear();
  for (size_t i = 0; i < macro.parameters.size(); ++i) {
    const std::string_view name = declaration.parameters[i];
    macro.parameters[i] = variables_[name] = pool.New(Variable{.name = name});
  }
  macro.body = Resolve(*declaration.term);
  const Macro*& defined = MacroScope().macros[declaration.name];
  if (defined != nullptr && defined->at.file == declaration.at.file) {
    throw Error({ErrorCode::kSyntax,
                 declaration.at.place(),
                 "the macro " + Quoted(declaration.name) + " is defined twice",
                 {{defined->at.place(), "the first definition is here"}}});
  }
  defined = pool.New(macro);
  Log({.at = declaration.at, .written = declaration.name, .macro = defined});
}

const Macro& Resolver::FindMacro(const Expression& name) {
  for (auto scope = scopes_.rbegin(); scope != scopes_.rend(); ++scope) {
    const auto found = scope->macros.find(name.text);
    if (found != scope->macros.end()) return *found->second;
  }
  NearestName nearest(name.text);
  for (const Scope& scope : scopes_) {
    for (const auto& [known, macro] : scope.macros) nearest.Offer(known);
  }
  Reject(ErrorCode::kSyntax, name.at,
         "no macro " + Quoted(name.text) + " is defined before this" + nearest.Hint());
}

const TypeExpression* Resolver::Resolve(const TypeExpression* type) {
  if (type == nullptr) return nullptr;
  if (StackIsLow()) return OnFreshStack([&] { return Resolve(type); });
  TypeExpression* resolved = maker_.pool().New(*type);
  if (type->kind == TypeExpression::Kind::kName) {
    resolved->name = FullName(type->name, &Definitions::types);
    Log({.at = type->at, .written = type->name, .is_whole = false, .type = resolved->name});
  }
  const std::span<const TypeExpression*> children = maker_.pool().Copy(type->children);
  for (const TypeExpression*& child : children) child = Resolve(child);
  resolved->children = children;
  return resolved;
}

Node* Resolver::ResolveFormula(const Expression& formula) {
  variables_.clear();
  return Resolve(formula);
}

Node* Resolver::Resolve(const Expression& term) {
  if (StackIsLow()) return OnFreshStack([&] { return Resolve(term); });
  signature_.types().limits().Poll();
  if (term.kind != Expression::Kind::kApply) return ResolveHead(term, {}, term.at);
  const std::span<Node*> arguments = maker_.pool().Array<Node*>(term.children.size() - 1);
  for (size_t i = 0; i < arguments.size(); ++i) arguments[i] = Resolve(*term.children[i + 1]);
  return ResolveHead(*term.children[0], arguments, term.at);
}

Node* Resolver::ResolveHead(const Expression& head, std::span<Node*> arguments, Location at) {
  const auto applied = [&](Node* node) {
    node->arguments = arguments;
    return node;
  };
  Node* node = nullptr;
  switch (head.kind) {
    case Expression::Kind::kWildcard:
      return applied(maker_.Use(maker_.pool().New(Variable{.wildcard = !head.resolved}), at));
    case Expression::Kind::kVariable: {
      Variable*& variable = variables_[head.text];
      if (variable == nullptr) variable = maker_.pool().New(Variable{.name = head.text});
      Log({.at = head.at, .written = head.text, .variable = variable});
      return applied(maker_.Use(variable, at));
    }
    case Expression::Kind::kName:
      if (const auto found = variables_.find(head.text);
          !head.resolved && found != variables_.end() && found->second != nullptr) {
        Log({.at = head.at, .written = head.text, .variable = found->second});
        return applied(maker_.Use(found->second, at));
      }
      if (!head.resolved && head.text.starts_with('@')) {
        const Macro& macro = FindMacro(head);
        Log({.at = head.at, .written = head.text, .macro = &macro});
        return Expand(macro, arguments, at, maker_, signature_.types());
      }
      node = maker_.Make(Node::Kind::kName, at);
      node->name = &signature_.Lookup(FullName(head.text, &Definitions::constants));
      Log({.at = head.at, .written = head.text, .constant = node->name, .node = node});
      return applied(node);
    case Expression::Kind::kInteger:
      node = maker_.Make(Node::Kind::kInteger, head.at);
      SetInteger(*node, head.text, signature_.symbols());
      break;
    case Expression::Kind::kFloat:
      node = maker_.Make(Node::Kind::kFloat, head.at);
      node->real = head.real;
      break;
    case Expression::Kind::kString:
      node = maker_.Make(Node::Kind::kString, head.at);
      node->string = signature_.symbols().String(head.text);
      break;
    case Expression::Kind::kApply:
      node = Resolve(head);
      break;
    case Expression::Kind::kLambda:
      node = ResolveLambda(head);
      break;
    case Expression::Kind::kCast:
      node = maker_.Make(Node::Kind::kCast, head.at, {Resolve(*head.children[0])});
      node->annotation = Resolve(head.type);
      break;
    case Expression::Kind::kSpill:
      node = maker_.Make(Node::Kind::kSpill, head.at, {Resolve(*head.children[0])});
      break;
  }
  return maker_.Apply(node, arguments, at);
}

Node* Resolver::ResolveLambda(const Expression& lambda) {
  Variable* binder =
      maker_.pool().New(Variable{.name = lambda.text, .annotation = Resolve(lambda.type)});
  Log({.at = lambda.at, .written = lambda.text, .is_whole = false, .variable = binder});
  Variable* shadowed = std::exchange(variables_[lambda.text], binder);
  Node* body = Resolve(*lambda.children[0]);
  variables_[lambda.text] = shadowed;
  return maker_.Lambda(binder, body, lambda.at, signature_.types());
}

}  // namespace holt::lprolog
