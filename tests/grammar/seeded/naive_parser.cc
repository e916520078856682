#include "tests/grammar/seeded/naive_parser.h"

#include <algorithm>
#include <functional>
#include <map>
#include <memory>
#include <tuple>
#include <utility>
#include <vector>

namespace holt::grammar::seeded {
namespace {

constexpr size_t kLongestTuple = 200;
constexpr size_t kMostWork = 150'000;
// No seeded grammar builds so tall a tree from a short input without a cycle.
constexpr size_t kEndlessHeight = 40;
constexpr char kBlank = '?';
// The level of a spine that has no rule.
constexpr size_t kNoLevel = 9;

struct Scope {
  size_t parameters = 0;
  std::set<std::pair<size_t, size_t>> assumed;  // Each rule, and the level of its kName.
};

struct Call {
  char name = 0;
  size_t begin = 0;
  Terms arguments;
  Scope scope;
  auto key() const { return std::tie(name, begin, arguments, scope.parameters, scope.assumed); }
  bool operator<(const Call& other) const { return key() < other.key(); }
};

// What a derivation has besides its trees: its end, and the lowest level on each of its spines.
struct Shape {
  size_t end = 0;
  size_t left_spine = kNoLevel;
  size_t right_spine = kNoLevel;
  auto key() const { return std::tie(end, left_spine, right_spine); }
  bool operator<(const Shape& other) const { return key() < other.key(); }
};

using Answers = std::map<Shape, std::set<Terms>>;

// Part of the way through a rule: the values of its variables, and the shape of the latest item.
struct State {
  Terms values;
  Shape shape;
};
using Then = std::function<void(const State&)>;

// Where a grammar only builds trees, a parse may keep something smaller in place of each.
struct Slot {
  const Call& call;
  Shape shape;
  size_t position;
};
struct Summary {
  std::function<Terms(const Slot&, const Terms&)> of;
  bool replaces = false;  // Whether the latest answer of a shape stands for all before it.
};

Terms Variables(size_t count) {
  Terms variables;
  for (size_t i = 0; i < count; ++i) variables += Variable(i);
  return variables;
}

class NaiveParser {
 public:
  NaiveParser(const Grammar& grammar, const std::string& input, Summary summary = {})
      : grammar_(grammar), input_(input), summary_(std::move(summary)) {}

  // The start's arguments in each parse of the whole input.
  std::set<Terms> Parse() {
    std::set<Terms> tuples;
    const Item start = {Item::kCall, kNonterminals[0], Variables(grammar_.start_arity)};
    Saturate(start, {}, {start.arguments}, [&](const State& state) {
      if (state.shape.end == input_.size()) tuples.insert(state.values);
    });
    return tuples;
  }
  size_t furthest() const { return furthest_; }

 private:
  // As Read, once the table has every answer that it needs.
  void Saturate(const Item& item, const Scope& scope, const State& state, const Then& then) {
    do {
      Read(item, scope, state, [](const State&) {});
    } while (Sweep());
    Read(item, scope, state, then);
  }

  // Runs the rules of every call, unless the table has not grown since the last sweep.
  bool Sweep() {
    if (!std::exchange(grew_, false)) return false;
    for (auto& [call, answers] : table_) {
      std::vector<std::pair<Shape, Terms>> found;
      for (const Rule& rule : grammar_.rules) Apply(rule, call, found);
      for (const auto& [index, level] : call.scope.assumed) Apply(Named(index, level), call, found);
      for (const auto& [shape, tuple] : found) Add(call, shape, tuple, answers[shape]);
    }
    return true;
  }

  void Spend(const Terms& terms) {
    work_ += terms.size() + 1;
    if (work_ > kMostWork) throw TooLarge();
  }

  Rule Named(size_t index, size_t level) const {
    Rule rule = grammar_.assumed[index];
    std::ranges::replace(rule.head, kName, Parameter(level));
    return rule;
  }

  void Add(const Call& call, Shape shape, Terms tuple, std::set<Terms>& tuples) {
    if (summary_.of) {
      const std::vector<Terms> given = Split(call.arguments);
      const std::vector<Terms> trees = Split(std::exchange(tuple, {}));
      for (size_t i = 0; i < trees.size(); ++i) {
        tuple += IsVariable(given[i][0]) ? summary_.of({call, shape, i}, trees[i]) : trees[i];
      }
    }
    if (tuple.size() > kLongestTuple) throw TooLarge();
    tuple = Canonical(tuple);
    if (tuples.contains(tuple)) return;
    if (summary_.replaces) tuples.clear();
    tuples.insert(tuple);
    grew_ = true;
  }

