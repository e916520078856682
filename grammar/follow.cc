#include "grammar/follow.h"

#include <numeric>

namespace holt::grammar {
namespace {

// Items and nonterminals are the vertices of one graph, the items first.
size_t Vertex(const Item& item) { return Number(item.id); }
size_t Vertex(const Grammar& grammar, NonterminalId nonterminal) {
  return grammar.items.size() + Number(nonterminal);
}

// Which items and nonterminals may succeed without reading a token.
std::vector<bool> MayBeEmpty(const Grammar& grammar) {
  const size_t count = Vertex(grammar, grammar.nonterminals.next_id());
  std::vector<std::vector<size_t>> users(count);
  std::vector<int64_t> missing(count, 1);  // How many more of its parts must turn out empty.
  for (const Rule& rule : grammar.rules) {
    users[Vertex(*rule.body)].push_back(Vertex(grammar, rule.nonterminal));
  }
  std::vector<size_t> found;
  for (const Item& item : grammar.items) {
    if (item.kind == Item::Kind::kToken) continue;
    if (item.kind == Item::Kind::kCall) {
      users[Vertex(grammar, item.nonterminal)].push_back(Vertex(item));
    } else if (item.kind == Item::Kind::kNot || item.parts.empty()) {
      found.push_back(Vertex(item));
    } else {
      for (const Item* part : item.parts) users[Vertex(*part)].push_back(Vertex(item));
      if (item.kind != Item::Kind::kChoice) missing[Vertex(item)] = std::ssize(item.parts);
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

size_t First(size_t vertex) { return 2 * vertex; }
size_t Follow(size_t vertex) { return 2 * vertex + 1; }

// `part` is one way to read all of `whole`.
void RequireAlternative(Inclusions& sets, size_t part, size_t whole) {
  sets.Require(First(part), First(whole));
  sets.Require(Follow(whole), Follow(part));
}

void RequireSequence(Inclusions& sets, const Item& item, const std::vector<bool>& empty) {
  bool at_start = true;
  for (size_t i = 0; i < item.parts.size(); ++i) {
    const size_t part = Vertex(*item.parts[i]);
    if (at_start) sets.Require(First(part), First(Vertex(item)));
    at_start = at_start && empty[part];
    if (i + 1 == item.parts.size()) {
      sets.Require(Follow(Vertex(item)), Follow(part));
      break;
    }
    const size_t next = Vertex(*item.parts[i + 1]);
    sets.Require(First(next), Follow(part));
    if (empty[next]) sets.Require(Follow(next), Follow(part));
  }
}

Inclusions Solve(const Grammar& grammar, NonterminalId start, const std::vector<bool>& empty,
                 Limits& limits) {
  Inclusions sets(2 * empty.size());
  sets[Follow(Vertex(grammar, start))].Add(TokenKind::kEnd);
  for (const Rule& rule : grammar.rules) {
    RequireAlternative(sets, Vertex(*rule.body), Vertex(grammar, rule.nonterminal));
  }
  for (const Item& item : grammar.items) {
    switch (item.kind) {
      case Item::Kind::kToken:
        sets[First(Vertex(item))].Add(item.token);
        break;
      case Item::Kind::kCut:
      case Item::Kind::kUnknownGoal:
        sets[First(Vertex(item))].AddAll();
        break;
      case Item::Kind::kNot:
        sets[Follow(Vertex(*item.parts[0]))].AddAll();
        break;
      case Item::Kind::kCall:
        RequireAlternative(sets, Vertex(grammar, item.nonterminal), Vertex(item));
        break;
      case Item::Kind::kChoice:
        for (const Item* part : item.parts) RequireAlternative(sets, Vertex(*part), Vertex(item));
        break;
      default:
        RequireSequence(sets, item, empty);
    }
  }
  sets.Solve(limits);
  return sets;
}

// What may follow a nonterminal other than as an operand of its own. A cut after a right operand
// makes that count too.
IdVector<NonterminalId, TokenSet> OutsideOperators(const Grammar& grammar, Inclusions& sets) {
  std::vector<bool> is_operand(grammar.items.size());
  const bool has_cut = grammar.has_cut();
  for (const Rule& rule : grammar.rules) {
    if (rule.op.left.call != nullptr && !has_cut) is_operand[Vertex(*rule.op.left.call)] = true;
    if (rule.op.right.call != nullptr && !has_cut) is_operand[Vertex(*rule.op.right.call)] = true;
  }
  IdVector<NonterminalId, TokenSet> outside;
  outside.resize(grammar.nonterminals.size());
  for (const Item& item : grammar.items) {
    if (item.kind != Item::Kind::kCall || is_operand[Vertex(item)]) continue;
    outside[item.nonterminal].Include(sets[Follow(Vertex(item))]);
  }
  return outside;
}

// For each precedence of the right spine, up to the first that every operator admits on its left.
std::vector<TokenSet> FollowBySpine(const Grammar& grammar, const Nonterminal& nonterminal,
                                    const TokenSet& outside, Inclusions& sets) {
  std::vector<TokenSet> follow = {outside};
  for (const RuleId id : nonterminal.rules) {
    const Operator::Operand& left = grammar.rules[id].op.left;
    if (left.call == nullptr) continue;
    if (follow.size() <= left.least) follow.resize(left.least + 1);
    follow[left.least].Include(sets[Follow(Vertex(*left.call))]);
  }
  for (size_t i = 1; i < follow.size(); ++i) follow[i].Include(follow[i - 1]);
  return follow;
}

}  // namespace

NextTokens::NextTokens(const Grammar& grammar, NonterminalId start, Limits& limits) {
  const std::vector<bool> empty = MayBeEmpty(grammar);
  Inclusions sets = Solve(grammar, start, empty, limits);
  IdVector<NonterminalId, TokenSet> outside = OutsideOperators(grammar, sets);
  outside[start].Add(TokenKind::kEnd);
  for (NonterminalId id{}; grammar.nonterminals.contains(id); id = After(id)) {
    first_.push_back(sets[grammar::First(Vertex(grammar, id))]);
    if (empty[Vertex(grammar, id)]) first_.back().AddAll();
    follow_.push_back(FollowBySpine(grammar, grammar.nonterminals[id], outside[id], sets));
  }
  for (const Item& item : grammar.items) {
    if (item.kind != Item::Kind::kChoice) continue;
    follow_choice_[item.id] = sets[grammar::Follow(Vertex(item))];
  }
}

}  // namespace holt::grammar
