#include "grammar/translate.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "support/stack.h"

namespace holt::grammar {
namespace {

using lprolog::Declaration;
using Goals = std::vector<const Expression*>;

std::string NameFor(const Nonterminal& nonterminal, const char* role) {
  return absl::StrCat(std::string(nonterminal.name), "/", nonterminal.arity, " ", role);
}

std::string RulesName(const Nonterminal& nonterminal) { return NameFor(nonterminal, "(rules)"); }

Goals Concatenate(Expressions first, const Goals& rest) {
  Goals all(first.begin(), first.end());
  all.insert(all.end(), rest.begin(), rest.end());
  return all;
}

// Builds the clause for one rule.
class ClauseBuilder {
 public:
  enum class Target { kRules, kShape };

  ClauseBuilder(const Grammar& grammar, const Flow& flow, const Rule& rule, Target target,
                lprolog::Pool& pool)
      : grammar_(grammar),
        flow_(flow),
        rule_(rule),
        is_shape_(target == Target::kShape),
        pool_(pool),
        build_(pool, rule.source->at) {}

  const Expression* Clause() {
    const Expression* const from = NewPosition();
    Goals goals;
    const Expression* const to = Emit(*rule_.body, from, goals);
    const Nonterminal& nonterminal = grammar_.nonterminals[rule_.nonterminal];
    if (is_shape_) {
      goals.push_back(build_.Call(kFollowsName, {build_.Integer(Number(rule_.nonterminal)), to}));
      return Neck(build_.Call(ShapeName(nonterminal), {from, to}), goals);
    }
    const Expression* clause =
        Neck(build_.Call(RulesName(nonterminal), Concatenate(rule_.arguments, {from, to})), goals);
    if (rule_.assumed) {
      for (const Expression* position : positions_)
        clause = build_.Quantify("pi", *position, clause);
    }
    return clause;
  }

 private:
  const Expression* Neck(const Expression* head, const Goals& goals) const {
    return build_.Call(":-", {head, build_.Join(",", goals)});
  }

  const Expression* NewPosition() {
    return positions_.emplace_back(build_.Variable(absl::StrCat("Position ", positions_.size())));
  }

  // Appends the goals that read `item` from the position `from`, and returns where they stop.
  const Expression* Emit(const Item& item, const Expression* from, Goals& goals) {
    if (StackIsLow()) return OnFreshStack([&] { return Emit(item, from, goals); });
    switch (item.kind) {
      case Item::Kind::kSequence:
        for (const Item* part : item.parts) from = Emit(*part, from, goals);
        return from;
      case Item::Kind::kChoice:
        return EmitChoice(item, from, goals);
      case Item::Kind::kToken:
        return EmitToken(item, from, goals);
      case Item::Kind::kCall:
        return EmitCall(item, from, goals);
      case Item::Kind::kGoal:
      case Item::Kind::kCut:
        if (!is_shape_) goals.push_back(item.source);
        return from;
      case Item::Kind::kNot:
        if (!is_shape_) EmitNot(item, from, goals);
        return from;
      default:
        return is_shape_ ? Emit(*item.parts[0], from, goals) : EmitScope(item, from, goals);
    }
  }

  const Expression* EmitChoice(const Item& item, const Expression* from, Goals& goals) {
    const Expression* const to = NewPosition();
    Goals branches;
    for (const Item* part : item.parts) {
      Goals branch;
      const Expression* const end = Emit(*part, from, branch);
      branch.push_back(build_.Call("=", {to, end}));
      branches.push_back(build_.Join(",", branch));
    }
    goals.push_back(build_.Join(";", branches));
    return to;
  }

  const Expression* EmitToken(const Item& item, const Expression* from, Goals& goals) {
    const Expression* const to = NewPosition();
    Goals arguments = {build_.Integer(static_cast<int64_t>(item.token)), from, to};
    if (!is_shape_ && !item.arguments.empty()) arguments.push_back(item.arguments[0]);
    goals.push_back(build_.Call(negations_ > 0 ? kPeekName : kTokenName, arguments));
    return to;
  }

  const Expression* EmitCall(const Item& item, const Expression* from, Goals& goals) {
    const Expression* const to = NewPosition();
    const Nonterminal& callee = grammar_.nonterminals[item.nonterminal];
    if (is_shape_) {
      goals.push_back(build_.Call(ShapeName(callee), {from, to}));
      return to;
    }
    if (callee.name == Nonterminal::kDispatcher) {
      goals.push_back(build_.Call(kDispatchName, {build_.Integer(Number(item.id)), item.source}));
    }
    goals.push_back(CallTable(item, from, to));
    return to;
  }

  // `term (B x)` becomes `sigma T\ term T, B x = T`. Every answer inside the call would otherwise
  // be abstracted over x, at the cost of its whole tree.
  const Expression* CallTable(const Item& item, const Expression* from, const Expression* to) {
    Goals arguments = Concatenate(item.arguments, {from, to});
    Goals goals(1);
    Goals trees;
    for (size_t i = 0; i < item.arguments.size(); ++i) {
      if (flow_.inspected[item.nonterminal][i] || ArgumentsOf(*arguments[i]).empty()) continue;
      trees.push_back(build_.Variable(absl::StrCat("Tree ", i)));
      goals.push_back(build_.Call("=", {std::exchange(arguments[i], trees.back()), trees.back()}));
    }
    goals[0] = build_.Call(TableName(grammar_.nonterminals[item.nonterminal]), arguments);
    const Expression* call = build_.Join(",", goals);
    for (const Expression* tree : trees) call = build_.Quantify("sigma", *tree, call);
    return call;
  }

