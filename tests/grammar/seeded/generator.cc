#include "tests/grammar/seeded/generator.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace holt::grammar::seeded {
namespace {

constexpr std::string_view kLetters = "abcdmnuvwyz";
constexpr std::string_view kOperators = "+*-^<";

char Among(Random& random, std::string_view choices) {
  return choices[random.Below(choices.size())];
}

// Each grammar has a few of these, so that each is met both alone and with the others.
struct Features {
  bool marked;  // Most rules have a token of their own, which makes for one tree.
  bool choices;
  bool lookahead;
  bool integers;
  bool goals;
  bool assumptions;
  bool variable_items;
  bool precedence;
  bool binders;
  // Neither is met with binders, where they would need higher-order unification.
  bool free_variables;
  bool inherited;  // Arguments of calls are any terms.
  bool tests;
};

struct Nonterminal {
  char name;
  size_t arity;
  size_t stratum;  // It calls none above it, and negates only those below.
  // If its first argument is an item: the number of arguments which that takes.
  std::optional<size_t> item_arity;
};

class Generator {
 public:
  explicit Generator(Random& random) : random_(random) {
    const auto some = [&](size_t chance) { return random.Percent(chance); };
    has_ = {some(45), some(30), some(30), some(20), some(30), some(15),
            some(15), some(20), some(15), some(25), some(20), some(20)};
    if (has_.binders) has_.free_variables = has_.inherited = false;
    if (!has_.marked) letters_ = letters_.substr(0, random.Between(2, 3));
  }

  Grammar Make() && {
    size_t stratum = kNonterminals.size();
    for (const char name : kNonterminals.substr(0, random_.Between(1, kNonterminals.size()))) {
      if (has_.lookahead && random_.Percent(50)) --stratum;
      Nonterminal& made = nonterminals_.emplace_back(
          Nonterminal{name, random_.Among<size_t>({0, 1, 1, 1, 1, 1, 2, 2, 3}), stratum});
      if (has_.variable_items && name != kNonterminals[0] && made.arity > 0 &&
          random_.Percent(50)) {
        made.item_arity = random_.Below(2);
      }
    }
    for (const Nonterminal& nonterminal : nonterminals_) {
      own_ = &nonterminal;
      const bool has_operators =
          has_.precedence && (own_ == nonterminals_.data() || random_.Percent(30));
      const size_t rules = random_.Between(1, has_operators ? 2 : 4);
      const size_t simple = random_.Below(has_operators ? rules : rules + 1);
      for (size_t i = 0; i < rules; ++i) AddRule([&] { return Body(i == simple ? 0 : 2); });
      if (has_operators) AddOperators();
    }
    DeclareOperators();
    grammar_.start_arity = nonterminals_[0].arity;
    grammar_.only_builds = !has_.inherited && !has_.tests;
    grammar_.may_leave_variables = has_.free_variables;
    return std::move(grammar_);
  }

 private:
  char NewVariable() { return Variable(variables_++); }
  // A variable that the item being made gives a value.
  Terms Output() {
    known_ += NewVariable();
    return {known_.back()};
  }

  // Variables that are not yet used come first, so that most trees are kept whole.
  Terms Term(size_t depth) {
    std::string unused = known_;
    std::erase_if(unused, [&](char variable) { return used_.find(variable) != std::string::npos; });
    if (depth > 0 && random_.Percent(unused.size() > 1 ? 85 : 45)) {
      const size_t arity =
          random_.Percent(70) ? std::clamp<size_t>(unused.size(), 1, 3) : random_.Between(1, 3);
      Terms term = {Among(random_, kConstructors[arity])};
      for (size_t i = 0; i < arity; ++i) term += Term(random_.Percent(25) ? depth - 1 : 0);
      return term;
    }
    if (has_.free_variables && random_.Percent(15)) return Output();
    const std::string& pool = !unused.empty() && random_.Percent(90) ? unused : known_;
    if (pool.empty() || random_.Percent(unused.empty() ? 60 : 10))
      return {Among(random_, kConstructors[0])};
    used_ += Among(random_, pool);
    return {used_.back()};
  }

