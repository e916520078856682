// Gives every name its meaning: binders, macros, `shorten` and namespaces. A namespace prefixes the
// names that it defines, by a declaration or a clause, wherever they occur inside it.
#pragma once

#include <deque>
#include <span>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "lprolog/syntax/macro.h"
#include "lprolog/syntax/node.h"
#include "lprolog/syntax/syntax.h"
#include "lprolog/types/signature.h"

namespace holt::lprolog {

struct ResolvedClause {
  const Declaration* declaration = nullptr;
  Node* formula = nullptr;
};

// Names are in full.
struct ResolvedProgram {
  std::vector<Declaration> types;
  std::vector<Declaration> constants;
  std::vector<ResolvedClause> clauses;
};

using Macros = absl::flat_hash_map<std::string_view, const Macro*>;

// What a name in the text was taken to mean. One of `variable`, `macro`, `type` and `constant` is
// set.
struct Occurrence {
  Location at;  // It starts with the name, perhaps after parentheses.
  std::string_view written;
  bool is_whole = true;  // Or else `at` goes on to the name's arguments or scope.
  const Variable* variable = nullptr;
  const Macro* macro = nullptr;
  std::string_view type;  // A full name.
  const Name* constant = nullptr;
  const Node* node = nullptr;  // With `constant`: where the type checker will note its choice.
};

// Makes one pass over one program or query. Every method throws Error(kSyntax).
class Resolver {
 public:
  // `macros` are those of earlier loads.
  Resolver(Pool& pool, Signature& signature, const Macros& macros);

  // From now on, appends to `log` each name that a term or a type has.
  void set_log(std::vector<Occurrence>* log) { log_ = log; }
  ResolvedProgram ResolveProgram(std::span<const Declaration> declarations);
  // A clause or a query, with variables of its own.
  Node* ResolveFormula(const Expression& formula);
  // The macros defined outside any block, for later loads and queries.
  const Macros& macros() const { return scopes_.front().macros; }

 private:
  using NameSet = absl::flat_hash_set<std::string_view>;
  struct Definitions {
    NameSet constants;
    NameSet types;
  };
  struct Scope {
    const Declaration* opener = nullptr;
    Definitions* definitions = nullptr;  // Of a namespace.
    absl::flat_hash_map<std::string_view, std::string_view> shortened;
    Macros macros;
  };
  using Sort = NameSet Definitions::*;

  void CollectDefinitions(std::span<const Declaration> declarations);
  void Define(std::string_view name, Sort sort);
  std::string_view Prefixed(const Scope& scope, std::string_view name);
  std::string_view FullName(std::string_view name, Sort sort);

  void Resolve(const Declaration& declaration, ResolvedProgram& program);
  void DefineMacro(const Declaration& declaration);
  Scope& MacroScope();
  const Macro& FindMacro(const Expression& name);
  const TypeExpression* Resolve(const TypeExpression* type);
  Node* Resolve(const Expression& term);
  Node* ResolveHead(const Expression& head, std::span<Node*> arguments, Location at);
  Node* ResolveLambda(const Expression& lambda);

  void Log(const Occurrence& occurrence) {
    if (log_ != nullptr) log_->push_back(occurrence);
  }

  NodeMaker maker_;
  Signature& signature_;
  std::vector<Scope> scopes_;
  std::deque<Definitions> namespaces_;  // In the order they open.
  size_t namespaces_entered_ = 0;
  // What each name means in the current formula; null if it is no variable.
  absl::flat_hash_map<std::string_view, Variable*> variables_;
  std::vector<Occurrence>* log_ = nullptr;
};

}  // namespace holt::lprolog