  void EmitNot(const Item& item, const Expression* from, Goals& goals) {
    Goals inner;
    ++negations_;
    Emit(*item.parts[0], from, inner);
    --negations_;
    goals.push_back(build_.Call("not", {build_.Join(",", inner)}));
  }

  // `pi`, `sigma` and `=>`.
  const Expression* EmitScope(const Item& item, const Expression* from, Goals& goals) {
    Goals inner;
    const Expression* const to = Emit(*item.parts[0], from, inner);
    const Expression* const body = build_.Join(",", inner);
    const Expression& source = *item.source;
    if (item.kind == Item::Kind::kAssume) {
      const Expression* const assumed = Assumed(*source.children[1]);
      goals.push_back(build_.Call(kAssumeName, {assumed}));
      goals.push_back(build_.WithChildren(source, {source.children[0], assumed, body}));
    } else {
      const Expression* const lambda = build_.WithChildren(*source.children[1], {body});
      goals.push_back(build_.WithChildren(source, {source.children[0], lambda}));
    }
    return to;
  }

  // `clauses`, with any rules among them translated.
  const Expression* Assumed(const Expression& clauses) {
    if (StackIsLow()) return OnFreshStack([&] { return Assumed(clauses); });
    if (IsRule(clauses)) {
      const Rule& rule = grammar_.rules[grammar_.rule_numbers.at(&clauses)];
      return ClauseBuilder(grammar_, flow_, rule, Target::kRules, pool_).Clause();
    }
    if (!IsConjunction(clauses) && !clauses.Is("pi", 1) &&
        clauses.kind != Expression::Kind::kLambda) {
      return &clauses;
    }
    Goals children;
    for (const Expression* child : clauses.children) children.push_back(Assumed(*child));
    return build_.WithChildren(clauses, children);
  }

  const Grammar& grammar_;
  const Flow& flow_;
  const Rule& rule_;
  const bool is_shape_;
  lprolog::Pool& pool_;
  const Builder build_;
  Goals positions_;
  size_t negations_ = 0;  // Around the current item.
};

const Expression* TableClause(const Grammar& grammar, NonterminalId id, lprolog::Pool& pool) {
  const Nonterminal& nonterminal = grammar.nonterminals[id];
  const Builder build(pool, nonterminal.at);
  const Expression* const self = build.Integer(Number(id));
  const Expression* const call = build.Variable("Call");
  const Expression* const to = build.Variable("To");
  Goals values(nonterminal.arity);
  for (size_t i = 0; i < values.size(); ++i) values[i] = build.Variable(absl::StrCat("X", i));
  const Goals arguments = Concatenate(values, {build.Variable("From"), to});
  const Goals body = {build.Call(kBeginName, {call}), build.Call(RulesName(nonterminal), arguments),
                      build.Call(kFollowsName, {self, to}),
                      build.Call(kKeepName, Concatenate(Goals{self, call, to}, values))};
  return build.Call(":-", {build.Call(TableName(nonterminal), arguments), build.Join(",", body)});
}

}  // namespace

std::string TableName(const Nonterminal& nonterminal) { return NameFor(nonterminal, "-->"); }
std::string ShapeName(const Nonterminal& nonterminal) { return NameFor(nonterminal, "(shape)"); }

std::vector<Declaration> Translate(const Grammar& grammar, const Flow& flow,
                                   std::span<const Declaration> declarations, lprolog::Pool& pool) {
  using Target = ClauseBuilder::Target;
  std::vector<Declaration> result(declarations.begin(), declarations.end());
  std::erase_if(result, [](const Declaration& declaration) {
    return declaration.kind == Declaration::Kind::kDirective;
  });
  // A rule stays where it was, within reach of the macros of its file.
  absl::flat_hash_set<const Expression*> written;
  for (Declaration& declaration : result) {
    if (declaration.kind != Declaration::Kind::kClause || !IsRule(*declaration.term)) continue;
    written.insert(declaration.term);
    const Rule& rule = grammar.rules[grammar.rule_numbers.at(declaration.term)];
    declaration.term = ClauseBuilder(grammar, flow, rule, Target::kRules, pool).Clause();
  }
  const auto add = [&](const Expression* clause) {
    result.push_back({.at = clause->at, .term = clause});
  };
  for (const Rule& rule : grammar.rules) {
    if (!rule.assumed && !written.contains(rule.source)) {
      add(ClauseBuilder(grammar, flow, rule, Target::kRules, pool).Clause());
    }
    add(ClauseBuilder(grammar, flow, rule, Target::kShape, pool).Clause());
  }
  for (NonterminalId id{}; grammar.nonterminals.contains(id); id = After(id)) {
    add(TableClause(grammar, id, pool));
  }
  return result;
}

}  // namespace holt::grammar