  Terms Argument() {
    if (!has_.inherited || random_.Percent(55)) return Output();
    if (random_.Percent(50)) Output();
    return Term(random_.Below(2));
  }

  Item Literal() { return {Item::kLiteral, Among(random_, letters_)}; }

  template <typename Test>
  const Nonterminal* Callable(Test test) {
    std::vector<const Nonterminal*> fit;
    for (const Nonterminal& other : nonterminals_) {
      if (other.stratum + (negated_ ? 1 : 0) <= own_->stratum && test(other)) fit.push_back(&other);
    }
    return fit.empty() ? nullptr : random_.Among(fit);
  }

  // A literal if there is no `callee`, or no item to give it.
  Item Call(const Nonterminal* callee) {
    if (callee == nullptr) return Literal();
    Item call = {Item::kCall, callee->name};
    if (callee->item_arity) {
      const Nonterminal* item = Callable([&](const Nonterminal& other) {
        return !other.item_arity && other.arity == callee->item_arity;
      });
      if (!negated_ && own_->item_arity == callee->item_arity &&
          (callee == own_ || random_.Percent(60))) {
        call.arguments = {Variable(0)};
      } else if (callee->item_arity == 0 && (item == nullptr || random_.Percent(50))) {
        call.arguments = {Among(random_, kLetters.substr(0, 2))};
      } else if (item != nullptr) {
        call.arguments = {item->name};
      } else {
        return Literal();
      }
    }
    for (size_t i = call.arguments.size(); i < callee->arity; ++i) call.arguments += Argument();
    return call;
  }
  Item AnyCall() {
    return Call(Callable([](const Nonterminal&) { return true; }));
  }

  Item Goal() {
    if (has_.tests && !known_.empty() && random_.Percent(60)) {
      Item test = {Item::kGoal, kEqual, {Among(random_, known_)}};
      const size_t kind = random_.Below(3);
      test.arguments += kind == 0 ? Among(random_, kConstructors[1]) + Output() : Term(1);
      return kind == 1 ? Item{.kind = Item::kNot, .parts = {test}} : test;
    }
    if (random_.Percent(25)) return {Item::kGoal, kPick, Output()};
    const Terms built = Term(2);
    return {Item::kGoal, kEqual, Output() + built};
  }

  // The branches share their variables. Only those that both bind are known after, unless the
  // others may be free.
  Item Choice(size_t depth) {
    const size_t variables = variables_;
    const std::string known = known_;
    const bool was_choosing = std::exchange(choosing_, true);
    const Item first = Sequence(random_.Below(3), depth);
    const size_t first_variables = std::exchange(variables_, variables);
    const std::string first_known = std::exchange(known_, known);
    const Item second = Sequence(random_.Between(1, 2), depth);
    variables_ = std::max(variables_, first_variables);
    std::erase_if(known_, [&](char variable) {
      return !has_.free_variables && first_known.find(variable) == std::string::npos;
    });
    choosing_ = was_choosing;
    return {.kind = Item::kChoice, .parts = {first, second}};
  }

  Item Not(size_t depth) {
    const std::string known = known_;
    const bool was_negated = std::exchange(negated_, true);
    const size_t kind = random_.Below(4);
    const Item part = kind < 2 ? Literal() : kind == 2 ? AnyCall() : Sequence(2, depth);
    negated_ = was_negated;
    known_ = known;
    return {.kind = Item::kNot, .parts = {part}};
  }

  // A binder comes after a token, or there would be no end of scopes.
  Item Assuming(bool binds) {
    const auto is_plain = [](const Nonterminal& other) { return !other.item_arity; };
    const Nonterminal* subject = Callable(is_plain);
    const Nonterminal* callee = random_.Percent(50) ? subject : Callable(is_plain);
    if (subject == nullptr) return Literal();
    Rule rule = {subject->name, "", {.parts = {Literal()}}};
    for (size_t i = 0; i < subject->arity; ++i) {
      const std::vector<Terms> trees = {"e", "fo", "x", "x", "fx", "gex"};
      rule.head += trees[random_.Below(binds ? trees.size() : 2)];
    }
    if (random_.Percent(25)) rule.body.parts.resize(random_.Below(2) * 2, Literal());
    if (binds && random_.Percent(50)) rule = {kBound, {kName}};
    grammar_.assumed.push_back(rule);
    const Item item = {
        binds ? Item::kBind : Item::kAssume, 0, "", {Call(callee)}, grammar_.assumed.size() - 1};
    return binds ? Item{.parts = {Literal(), item}} : item;
  }

