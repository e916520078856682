#include "grammar/flow.h"

#include <algorithm>
#include <map>
#include <set>
#include <string_view>
#include <utility>

#include "support/stack.h"

namespace holt::grammar {
namespace {

using Syntax = Expression::Kind;
using ArgumentPlace = std::pair<NonterminalId, size_t>;  // A nonterminal and one of its arguments.

// Which arguments may have a value at a call. Arguments of heads pass that on to those of calls.
struct Inputs {
  std::vector<ArgumentPlace> known;
  std::multimap<ArgumentPlace, std::pair<const Item*, size_t>> dependents;
};

class RuleFlow {
 public:
  RuleFlow(const Grammar& grammar, RuleId id, Flow& flow, Inputs& inputs, Limits& limits)
      : id_(id), rule_(grammar.rules[id]), flow_(flow), inputs_(inputs), limits_(limits) {}

  void Run() && {
    Uses uses;
    Visit(*rule_.body, uses);
    MarkCommitted(*rule_.body, false);
    for (uint32_t i = 0; i < rule_.arguments.size(); ++i) {
      ForEachCopy(*rule_.arguments[i], uses, [&](Variable& copied) { copied.targets.insert(i); });
      ForEachVariable(*rule_.arguments[i],
                      [&](std::string_view name) { variables_[name].head_arguments.insert(i); });
    }
    for (const auto& [name, count] : uses) variables_[name].uses = count;
    for (const Receiver& receiver : receivers_) Settle(receiver);
  }

 private:
  // The most times that each variable is used on one way through the items so far.
  using Uses = absl::flat_hash_map<std::string_view, uint32_t>;
  // The branch that is taken in each choice around an item, outermost first.
  using Branches = std::vector<std::pair<const Item*, const Item*>>;
  struct Variable {
    uint32_t uses = 0;           // Other than being copied.
    std::set<uint32_t> targets;  // The arguments of the head that copy it.
    // The variables whose equations do.
    std::vector<std::pair<std::string_view, Branches>> copies;
    std::set<uint32_t> head_arguments;  // All that mention it.
  };
  // A variable that is an argument of a call.
  struct Receiver {
    const Item* call;
    size_t position;
    std::string_view name;
    bool is_first;  // Nothing before it in the body, or beside it in the call, mentions it.
    Branches branches;
  };

  static bool Exclude(const Branches& left, const Branches& right) {
    const auto [one, other] = std::ranges::mismatch(left, right);
    return one != left.end() && other != right.end() && one->first == other->first;
  }

  static void ForEachVariable(const Expression& root,
                              absl::FunctionRef<void(std::string_view)> visit) {
    ForEachSubterm(root, [&](const Expression& term) {
      if (term.kind == Syntax::kVariable) visit(term.text);
      return true;
    });
  }
  static void CountUses(const Expression& root, Uses& uses) {
    ForEachVariable(root, [&](std::string_view name) { ++uses[name]; });
  }

  // A variable under constructors and lambdas is copied. Anywhere else, as in `(F a)` or a spill,
  // it counts as used.
  void ForEachCopy(const Expression& root, Uses& uses, absl::FunctionRef<void(Variable&)> visit) {
    ForEachSubterm(root, [&](const Expression& term) {
      const Expression& head = HeadOf(term);
      if (term.kind == Syntax::kLambda || (head.kind == Syntax::kName && !IsMacro(head)))
        return true;
      if (term.kind == Syntax::kVariable) {
        uses.try_emplace(term.text);
        visit(variables_[term.text]);
      } else {
        ForEachVariable(term, [&](std::string_view name) { uses[name] += 2; });
      }
      return false;
    });
  }

  void Visit(const Item& item, Uses& uses) {
    if (StackIsLow()) return OnFreshStack([&] { Visit(item, uses); });
    limits_.Poll();
    switch (item.kind) {
      case Item::Kind::kCall:
        return VisitCall(item, uses);
      case Item::Kind::kChoice:
        return VisitChoice(item, uses);
      case Item::Kind::kGoal:
        return VisitGoal(*item.source, uses);
      case Item::Kind::kPi:
        names_.push_back(item.source->children[1]->text);
        uses[names_.back()] += 2;
        Visit(*item.parts[0], uses);
        return names_.pop_back();
      case Item::Kind::kSigma:
        // It would hide a variable of the rule.
        if (const std::string_view name = item.source->children[1]->text; IsInHead(name)) {
          uses[name] += 2;
        }
        return Visit(*item.parts[0], uses);
      case Item::Kind::kNot:
        ++negations_;
        Visit(*item.parts[0], uses);
        --negations_;
        return;
      case Item::Kind::kAssume:
        ForEachVariable(*item.source->children[1], [&](std::string_view name) { uses[name] += 2; });
        [[fallthrough]];
      case Item::Kind::kSequence:
        for (const Item* part : item.parts) Visit(*part, uses);
        return;
      default:
        has_unknown_goal_ |= item.kind == Item::Kind::kUnknownGoal;
        return CountUses(*item.source, uses);
    }
  }

  bool IsInHead(std::string_view name) const {
    bool found = false;
    ForEachVariable(*rule_.source->children[1],
                    [&](std::string_view other) { found |= other == name; });
    return found;
  }

  void VisitChoice(const Item& choice, Uses& uses) {
    const Uses before = uses;
    for (const Item* part : choice.parts) {
      Uses branch = before;
      branches_.emplace_back(&choice, part);
      Visit(*part, branch);
      branches_.pop_back();
      for (const auto& [name, count] : branch) uses[name] = std::max(uses[name], count);
    }
  }

