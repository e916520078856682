#include "grammar/guide/clauses.h"

#include <algorithm>

#include "grammar/builtin_names.h"
#include "grammar/clauses.h"
#include "grammar/modes.h"
#include "support/stack.h"

namespace holt::grammar {
namespace {

class GuidedBuilder {
 public:
  GuidedBuilder(const Grammar& grammar, const Flow& flow, const Skeleton& skeleton, RuleId rule,
                lprolog::Pool& pool)
      : flow_(flow),
        skeleton_(skeleton),
        rule_(grammar.rules[rule]),
        tabled_(grammar, flow, rule, Target::kRules, pool, kAnyReading),
        build_(tabled_.build()) {}

  const Expression* Clause() {
    const Expression* const derivation = Pattern(*rule_.body);
    ExpressionList goals;
    Emit(*rule_.body, goals);
    // Where order cannot matter, left recursion is made a tail call.
    const std::vector<const Item*> items = Flatten(*rule_.body);
    if (skeleton_.is_pure() && !items.empty() && items[0]->kind == Item::Kind::kCall &&
        items[0]->nonterminal == rule_.nonterminal) {
      std::rotate(goals.begin(), goals.begin() + 1, goals.end());
    }
    return build_.Clause(
        build_.Call(kGuidedName, Concatenate(ExpressionList{derivation}, rule_.arguments)), goals);
  }

 private:
  // The derivations of the rule's body, or of a branch, with a term for each capture.
  const Expression* Pattern(const Item& whole) {
    const ProductionId id = skeleton_.Find(whole).value();
    ExpressionList parts;
    for (const Production::Capture& capture : skeleton_.productions()[id].captures) {
      const Item* const item = capture.item;
      const bool is_direct =
          capture.kind == Production::Capture::Kind::kValue && skeleton_.is_pure();
      parts.push_back(item == nullptr ? tabled_.start()
                      : is_direct     ? item->arguments[0]
                                      : tabled_.NewVariable());
      captured_[item] = parts.back();
    }
    return build_.Call(ConstructorName(id), parts);
  }

  void Emit(const Item& item, ExpressionList& goals) {
    if (StackIsLow()) return OnFreshStack([&] { Emit(item, goals); });
    const auto entry = captured_.find(&item);
    const Expression* const captured = entry == captured_.end() ? nullptr : entry->second;
    if (item.kind == Item::Kind::kSequence) {
      for (const Item* part : item.parts) Emit(*part, goals);
    } else if (item.is_series()) {
      ExpressionList inner;
      Emit(*item.parts[0], inner);
      tabled_.EmitScope(item, inner, goals);
    } else if (item.kind == Item::Kind::kToken) {
      if (captured != nullptr && captured != item.arguments[0]) {
        goals.push_back(build_.Call("=", {item.arguments[0], captured}));
      }
    } else if (item.kind == Item::Kind::kCall) {
      EmitCall(item, captured, goals);
    } else if (item.reads) {
      EmitChoice(item, captured, goals);
    } else if (item.kind == Item::Kind::kChoice ||
               (item.kind == Item::Kind::kGoal && !item.source->Is("=", 2))) {
      const Expression* const number = tabled_.NewVariable();
      goals.push_back(build_.Call(kBeginGoalName, {number}));
      tabled_.Emit(item, captured, goals);
      goals.push_back(build_.Call(kEndGoalName, {number}));
    } else if (item.kind != Item::Kind::kForbid) {
      tabled_.Emit(item, captured, goals);
    }
  }

  // A tree that a goal or a binder will walk is interned first, as a table would have done. The
  // walk can then skip it, and need not take time for the whole of it at each level.
  void EmitCall(const Item& call, const Expression* derivation, ExpressionList& goals) {
    ExpressionList arguments = {derivation};
    ExpressionList steps(1);
    ExpressionList stand_ins;
    for (size_t i = 0; i < call.arguments.size(); ++i) {
      const ArgumentFlow& flow = flow_.sites[call.id].arguments[i];
      const Expression* const argument = arguments.emplace_back(call.arguments[i]);
      if (skeleton_.is_pure() || !flow.fresh ||
          (flow.only_in_head && ArgumentsOf(*argument).empty()))
        continue;
      arguments.back() = stand_ins.emplace_back(build_.Variable("Tree " + std::to_string(i)));
      steps.push_back(build_.Call(kInternName, {arguments.back(), argument}));
    }
    steps[0] = build_.Call(kGuidedName, arguments);
    goals.push_back(build_.Join(",", steps));
    for (const Expression* stand_in : stand_ins)
      goals.back() = build_.Quantify("sigma", *stand_in, goals.back());
  }

  void EmitChoice(const Item& choice, const Expression* derivation, ExpressionList& goals) {
    const Expression* chain = nullptr;
    for (auto part = choice.parts.rbegin(); part != choice.parts.rend(); ++part) {
      const Expression* const test = build_.Call("=", {derivation, Pattern(**part)});
      ExpressionList inner;
      Emit(**part, inner);
      const Expression* const body = build_.Join(",", inner);
      chain = chain == nullptr ? build_.Call(",", {test, body})
                               : build_.Call("if", {test, body, chain});
    }
    goals.push_back(chain);
  }

  const Flow& flow_;
  const Skeleton& skeleton_;
  const Rule& rule_;
  ClauseBuilder tabled_;  // For the items that read nothing.
  const Builder& build_;
  absl::flat_hash_map<const Item*, const Expression*> captured_;
};

}  // namespace

const Expression* GuidedClause(const Grammar& grammar, const Flow& flow, const Skeleton& skeleton,
                               RuleId rule, lprolog::Pool& pool) {
  const std::optional<ProductionId> id = skeleton.Find(*grammar.rules[rule].body);
  if (!id || skeleton.productions()[*id].is_transparent) return nullptr;
  return GuidedBuilder(grammar, flow, skeleton, rule, pool).Clause();
}

}  // namespace holt::grammar
