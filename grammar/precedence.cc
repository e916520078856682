#include "grammar/precedence.h"

#include <map>
#include <optional>
#include <utility>

#include "support/stack.h"

namespace holt::grammar {
namespace {

using lprolog::Quoted;
using lprolog::Reject;

class OperatorFinder {
 public:
  explicit OperatorFinder(Expressions directives) : directives_(directives) {
    for (Precedence precedence = 0; precedence < directives.size(); ++precedence) {
      for (const Expression* word : ArgumentsOf(*directives[precedence])) {
        if (!declared_.emplace(KeyOf(*word), Declared{precedence}).second) {
          Reject(ErrorCode::kSyntax, word->at, Quoted(word->text) + " has a precedence already");
        }
      }
    }
  }

  Operator Of(const Rule& rule) {
    std::vector<const Item*> items = Flatten(*rule.body);
    const auto named = std::ranges::find(items, Item::Kind::kPrecedence, &Item::kind);
    const Item* const given = named == items.end() ? nullptr : *named;
    std::erase_if(items, [](const Item* item) { return !item->reads; });
    const auto own = [&](const Item* item) {
      const bool is_own = item->kind == Item::Kind::kCall && item->nonterminal == rule.nonterminal;
      return is_own ? item : nullptr;
    };
    if (items.size() < 2 || (own(items.front()) == nullptr && own(items.back()) == nullptr)) {
      return {};
    }

    Precedence precedence = LastPrecedence(*rule.body);
    if (given != nullptr) {
      const Expression& word = *given->arguments[0];
      precedence = Use(word);
      if (precedence == kClosed) {
        Reject(ErrorCode::kSyntax, word.at,
               "expected a literal or a name that :left, :right or :nonassoc declares");
      }
      obeyed_.insert(given);
    }
    if (precedence == kClosed) return {};
    const auto least = [&](std::string_view side) {
      return HeadOf(*directives_[precedence]).text == side ? precedence : precedence + 1;
    };
    return {precedence, {own(items.front()), least("left")}, {own(items.back()), least("right")}};
  }

  void CheckAllUsed(const Grammar& grammar) const {
    for (const Item& item : grammar.items) {
      if (item.kind != Item::Kind::kPrecedence || obeyed_.contains(&item)) continue;
      Reject(ErrorCode::kSyntax, item.source->at,
             "a rule has one precedence, outside any choice, and only if it begins or ends with "
             "its own nonterminal");
    }
    for (const Expression* directive : directives_) {
      for (const Expression* word : ArgumentsOf(*directive)) {
        if (declared_.at(KeyOf(*word)).used) continue;
        Reject(ErrorCode::kSyntax, word->at,
               Quoted(word->text) +
                   " is in no rule that begins or ends with its own nonterminal, "
                   "so its precedence would have no effect");
      }
    }
  }

 private:
  using Key = std::pair<Expression::Kind, std::string_view>;
  struct Declared {
    Precedence precedence;
    bool used = false;
  };
  static Key KeyOf(const Expression& word) { return {word.kind, word.text}; }

  Precedence Use(const Expression& word) {
    const auto entry = declared_.find(KeyOf(word));
    if (entry == declared_.end()) return kClosed;
    entry->second.used = true;
    return entry->second.precedence;
  }

  // That of the last declared item that it reads.
  Precedence LastPrecedence(const Item& item) {
    if (StackIsLow()) return OnFreshStack([&] { return LastPrecedence(item); });
    if (!item.reads) return kClosed;
    if (item.parts.empty()) return Use(HeadOf(*item.source));
    Precedence last = kClosed;
    for (const Item* part : item.parts) {
      const Precedence precedence = LastPrecedence(*part);
      if (precedence == kClosed) continue;
      if (item.kind == Item::Kind::kChoice && last != kClosed && precedence != last) {
        Reject(ErrorCode::kSyntax, part->source->at,
               "the operators of this choice differ in precedence, so they need separate rules");
      }
      last = precedence;
    }
    return last;
  }

  const Expressions directives_;
  std::map<Key, Declared> declared_;
  absl::flat_hash_set<const Item*> obeyed_;  // Of the kPrecedence items.
};

}  // namespace

bool DeclaresOperators(const Expression& directive) {
  const std::string_view word = HeadOf(directive).text;
  return word == "left" || word == "right" || word == "nonassoc";
}

void FindOperators(Grammar& grammar, Expressions directives) {
  OperatorFinder finder(directives);
  for (Rule& rule : grammar.rules) rule.op = finder.Of(rule);
  finder.CheckAllUsed(grammar);
}

}  // namespace holt::grammar
