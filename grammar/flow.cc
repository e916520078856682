#include "grammar/flow.h"

#include <algorithm>
#include <map>
#include <string_view>
#include <utility>

#include "support/stack.h"

namespace holt::grammar {
namespace {

using Syntax = Expression::Kind;
using ArgumentPlace = std::pair<NonterminalId, size_t>;  // A nonterminal and one of its arguments.
// The most times that each variable is used on one way through a body.
using Uses = absl::flat_hash_map<std::string_view, uint32_t>;

void CountUses(const Expression& root, Uses& uses) {
  ForEachSubterm(root, [&](const Expression& term) {
    if (term.kind == Syntax::kVariable) ++uses[term.text];
    return true;
  });
}

class FlowAnalysis {
 public:
  FlowAnalysis(const Grammar& grammar, Limits& limits) : grammar_(grammar), limits_(limits) {}

  Flow Run() && {
    for (const Nonterminal& nonterminal : grammar_.nonterminals) {
      flow_.inspected.emplace_back(nonterminal.arity, false);
    }
    for (const Rule& rule : grammar_.rules) VisitRule(rule);
    while (!inspected_.empty()) {
      const ArgumentPlace place = inspected_.back();
      inspected_.pop_back();
      if (flow_.inspected[place.first][place.second]) continue;
      flow_.inspected[place.first][place.second] = true;
      for (const ArgumentPlace& source : sources_[place]) inspected_.push_back(source);
    }
    return std::move(flow_);
  }

 private:
  void VisitRule(const Rule& rule) {
    Uses uses;
    receivers_.clear();
    VisitItem(*rule.body, uses);
    for (size_t i = 0; i < rule.arguments.size(); ++i) {
      VisitHead(*rule.arguments[i], {rule.nonterminal, i}, uses);
    }
    for (const auto& [variable, places] : receivers_) {
      // The variables of an assumed rule belong to the rule around it.
      if (rule.assumed || uses[variable] > 1) {
        inspected_.insert(inspected_.end(), places.begin(), places.end());
      }
    }
  }

  // A variable under constructors and lambdas is copied. Anywhere else, as in `(F a)` or a spill,
  // it counts as used.
  void VisitHead(const Expression& argument, ArgumentPlace place, Uses& uses) {
    ForEachSubterm(argument, [&](const Expression& term) {
      const Expression& head = HeadOf(term);
      if (term.kind == Syntax::kLambda) return true;
      if (head.kind == Syntax::kName && !head.text.starts_with('@')) return true;
      if (term.kind != Syntax::kVariable) {
        CountUses(term, uses);
      } else if (const auto entry = receivers_.find(term.text); entry != receivers_.end()) {
        std::vector<ArgumentPlace>& sources = sources_[place];
        sources.insert(sources.end(), entry->second.begin(), entry->second.end());
      }
      return false;
    });
  }

  void VisitItem(const Item& item, Uses& uses) {
    if (StackIsLow()) return OnFreshStack([&] { VisitItem(item, uses); });
    limits_.Poll();
    switch (item.kind) {
      case Item::Kind::kCall:
        for (size_t i = 0; i < item.arguments.size(); ++i) {
          VisitArgument(*item.arguments[i], {item.nonterminal, i});
        }
        return CountUses(*item.source, uses);
      case Item::Kind::kCut:
        flow_.monotone = false;
        return CountUses(*item.source, uses);
      case Item::Kind::kGoal:
      case Item::Kind::kToken:
        return CountUses(*item.source, uses);
      case Item::Kind::kChoice:
        return VisitChoice(item, uses);
      case Item::Kind::kPi:
        names_.push_back(item.source->children[1]->text);
        uses[names_.back()] += 2;
        VisitItem(*item.parts[0], uses);
        return names_.pop_back();
      case Item::Kind::kAssume:
        CountUses(*item.source->children[1], uses);
        if (item.source->Is("=!=>", 2)) flow_.monotone = false;
        break;
      case Item::Kind::kNot:
        if (item.parts[0]->kind != Item::Kind::kToken) flow_.monotone = false;
        break;
      default:
        break;
    }
    for (const Item* part : item.parts) VisitItem(*part, uses);
  }

  void VisitChoice(const Item& choice, Uses& uses) {
    Uses most;
    for (const Item* part : choice.parts) {
      Uses branch;
      VisitItem(*part, branch);
      for (const auto& [name, count] : branch) most[name] = std::max(most[name], count);
    }
    for (const auto& [name, count] : most) uses[name] += count;
  }

  // A variable that lacks one of the names in scope would refuse the trees that mention it.
  void VisitArgument(const Expression& argument, ArgumentPlace place) {
    if (argument.kind == Syntax::kWildcard) return;
    const auto name_of = [](const Expression* term) {
      return term->kind == Syntax::kName ? term->text : std::string_view();
    };
    if (HeadOf(argument).kind == Syntax::kVariable &&
        std::ranges::equal(ArgumentsOf(argument), names_, {}, name_of)) {
      receivers_[HeadOf(argument).text].push_back(place);
    } else {
      inspected_.push_back(place);
    }
  }

  const Grammar& grammar_;
  Limits& limits_;
  Flow flow_;
  std::vector<ArgumentPlace> inspected_;                         // Still to be marked.
  std::map<ArgumentPlace, std::vector<ArgumentPlace>> sources_;  // What rules copy into each place.
  // Of the current rule: where each variable receives a value, and the names that `pi` binds.
  std::map<std::string_view, std::vector<ArgumentPlace>> receivers_;
  std::vector<std::string_view> names_;
};

}  // namespace

Flow AnalyseFlow(const Grammar& grammar, Limits& limits) {
  return FlowAnalysis(grammar, limits).Run();
}

}  // namespace holt::grammar
