#include "grammar/lookahead.h"

#include "support/stack.h"

namespace holt::grammar {
namespace {

// Gathers the tokens that one item is sure to read alone.
class SingleTokens {
 public:
  SingleTokens(const Grammar& grammar, Limits& limits) : grammar_(grammar), limits_(limits) {}

  // Returns whether the item reads nothing else. With `unbound`, no variable has a value yet.
  bool Add(const Item& item, bool unbound) {
    if (StackIsLow()) return OnFreshStack([&] { return Add(item, unbound); });
    limits_.Poll();
    bool all = true;
    switch (item.kind) {
      case Item::Kind::kToken:
        if (!TakesAnything(item, unbound)) return false;
        kinds_.push_back(item.token);
        return true;
      case Item::Kind::kChoice:
        for (const Item* part : item.parts) all = Add(*part, unbound) && all;
        return all;
      case Item::Kind::kCall:
        return TakesAnything(item, unbound) && AddRules(item.nonterminal);
      default:
        return false;
    }
  }

  std::vector<TokenKind> Sorted() && {
    std::ranges::sort(kinds_);
    kinds_.erase(std::unique(kinds_.begin(), kinds_.end()), kinds_.end());
    return std::move(kinds_);
  }

 private:
  static bool TakesAnything(const Item& item, bool unbound) {
    absl::flat_hash_set<std::string_view> variables;
    return std::ranges::all_of(item.arguments, [&](const Expression* argument) {
      return argument->kind == Expression::Kind::kWildcard ||
             (unbound && argument->kind == Expression::Kind::kVariable &&
              variables.insert(argument->text).second);
    });
  }

  bool AddRules(NonterminalId id) {
    const Nonterminal& nonterminal = grammar_.nonterminals[id];
    if (grammar_.has_grafts || nonterminal.name == Nonterminal::kDispatcher) return false;
    if (!visited_.insert(id).second) return true;
    bool all = true;
    for (const RuleId number : nonterminal.rules) {
      const Rule& rule = grammar_.rules[number];
      // Such a rule may cut off those after it.
      if (rule.assumed || std::ranges::any_of(Flatten(*rule.body), &Item::may_cut)) return false;
    }
    for (const RuleId number : nonterminal.rules) {
      const Rule& rule = grammar_.rules[number];
      all = !HidesGoals(*rule.source->children[1]) && Add(*rule.body, true) && all;
    }
    return all;
  }

  const Grammar& grammar_;
  Limits& limits_;
  std::vector<TokenKind> kinds_;
  absl::flat_hash_set<NonterminalId> visited_;
};

}  // namespace

void FindForbiddenTokens(Grammar& grammar, Limits& limits) {
  for (Item& item : grammar.items) {
    if (item.kind != Item::Kind::kNot) continue;
    SingleTokens tokens(grammar, limits);
    if (tokens.Add(*item.parts[0], false)) {
      item.kind = Item::Kind::kForbid;
      item.parts.clear();
    }
    item.forbidden = std::move(tokens).Sorted();
  }
}

}  // namespace holt::grammar
