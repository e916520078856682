// The rules of a grammar, with each part of a body told apart: token, nonterminal or goal.
#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "grammar/syntax.h"
#include "grammar/tokens.h"
#include "lprolog/frontend.h"
#include "support/ids.h"
#include "support/limits.h"

namespace holt::grammar {

using NameAndArity = std::pair<std::string_view, size_t>;

enum class NonterminalId : uint32_t {};
enum class RuleId : uint32_t {};
enum class ItemId : uint32_t {};

// How tightly an operator binds: the number of its declaration, from 0.
using Precedence = uint32_t;
// That of whatever is not an operator, or is closed on the side in question.
inline constexpr Precedence kClosed = UINT32_MAX;

struct Item {
  enum class Kind : uint8_t {
    kSequence,
    kChoice,
    kNot,     // See lookahead.h for this and the next.
    kForbid,  // A `not` that only the next token decides. It has no parts.
    kToken,   // A class has its value as its one argument.
    kCall,
    kGoal,
    kCut,          // A goal that cuts the rule, or the branch of a choice, if it succeeds.
    kUnknownGoal,  // A variable or a macro, which may or may not.
    kPlace,
    kPrecedence,  // It does nothing but name the rule's operator.
    kPi,
    kSigma,
    kAssume,
  };
  Kind kind = Kind::kSequence;
  ItemId id{};
  const Expression* source = nullptr;
  std::vector<const Item*> parts;
  TokenKind token = TokenKind::kEnd;
  NonterminalId nonterminal{};
  Expressions arguments;
  std::vector<TokenKind> forbidden;  // Of kNot and kForbid, in order.
  bool reads = false;                // Whether it may move past a token.

  bool may_cut() const { return kind == Kind::kCut || kind == Kind::kUnknownGoal; }
  // Whether it is read by reading each of its parts in turn.
  bool is_series() const {
    return kind == Kind::kSequence || kind == Kind::kPi || kind == Kind::kSigma ||
           kind == Kind::kAssume;
  }
};

// What a rule with a declared operator asks of its operands; see precedence.h.
struct Operator {
  struct Operand {
    const Item* call = nullptr;  // Null if the rule is closed on this side.
    Precedence least = 0;        // For the operand's spine that faces the operator.
  };
  Precedence precedence = kClosed;
  Operand left;
  Operand right;
};

struct Rule {
  const Expression* source = nullptr;
  NonterminalId nonterminal{};
  Expressions arguments;
  const Item* body = nullptr;
  bool assumed = false;  // It stands to the left of `=>` in another rule.
  Operator op;
};

struct Nonterminal {
  // The item `P X Y` calls the nonterminal of this name with the arguments P, X and Y. It has a
  // rule for each nonterminal and token that the grammar passes as an argument.
  static constexpr std::string_view kDispatcher = "variable item";

  std::string_view name;
  size_t arity = 0;
  lprolog::Location at;
  std::vector<RuleId> rules;
  Symbol label = Symbol::kNone;  // Shows its name. The Parser sets it.
};

struct Grammar {
  IdVector<NonterminalId, Nonterminal> nonterminals;  // In the order of their first rules.
  IdVector<RuleId, Rule> rules;
  absl::flat_hash_map<const Expression*, RuleId> rule_ids;  // By source.
  IdVector<ItemId, Item, std::deque<Item>> items;           // Each after its parts.
  Lexicon lexicon;
  ExpressionList token_directives;               // `:token` and `:skip`.
  absl::flat_hash_set<NameAndArity> dispatched;  // What the dispatchers know, besides literals.
  // Whether a clause is grafted, which may remove a rule that is listed here.
  bool has_grafts = false;

  bool has_cut() const { return std::ranges::any_of(items, &Item::may_cut); }
};

// The items that reading `item` reads one after another, none of them a series.
std::vector<const Item*> Flatten(const Item& item);

// Throws Error if a rule is malformed or uses a name that nothing defines.
Grammar ReadRules(std::span<const lprolog::Declaration> declarations, lprolog::Language& language,
                  Limits& limits);

}  // namespace holt::grammar