  // At depth 0 it calls nothing.
  Item AnyItem(size_t depth) {
    if (has_.integers && random_.Percent(12)) return {Item::kInteger, 0, Argument()};
    if ((has_.goals || has_.tests) && !negated_ && random_.Percent(18)) return Goal();
    if (has_.binders && !negated_ && random_.Percent(depth == 0 ? 30 : 5))
      return {Item::kGoal, kBound, Output()};
    if (own_->item_arity && !negated_ && random_.Percent(35)) {
      return {Item::kVariable, Variable(0), own_->item_arity == 1 ? Argument() : ""};
    }
    if (depth == 0) return Literal();
    if (has_.choices && random_.Percent(18)) return Choice(depth - 1 + random_.Below(2));
    if (has_.lookahead && random_.Percent(20)) return Not(depth - 1);
    if (has_.assumptions && random_.Percent(20)) return Assuming(false);
    if (has_.binders && !choosing_ && !negated_ && random_.Percent(25)) return Assuming(true);
    return random_.Percent(has_.marked ? 80 : 60) ? AnyCall() : Literal();
  }

  Item Sequence(size_t length, size_t depth) {
    constexpr size_t kEnoughVariables = 12;
    Item sequence;
    while (sequence.parts.size() < length && variables_ < kEnoughVariables) {
      sequence.parts.push_back(AnyItem(depth));
    }
    return sequence;
  }

  Item Body(size_t depth) {
    const bool marks = has_.marked && random_.Percent(90);
    const size_t length =
        depth == 0 ? random_.Below(3) : random_.Among<size_t>({0, 1, 1, 1, 2, 2, 2, 3});
    Item body = Sequence(depth == 0 && marks ? length / 2 : length, depth);
    if (marks) {
      const size_t place = random_.Percent(50) ? 0 : random_.Below(body.parts.size() + 1);
      const char mark = letters_[grammar_.rules.size() % letters_.size()];
      body.parts.insert(body.parts.begin() + place, {Item::kLiteral, mark});
    }
    return body;
  }

  template <typename MakeBody>
  void AddRule(MakeBody make_body) {
    variables_ = 0;
    known_ = used_ = "";
    Rule rule = {own_->name};
    if (own_->item_arity) rule.head = {NewVariable()};
    size_t made = rule.head.size();
    for (; has_.inherited && made + 1 < own_->arity && random_.Percent(60); ++made) {
      rule.head += Argument();
    }
    rule.body = make_body();
    for (; made < own_->arity; ++made) {
      Terms tree = Term(2);
      if (has_.goals && random_.Percent(30)) {
        const Terms variable = {NewVariable()};
        rule.body.parts.push_back({Item::kGoal, kEqual, variable + std::exchange(tree, variable)});
      }
      rule.head += tree;
    }
    rule.variables = variables_;
    grammar_.rules.push_back(rule);
  }

  // In these forms `_` is the rule's own nonterminal, `#` an operator and `a` another token.
  void AddOperators() {
    for (size_t count = random_.Between(2, 4); count > 0; --count) {
      const auto form = random_.Among<std::string>(
          {"_#_", "_#_", "_#_", "_#_", "_#_", "#_", "#_", "_#", "_#_#_", "#_a_", "_#_a", "_a#_"});
      AddRule([&] {
        Item body;
        for (const char part : form) {
          if (part == '#') operators_ += Among(random_, kOperators);
          body.parts.push_back(part == '_'   ? Call(own_)
                               : part == '#' ? Item{Item::kLiteral, operators_.back()}
                                             : Literal());
        }
        return body;
      });
    }
  }