  // Under `pi`, an equation also tests which names its terms mention.
  void VisitGoal(const Expression& goal, Uses& uses) {
    if (!goal.Is("=", 2) || !names_.empty() || negations_ > 0) return CountUses(goal, uses);
    const Expression* variable = goal.children[1];
    const Expression* value = goal.children[2];
    if (variable->kind != Syntax::kVariable) std::swap(variable, value);
    if (variable->kind != Syntax::kVariable) return CountUses(goal, uses);
    ++uses[variable->text];
    ForEachCopy(*value, uses,
                [&](Variable& copied) { copied.copies.emplace_back(variable->text, branches_); });
  }

  void VisitCall(const Item& call, Uses& uses) {
    flow_.sites[call.id] = {.rule = id_,
                            .position = flow_.site_counts[id_]++,
                            .in_lookahead = negations_ > 0,
                            .arguments = std::vector<ArgumentFlow>(call.arguments.size())};
    Uses here;
    // The first argument of a dispatcher says which item is meant.
    const size_t first_free = HeadOf(*call.source).kind == Syntax::kVariable ? 1 : 0;
    for (const Expression* argument : call.arguments) CountUses(*argument, here);
    for (size_t i = 0; i < call.arguments.size(); ++i) {
      const Expression& argument = *call.arguments[i];
      const std::string_view name = HeadOf(argument).text;
      if (argument.kind == Syntax::kWildcard && !rule_.assumed) {
        flow_.sites[call.id].arguments[i] = {.carried = true, .only_in_head = true, .fresh = true};
      } else if (i >= first_free && IsReceiver(argument) && !rule_.assumed) {
        receivers_.push_back({&call, i, name, !uses.contains(name) && here[name] == 1, branches_});
      } else {
        inputs_.known.emplace_back(call.nonterminal, i);
      }
    }
    for (const auto& [name, count] : here) uses[name] += count;
  }

  // A variable that lacks one of the names in scope would refuse the trees that mention it.
  bool IsReceiver(const Expression& argument) const {
    const auto name_of = [](const Expression* term) {
      return term->kind == Syntax::kName ? term->text : std::string_view();
    };
    return HeadOf(argument).kind == Syntax::kVariable &&
           std::ranges::equal(ArgumentsOf(argument), names_, {}, name_of) &&
           std::set(names_.begin(), names_.end()).size() == names_.size();
  }

  // Returns whether a cut in `item`, or after it, acts on the items before it.
  bool MarkCommitted(const Item& item, bool cut_follows) {
    if (StackIsLow()) return OnFreshStack([&] { return MarkCommitted(item, cut_follows); });
    if (item.kind == Item::Kind::kCall) flow_.sites[item.id].committed = cut_follows;
    if (item.kind == Item::Kind::kChoice) {
      for (const Item* part : item.parts) MarkCommitted(*part, cut_follows);
    }
    if (!item.is_series()) return cut_follows || item.kind == Item::Kind::kCut;
    for (auto part = item.parts.rbegin(); part != item.parts.rend(); ++part) {
      cut_follows = MarkCommitted(**part, cut_follows);
    }
    return cut_follows;
  }

  void Settle(const Receiver& receiver) {
    Site& site = flow_.sites[receiver.call->id];
    ArgumentFlow& argument = site.arguments[receiver.position];
    std::set<uint32_t> targets;
    std::set<std::string_view> reached = {receiver.name};
    argument.carried = !has_unknown_goal_;
    for (std::vector pending = {receiver.name}; !pending.empty();) {
      limits_.Poll();
      const Variable& variable = variables_[pending.back()];
      pending.pop_back();
      argument.carried = argument.carried && variable.uses == 1;
      targets.insert(variable.targets.begin(), variable.targets.end());
      for (const auto& [copy, branches] : variable.copies) {
        if (!Exclude(branches, receiver.branches) && reached.insert(copy).second)
          pending.push_back(copy);
      }
    }
    if (site.in_lookahead && (reached.size() > 1 || !targets.empty())) argument.carried = false;
    if (argument.carried) argument.targets.assign(targets.begin(), targets.end());
    argument.only_in_head = argument.carried && reached.size() == 1;

    argument.fresh = receiver.is_first;
    if (!argument.fresh) inputs_.known.emplace_back(receiver.call->nonterminal, receiver.position);
    for (const uint32_t position : variables_[receiver.name].head_arguments) {
      inputs_.dependents.insert(
          {{rule_.nonterminal, position}, {receiver.call, receiver.position}});
    }
  }

  const RuleId id_;
  const Rule& rule_;
  Flow& flow_;
  Inputs& inputs_;
  Limits& limits_;
  std::map<std::string_view, Variable> variables_;
  std::vector<Receiver> receivers_;
  std::vector<std::string_view> names_;  // Those that `pi` binds around the current item.
  size_t negations_ = 0;                 // Around it.
  Branches branches_;
  bool has_unknown_goal_ = false;
};

}  // namespace

Flow AnalyseFlow(const Grammar& grammar, Limits& limits) {
  Flow flow;
  flow.sites.resize(grammar.items.size());
  flow.site_counts.resize(grammar.rules.size());
  Inputs inputs;
  for (RuleId id{}; grammar.rules.contains(id); id = After(id)) {
    RuleFlow(grammar, id, flow, inputs, limits).Run();
  }
  for (std::set<ArgumentPlace> done; !inputs.known.empty();) {
    const ArgumentPlace place = inputs.known.back();
    inputs.known.pop_back();
    if (!done.insert(place).second) continue;
    for (auto [entry, end] = inputs.dependents.equal_range(place); entry != end; ++entry) {
      const auto [call, position] = entry->second;
      flow.sites[call->id].arguments[position].fresh = false;
      inputs.known.emplace_back(call->nonterminal, position);
    }
  }
  return flow;
}

}  // namespace holt::grammar
