// Turns rules into λProlog clauses over positions in the list of tokens.
//
//   expr (add A B) --> expr A, "+", term B.
//
// becomes, with the built-ins of builtins.h, and a little shortened,
//
//   Table expr Mode X I J Node :- Open Mode I Next X Y, Rules expr Next Mode Y I J Children,
//                                 Pack Mode I J Children Node X Y.
//   Rules expr _ Mode (add A B) I L (children 0 N0 N1) :-
//     Enter 7 Mode I M0, Table expr M0 T0 I J N0, Leave 7 M0 N0 T0 A,
//     Token Mode "+" J K,
//     Enter 9 Mode K M1, Table term M1 T1 K L N1, Leave 9 M1 N1 T1 B.
//
// `Next` is the kind of the next token, so the engine's index selects the rules that begin with a
// literal. Each nonterminal also has a *shape*, which reads what it would if it had no arguments
// and every goal succeeded.
#pragma once

#include <optional>
#include <string>

#include "grammar/flow.h"
#include "grammar/modes.h"
#include "grammar/rules.h"
#include "lprolog/syntax/pool.h"

namespace holt::grammar {

enum class Target { kRules, kShape };

// That of the tabled predicate. It holds a space, as do the names in builtin_names.h.
std::string TableName(const Nonterminal& nonterminal, Target target);
const Expression* TableClause(const Nonterminal& nonterminal, Target target, lprolog::Pool& pool);

// Builds the clause for one rule.
class ClauseBuilder {
 public:
  // The mode is an argument of the clause, unless one is given.
  ClauseBuilder(const Grammar& grammar, const Flow& flow, RuleId rule, Target target,
                lprolog::Pool& pool, std::optional<ModeId> mode = std::nullopt);

  const Expression* Clause();

  // The rest is for a clause of another kind, which has parts of this one.

  const Builder& build() const { return build_; }
  const Expression* NewVariable();
  // The variable for the position at which the rule starts.
  const Expression* start() const { return start_; }
  // Appends the goals that read `item` from the position `from`, and returns where they stop.
  const Expression* Emit(const Item& item, const Expression* from, ExpressionList& goals);
  // For `pi`, `sigma` and `=>`. `inner` are the goals of its part.
  void EmitScope(const Item& item, const ExpressionList& inner, ExpressionList& goals);

 private:
  const Expression* EmitChoice(const Item& item, const Expression* from, ExpressionList& goals);
  const Expression* EmitToken(const Item& item, const Expression* from, ExpressionList& goals);
  const Expression* EmitCall(const Item& item, const Expression* from, ExpressionList& goals);
  const Expression* EmitNot(const Item& item, const Expression* from, ExpressionList& goals);
  void EmitPlace(const Item& item, const Expression* to, ExpressionList& goals);
  // `clauses`, with any rules among them translated.
  const Expression* Assumed(const Expression& clauses);
  // The kind of the literal that the rule begins with, or a variable.
  const Expression* FirstToken();
  // A mode with the role of the current item.
  const Expression* ReadingMode() const;

  const Grammar& grammar_;
  const Flow& flow_;
  const RuleId id_;
  const Rule& rule_;
  const Target target_;
  lprolog::Pool& pool_;
  const Builder build_;
  ExpressionList variables_;  // Those that the translation adds.
  const Expression* const mode_;
  const Expression* const start_;
  ExpressionList children_;  // For each call, its node in the forest.
  bool in_lookahead_ = false;
};

}  // namespace holt::grammar
