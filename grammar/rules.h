// The rules of a grammar, with each part of a body told apart: token, nonterminal or goal.
#pragma once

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
enum class ItemId : uint32_t {};

struct Item {
  enum class Kind : uint8_t {
    kSequence,
    kChoice,
    kNot,
    kToken,  // A class has its value as its one argument.
    kCall,
    kGoal,
    kCut,  // A goal that may cut the rule.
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
};

struct Rule {
  const Expression* source = nullptr;
  NonterminalId nonterminal{};
  Expressions arguments;
  const Item* body = nullptr;
  bool assumed = false;  // It stands to the left of `=>` in another rule.
};

struct Nonterminal {
  // A variable in the place of an item calls the nonterminal of this name, with one argument. It
  // has a rule for each nonterminal and token that the grammar passes as an argument.
  static constexpr std::string_view kDispatcher = "variable item";

  std::string_view name;
  size_t arity = 0;
  lprolog::Location at;
};

struct Grammar {
  IdVector<NonterminalId, Nonterminal> nonterminals;  // In the order of their first rules.
  std::vector<Rule> rules;
  absl::flat_hash_map<const Expression*, size_t> rule_numbers;  // By source.
  IdVector<ItemId, Item, std::deque<Item>> items;               // Each after its parts.
  Lexicon lexicon;
  absl::flat_hash_set<NameAndArity> dispatched;  // What the dispatcher knows, besides literals.
};

// Throws Error if a rule is malformed or uses a name that nothing defines.
Grammar ReadRules(std::span<const lprolog::Declaration> declarations, lprolog::Language& language,
                  Limits& limits);

}  // namespace holt::grammar