  void DeclareOperators() {
    grammar_.levels.resize(3);
    for (const char literal : kOperators) {
      if (operators_.find(literal) == std::string::npos || random_.Percent(10)) continue;
      grammar_.levels[random_.Below(grammar_.levels.size())].literals += literal;
    }
    std::erase_if(grammar_.levels, [](const Level& level) { return level.literals.empty(); });
    for (Level& level : grammar_.levels) {
      level.associativity =
          random_.Among<std::string>({"left", "left", "right", "right", "nonassoc"});
    }
  }

  Random& random_;
  Features has_{};
  std::string_view letters_ = kLetters;
  std::vector<Nonterminal> nonterminals_;
  std::string operators_;
  Grammar grammar_;

  // Of the rule being made.
  const Nonterminal* own_ = nullptr;
  size_t variables_ = 0;
  std::string known_;  // The variables that terms may hold.
  std::string used_;
  bool negated_ = false;
  bool choosing_ = false;
};

class Deriver {
 public:
  Deriver(const Grammar& grammar, Random& random) : grammar_(grammar), random_(random) {}

  // None if it takes too many rules.
  std::optional<std::string> Derive() && {
    Expand(kNonterminals[0], 0);
    return fuel_ > 0 ? std::optional(tokens_) : std::nullopt;
  }

 private:
  void Expand(char name, char item) {
    if (!IsNonterminal(name)) return tokens_.push_back(name);
    if (--fuel_ <= 0) return;
    std::vector<const Rule*> rules = assumed_;
    for (const Rule& rule : grammar_.rules) rules.push_back(&rule);
    std::erase_if(rules, [&](const Rule* rule) { return rule->name != name; });
    Add(random_.Among(rules)->body, item);
  }

  // `given` is the rule's first argument, in case that is an item.
  void Add(const Item& item, char given) {
    switch (item.kind) {
      case Item::kLiteral:
      case Item::kCall:
        return Expand(item.name, IsVariable(item.arguments[0]) ? given : item.arguments[0]);
      case Item::kVariable:
        return Expand(given, 0);
      case Item::kInteger:
        return tokens_.push_back(Among(random_, "12"));
      case Item::kChoice:
        return Add(item.parts[random_.Below(item.parts.size())], given);
      case Item::kSequence:
        for (const Item& part : item.parts) Add(part, given);
        return;
      case Item::kAssume:
      case Item::kBind:
        assumed_.push_back(&grammar_.assumed[item.assumed]);
        Add(item.parts[0], given);
        return assumed_.pop_back();
      case Item::kGoal:
      case Item::kNot:
        return;
    }
  }

  const Grammar& grammar_;
  Random& random_;
  std::vector<const Rule*> assumed_;
  int fuel_ = 16;
  std::string tokens_;
};

}  // namespace

Grammar MakeGrammar(Random& random) { return Generator(random).Make(); }

std::string TokensOf(const Grammar& grammar) {
  std::string tokens;
  for (const Item* item : ItemsOf(grammar)) {
    const char token = item->kind == Item::kLiteral   ? item->name
                       : item->kind == Item::kInteger ? '1'
                                                      : item->arguments[0];
    const bool is_token = item->kind == Item::kLiteral || item->kind == Item::kInteger ||
                          kLetters.find(token) != std::string_view::npos;
    if (is_token && tokens.find(token) == std::string::npos) tokens += token;
  }
  return tokens;
}

std::string MakeInput(const Grammar& grammar, Random& random) {
  const std::string tokens = TokensOf(grammar);
  const size_t longest = tokens.size() > 3 ? 11 : 6;
  std::string input;
  for (size_t attempts = random.Between(1, 12); attempts > 0; --attempts) {
    const std::string derived = Deriver(grammar, random).Derive().value_or("");
    if (derived.size() <= longest && derived.size() > input.size()) input = derived;
  }
  if (tokens.empty() || random.Percent(70)) return input;
  const size_t at = random.Below(input.size() + 1);
  const size_t removed = random.Below(2);
  const size_t added = removed == 0 ? 1 : random.Below(2);
  return input.replace(at, removed, added, Among(random, tokens));
}

}  // namespace holt::grammar::seeded