  size_t LevelOf(const Rule& rule) const {
    size_t last = kNoLevel;
    for (const Item& item : rule.body.parts) {
      for (size_t level = 0; item.kind == Item::kLiteral && level < grammar_.levels.size();
           ++level) {
        if (grammar_.levels[level].literals.find(item.name) != std::string::npos) last = level;
      }
    }
    return last;
  }

  void Apply(const Rule& rule, const Call& call, std::vector<std::pair<Shape, Terms>>& found) {
    if (rule.name != call.name) return;
    State start = {Variables(rule.variables), {call.begin}};
    if (!Unify(rule.head, call.arguments, start.values)) return;
    const auto finish = [&](const State& state, size_t left_spine, size_t right_spine) {
      found.emplace_back(Shape{state.shape.end, left_spine, right_spine},
                         Instantiate(rule.head, state.values));
    };
    const size_t level = LevelOf(rule);
    if (level == kNoLevel) {
      return Read(rule.body, call.scope, start,
                  [&](const State& state) { finish(state, kNoLevel, kNoLevel); });
    }

    // The goals of an operator's rule come last.
    const std::vector<Item>& items = rule.body.parts;
    const size_t last = std::ranges::find(items, Item::kGoal, &Item::kind) - items.begin() - 1;
    const auto is_own = [&](size_t i) {
      return items[i].kind == Item::kCall && items[i].name == rule.name;
    };
    const auto allows = [&](size_t spine, const char* side) {
      return spine > level || (spine == level && grammar_.levels[level].associativity == side);
    };
    const std::function<void(size_t, const State&, Shape)> from = [&](size_t i, const State& state,
                                                                      Shape own) {
      if (i == items.size()) return finish(state, own.left_spine, own.right_spine);
      Read(items[i], call.scope, state, [&](const State& next) {
        if (i == 0 && is_own(i)) {
          if (!allows(next.shape.right_spine, "left")) return;
          own.left_spine = std::min(level, next.shape.left_spine);
        } else if (i == last && is_own(i)) {
          if (!allows(next.shape.left_spine, "right")) return;
          own.right_spine = std::min(level, next.shape.right_spine);
        }
        from(i + 1, next, own);
      });
    };
    from(0, start, {});
  }

  // Calls `then` for each way to read `item` with the answers that the table has so far.
  void Read(const Item& item, const Scope& scope, const State& state, const Then& then) {
    Spend(state.values);
    const size_t at = state.shape.end;
    const Terms arguments = item.arguments.empty() ? "" : Instantiate(item.arguments, state.values);
    const auto answer = [&](const Terms& tuple, Shape shape) {
      Spend(tuple);
      State next = {state.values, shape};
      furthest_ = std::max(furthest_, shape.end);
      if (Unify(arguments, tuple, next.values)) then(next);
    };
    const char name =
        item.kind == Item::kVariable ? Instantiate({item.name}, state.values)[0] : item.name;
    switch (item.kind) {
      case Item::kLiteral:
      case Item::kCall:
      case Item::kVariable:
        if (IsNonterminal(name)) {
          if (arguments.size() > kLongestTuple) throw TooLarge();
          const auto [entry, is_new] = table_.try_emplace({name, at, Canonical(arguments), scope});
          grew_ = grew_ || is_new;
          for (const auto& [shape, tuples] : entry->second) {
            for (const Terms& tuple : tuples) answer(tuple, shape);
          }
        } else if (input_[at] == name) {
          answer("", {at + 1});
        }
        return;
      case Item::kInteger:
        if (IsDigit(input_[at])) answer({input_[at]}, {at + 1});
        return;
      case Item::kGoal:
        for (const Terms& fact : FactsOf(name, scope)) answer(fact, {at});
        return;
      case Item::kSequence:
        return ReadFrom(item, 0, scope, state, then);
      case Item::kChoice:
        for (const Item& part : item.parts) Read(part, scope, state, then);
        return;
      case Item::kNot:
        if (!CanRead(item.parts[0], scope, state)) then(state);
        return;
      case Item::kAssume:
      case Item::kBind:
        return ReadAssuming(item, scope, state, then);
    }
  }

