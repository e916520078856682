#include "grammar/guide/skeleton.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "support/stack.h"

namespace holt::grammar {
namespace {

using Capture = Production::Capture;

// Whether `test` holds of the item or of any part of it.
bool HasItem(const Item& root, absl::FunctionRef<bool(const Item&)> test) {
  for (std::vector<const Item*> pending = {&root}; !pending.empty();) {
    const Item& item = *pending.back();
    pending.pop_back();
    if (test(item)) return true;
    pending.insert(pending.end(), item.parts.begin(), item.parts.end());
  }
  return false;
}

bool IsPure(const Item& item) {
  using Kind = Item::Kind;
  return item.kind == Kind::kSequence || item.kind == Kind::kToken || item.kind == Kind::kCall ||
         item.kind == Kind::kForbid || item.kind == Kind::kPrecedence ||
         item.kind == Kind::kPlace || (item.kind == Kind::kChoice && item.reads);
}

bool CanBeGuided(const Grammar& grammar, const Rule& rule) {
  if (rule.assumed || grammar.has_grafts || HidesGoals(*rule.source->children[1]) ||
      grammar.nonterminals[rule.nonterminal].name == Nonterminal::kDispatcher) {
    return false;
  }
  return !HasItem(*rule.body, [](const Item& item) {
    const auto hides = [](const Expression* argument) { return HidesGoals(*argument); };
    return item.may_cut() || std::ranges::any_of(item.arguments, hides) ||
           (item.kind == Item::Kind::kAssume && hides(item.source->children[1]));
  });
}

bool IsTransparent(const Rule& rule, const Production& production) {
  if (production.captures.size() != 1 ||
      production.captures[0].kind != Capture::Kind::kDerivation ||
      HasItem(*rule.body, [](const Item& item) { return !IsPure(item); })) {
    return false;
  }
  const Item& call = *production.captures[0].item;
  absl::flat_hash_set<std::string_view> names;
  return call.kind == Item::Kind::kCall &&
         std::ranges::equal(
             rule.arguments, call.arguments, [&](const Expression* own, const Expression* given) {
               return own->kind == Expression::Kind::kVariable && given->kind == own->kind &&
                      given->text == own->text && names.insert(own->text).second;
             });
}

}  // namespace

std::string ConstructorName(ProductionId production) {
  return absl::StrCat("production ", Number(production));
}

Skeleton::Skeleton(const Grammar& grammar)
    : token_count_(static_cast<uint32_t>(grammar.lexicon.kind_count())) {
  alternatives_.resize(token_count_ + grammar.nonterminals.size());
  is_pure_ = std::ranges::all_of(grammar.items, IsPure);
  for (RuleId id{}; grammar.rules.contains(id); id = After(id)) {
    const Rule& rule = grammar.rules[id];
    if (!CanBeGuided(grammar, rule)) {
      unguided_.insert(SymbolOf(rule.nonterminal));
      continue;
    }
    Production& production = productions_[Add(*rule.body, SymbolOf(rule.nonterminal), id, nullptr)];
    if (HasItem(*rule.body, [](const Item& item) { return item.kind == Item::Kind::kPlace; })) {
      production.captures.push_back({Capture::Kind::kPosition, 0, nullptr});
    }
    production.op = rule.op;
    production.is_transparent = IsTransparent(rule, production);
  }
}

ProductionId Skeleton::Add(const Item& whole, SymbolId head, RuleId rule, const Item* choice) {
  if (StackIsLow()) return OnFreshStack([&] { return Add(whole, head, rule, choice); });
  Production production = {.head = head, .rule = rule, .choice = choice};
  for (const Item* item : Flatten(whole)) {
    const auto offset = static_cast<uint32_t>(production.body.size());
    if (item->kind == Item::Kind::kToken) {
      production.body.push_back(SymbolId{Number(item->token)});
      if (!item->arguments.empty())
        production.captures.push_back({Capture::Kind::kValue, offset, item});
    } else if (item->reads) {
      const bool is_call = item->kind == Item::Kind::kCall;
      production.body.push_back(is_call ? SymbolOf(item->nonterminal) : alternatives_.next_id());
      production.captures.push_back({Capture::Kind::kDerivation, offset, item});
      if (!is_call) alternatives_.emplace_back();
      for (const Item* branch : item->parts) Add(*branch, production.body.back(), rule, item);
    } else if (item->kind == Item::Kind::kForbid) {
      production.guards.push_back({offset, item});
    } else if (item->kind != Item::Kind::kGoal && item->kind != Item::Kind::kPrecedence) {
      production.captures.push_back({Capture::Kind::kPosition, offset, item});
    }
  }
  const ProductionId id = productions_.next_id();
  productions_.push_back(std::move(production));
  alternatives_[head].push_back(id);
  by_item_[&whole] = id;
  return id;
}

std::optional<ProductionId> Skeleton::Find(const Item& item) const {
  const auto entry = by_item_.find(&item);
  return entry == by_item_.end() ? std::nullopt : std::optional(entry->second);
}

bool Skeleton::CanGuide(NonterminalId start) const {
  absl::flat_hash_set<SymbolId> reached = {SymbolOf(start)};
  for (std::vector pending = {SymbolOf(start)}; !pending.empty();) {
    const SymbolId symbol = pending.back();
    pending.pop_back();
    if (unguided_.contains(symbol) || (!IsToken(symbol) && alternatives_[symbol].empty()))
      return false;
    for (const ProductionId id : alternatives_[symbol]) {
      for (const SymbolId part : productions_[id].body) {
        if (reached.insert(part).second) pending.push_back(part);
      }
    }
  }
  return true;
}

}  // namespace holt::grammar
