#include "grammar/follow.h"

#include <numeric>

namespace holt::grammar {
namespace {

// Items and nonterminals are numbered together, the items first.
size_t Number(const Grammar& grammar, uint32_t nonterminal) {
  return grammar.items.size() + nonterminal;
}

// Which items and nonterminals may succeed without reading a token.
std::vector<bool> MayBeEmpty(const Grammar& grammar) {
  const size_t count = Number(grammar, grammar.nonterminals.size());
  std::vector<std::vector<size_t>> users(count);
  std::vector<int64_t> missing(count, 1);  // How many more of its parts must turn out empty.
  for (const Rule& rule : grammar.rules) {
    users[rule.body->number].push_back(Number(grammar, rule.nonterminal));
  }
  std::vector<size_t> found;
  for (const Item& item : grammar.items) {
    if (item.kind == Item::Kind::kToken) continue;
    if (item.kind == Item::Kind::kCall) {
      users[Number(grammar, item.nonterminal)].push_back(item.number);
    } else if (item.kind == Item::Kind::kNot || item.parts.empty()) {
      found.push_back(item.number);
    } else {
      for (const Item* part : item.parts) users[part->number].push_back(item.number);
      if (item.kind != Item::Kind::kChoice) missing[item.number] = std::ssize(item.parts);
    }
  }
  std::vector<bool> empty(count);
  while (!found.empty()) {
    const size_t next = found.back();
    found.pop_back();
    empty[next] = true;
    for (const size_t user : users[next]) {
      if (--missing[user] == 0) found.push_back(user);
    }
  }
  return empty;
}

// The least sets that satisfy a system of inclusions.
class Inclusions {
 public:
  explicit Inclusions(size_t count) : sets_(count), supersets_(count) {}

  TokenSet& operator[](size_t set) { return sets_[set]; }
  void Require(size_t subset, size_t superset) { supersets_[subset].push_back(superset); }

  void Solve(Limits& limits) {
    std::vector<size_t> changed(sets_.size());
    std::iota(changed.begin(), changed.end(), 0);
    while (!changed.empty()) {
      const size_t set = changed.back();
      changed.pop_back();
      for (const size_t superset : supersets_[set]) {
        limits.Poll();
        if (sets_[superset].Include(sets_[set])) changed.push_back(superset);
      }
    }
  }

 private:
  std::vector<TokenSet> sets_;
  std::vector<std::vector<size_t>> supersets_;
};

size_t First(size_t number) { return 2 * number; }
size_t Follow(size_t number) { return 2 * number + 1; }

// `part` is one way to read all of `whole`.
void RequireAlternative(Inclusions& sets, size_t part, size_t whole) {
  sets.Require(First(part), First(whole));
  sets.Require(Follow(whole), Follow(part));
}

void RequireSequence(Inclusions& sets, const Item& item, const std::vector<bool>& empty) {
  bool at_start = true;
  for (size_t i = 0; i < item.parts.size(); ++i) {
    const size_t part = item.parts[i]->number;
    if (at_start) sets.Require(First(part), First(item.number));
    at_start = at_start && empty[part];
    if (i + 1 == item.parts.size()) {
      sets.Require(Follow(item.number), Follow(part));
      break;
    }
    const size_t next = item.parts[i + 1]->number;
    sets.Require(First(next), Follow(part));
    if (empty[next]) sets.Require(Follow(next), Follow(part));
  }
}

}  // namespace

std::vector<TokenSet> FollowSets(const Grammar& grammar, uint32_t start, Limits& limits) {
  const std::vector<bool> empty = MayBeEmpty(grammar);
  Inclusions sets(2 * empty.size());
  sets[Follow(Number(grammar, start))].Add(TokenKind::kEnd);
  for (const Rule& rule : grammar.rules) {
    RequireAlternative(sets, rule.body->number, Number(grammar, rule.nonterminal));
  }
  for (const Item& item : grammar.items) {
    switch (item.kind) {
      case Item::Kind::kToken:
        sets[First(item.number)].Add(item.token);
        break;
      case Item::Kind::kCut:
        sets[First(item.number)].AddAll();
        break;
      case Item::Kind::kNot:
        sets[Follow(item.parts[0]->number)].AddAll();
        break;
      case Item::Kind::kCall:
        RequireAlternative(sets, Number(grammar, item.nonterminal), item.number);
        break;
      case Item::Kind::kChoice:
        for (const Item* part : item.parts) RequireAlternative(sets, part->number, item.number);
        break;
      default:
        RequireSequence(sets, item, empty);
    }
  }
  sets.Solve(limits);
  std::vector<TokenSet> result(grammar.nonterminals.size());
  for (uint32_t i = 0; i < result.size(); ++i) result[i] = sets[Follow(Number(grammar, i))];
  return result;
}

}  // namespace holt::grammar