  void ReadFrom(const Item& sequence, size_t i, const Scope& scope, const State& state,
                const Then& then) {
    if (i == sequence.parts.size()) return then(state);
    Read(sequence.parts[i], scope, state,
         [&](const State& next) { ReadFrom(sequence, i + 1, scope, next, then); });
  }

  void ReadAssuming(const Item& item, Scope scope, const State& state, const Then& then) {
    const Item& part = item.parts[0];
    const size_t level = item.kind == Item::kBind ? scope.parameters++ : 0;
    scope.assumed.emplace(item.assumed, level);
    if (item.kind == Item::kAssume) return Read(part, scope, state, then);
    Read(part, scope, state, [&](State next) {
      const std::vector<Terms> values = Split(std::exchange(next.values, {}));
      for (size_t i = 0; i < values.size(); ++i) {
        const bool is_body = part.arguments.find(Variable(i)) != Terms::npos;
        next.values += is_body ? Abstract(values[i], level) : values[i];
      }
      then(next);
    });
  }

  std::vector<Terms> FactsOf(char predicate, const Scope& scope) const {
    if (predicate == kEqual) return {{Variable(0), Variable(0)}};
    if (predicate == kPick) return {"e", "o"};
    std::vector<Terms> facts;
    for (const auto& [index, level] : scope.assumed) {
      if (grammar_.assumed[index].name == kBound) facts.push_back({Parameter(level)});
    }
    return facts;
  }

  // The grammar is stratified, so another parser can settle this first.
  bool CanRead(const Item& item, const Scope& scope, const State& state) {
    if (!lookahead_) lookahead_ = std::make_unique<NaiveParser>(grammar_, input_, summary_);
    bool read = false;
    lookahead_->Saturate(item, scope, state, [&](const State&) { read = true; });
    return read;
  }

  const Grammar& grammar_;
  const std::string& input_;
  const Summary summary_;
  std::map<Call, Answers> table_;
  std::unique_ptr<NaiveParser> lookahead_;
  bool grew_ = false;
  size_t work_ = 0;
  size_t furthest_ = 0;
};

}  // namespace

// Trees that are only built are infinitely many just if their height has no bound. A first parse
// keeps only the greatest height. If the start's is bounded, no argument with endless heights is
// part of its trees, so a second parse can leave those blank.
Meaning ParseNaively(const Grammar& grammar, const std::string& input) {
  Meaning meaning;
  Summary summary;
  std::map<std::tuple<Call, Shape, size_t>, size_t> heights;
  const auto height_of = [&](const Slot& slot) -> size_t& {
    return heights[{slot.call, slot.shape, slot.position}];
  };
  if (grammar.only_builds) {
    const auto tallest = [&](const Slot& slot, const Terms& tree) {
      size_t& height = height_of(slot);
      height = std::clamp(Height(tree), height, kEndlessHeight);
      if (height == kEndlessHeight) meaning.all_calls_finite = false;
      return Terms(height - 1, 'f') + kBlank;
    };
    for (const Terms& tuple : NaiveParser(grammar, input, {tallest, true}).Parse()) {
      for (const Terms& tree : Split(tuple)) meaning.infinite |= tree.size() == kEndlessHeight;
    }
    if (meaning.infinite) return meaning;
    summary.of = [&](const Slot& slot, const Terms& tree) {
      return height_of(slot) == kEndlessHeight ? Terms{kBlank} : tree;
    };
  }
  NaiveParser parser(grammar, input, summary);
  for (const Terms& tuple : parser.Parse()) {
    meaning.trees.insert(Show(tuple, kNonterminals.substr(0, grammar.start_arity == 1 ? 0 : 1)));
  }
  meaning.furthest = parser.furthest();
  return meaning;
}

bool HasTree(const Grammar& grammar, const std::string& input, const Terms& tuple) {
  const auto if_part = [&](const Slot&, const Terms& tree) {
    return tuple.find(tree) != Terms::npos ? tree : Terms{kBlank};
  };
  return NaiveParser(grammar, input, {if_part}).Parse().contains(tuple);
}

}  // namespace holt::grammar::seeded
