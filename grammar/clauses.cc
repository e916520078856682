#include "grammar/clauses.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "grammar/builtin_names.h"
#include "support/stack.h"

namespace holt::grammar {
namespace {

std::string NameFor(const Nonterminal& nonterminal, const char* role) {
  return absl::StrCat(std::string(nonterminal.name), "/", nonterminal.arity, " ", role);
}

std::string RulesName(const Nonterminal& nonterminal, Target target) {
  return NameFor(nonterminal, target == Target::kRules ? "(rules)" : "(shape rules)");
}

ExpressionList Between(const ExpressionList& first, Expressions middle,
                       const ExpressionList& last) {
  return Concatenate(Concatenate(first, middle), last);
}

}  // namespace

std::string TableName(const Nonterminal& nonterminal, Target target) {
  return NameFor(nonterminal, target == Target::kRules ? "-->" : "(shape)");
}

const Expression* TableClause(const Nonterminal& nonterminal, Target target, lprolog::Pool& pool) {
  const Builder build(pool, nonterminal.at);
  const size_t arity = target == Target::kRules ? nonterminal.arity : 0;
  const ExpressionList outer = build.Variables("X", arity);
  const ExpressionList inner = build.Variables("Y", arity);
  const Expression* const mode = build.Variable("Mode");
  const Expression* const next = build.Variable("Next");
  const Expression* const from = build.Variable("From");
  const Expression* const to = build.Variable("To");
  const Expression* const children = build.Variable("Children");
  const Expression* const node = build.Variable("Node");
  return build.Clause(
      build.Call(TableName(nonterminal, target), Between({mode}, outer, {from, to, node})),
      ExpressionList{
          build.Call(kOpenName, Between({mode, from, next}, outer, inner)),
          build.Call(RulesName(nonterminal, target),
                     Between({next, mode}, inner, {from, to, children})),
          build.Call(kPackName, Between({mode, from, to, children, node}, outer, inner))});
}

ClauseBuilder::ClauseBuilder(const Grammar& grammar, const Flow& flow, RuleId rule, Target target,
                             lprolog::Pool& pool, std::optional<ModeId> mode)
    : grammar_(grammar),
      flow_(flow),
      id_(rule),
      rule_(grammar.rules[rule]),
      target_(target),
      pool_(pool),
      build_(pool, rule_.source->at),
      mode_(mode ? build_.Integer(Number(*mode)) : NewVariable()),
      start_(NewVariable()) {
  while (children_.size() < flow.site_counts[rule]) children_.push_back(NewVariable());
}

const Expression* ClauseBuilder::Clause() {
  ExpressionList goals;
  const Expression* const to = Emit(*rule_.body, start_, goals);
  const Expression* const children = build_.Call(
      "children of rule", Concatenate(ExpressionList{build_.Integer(Number(id_))}, children_));
  const Expressions arguments = target_ == Target::kRules ? rule_.arguments : Expressions();
  const Expression* clause =
      build_.Clause(build_.Call(RulesName(grammar_.nonterminals[rule_.nonterminal], target_),
                                Between({FirstToken(), mode_}, arguments, {start_, to, children})),
                    goals);
  if (!rule_.assumed || target_ == Target::kShape) return clause;
  for (const Expression* variable : variables_) clause = build_.Quantify("pi", *variable, clause);
  return clause;
}

const Expression* ClauseBuilder::FirstToken() {
  const std::vector<const Item*> items = Flatten(*rule_.body);
  const bool is_literal =
      !items.empty() && items[0]->kind == Item::Kind::kToken && items[0]->arguments.empty();
  return is_literal ? build_.Integer(Number(items[0]->token)) : NewVariable();
}

const Expression* ClauseBuilder::ReadingMode() const {
  return in_lookahead_ ? build_.Integer(Number(kAnyLookahead)) : mode_;
}

const Expression* ClauseBuilder::NewVariable() {
  return variables_.emplace_back(
      build_.Variable(absl::StrCat("Rule ", Number(id_), " ", variables_.size())));
}

const Expression* ClauseBuilder::Emit(const Item& item, const Expression* from,
                                      ExpressionList& goals) {
  if (StackIsLow()) return OnFreshStack([&] { return Emit(item, from, goals); });
  const bool is_shape = target_ == Target::kShape;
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
    case Item::Kind::kNot:
    case Item::Kind::kForbid:
      return EmitNot(item, from, goals);
    case Item::Kind::kGoal:
    case Item::Kind::kCut:
    case Item::Kind::kUnknownGoal:
      if (!is_shape) goals.push_back(item.source);
      return from;
    case Item::Kind::kPlace:
      if (!is_shape) EmitPlace(item, from, goals);
      return from;
    case Item::Kind::kPrecedence:
      return from;
    case Item::Kind::kPi:
    case Item::Kind::kSigma:
    case Item::Kind::kAssume:
      if (is_shape) return Emit(*item.parts[0], from, goals);
      ExpressionList inner;
      const Expression* const to = Emit(*item.parts[0], from, inner);
      EmitScope(item, inner, goals);
      return to;
  }
  HOLT_UNREACHABLE();
}

const Expression* ClauseBuilder::EmitChoice(const Item& item, const Expression* from,
                                            ExpressionList& goals) {
  const Expression* const to = NewVariable();
  ExpressionList branches;
  for (const Item* part : item.parts) {
    ExpressionList branch;
    const Expression* const end = Emit(*part, from, branch);
    branch.push_back(build_.Call("=", {to, end}));
    branches.push_back(build_.Join(",", branch));
  }
  goals.push_back(build_.Join(";", branches));
  return to;
}

const Expression* ClauseBuilder::EmitToken(const Item& item, const Expression* from,
                                           ExpressionList& goals) {
  const Expression* const to = NewVariable();
  ExpressionList arguments = {ReadingMode(), build_.Integer(Number(item.token)), from, to};
  if (target_ == Target::kRules && !item.arguments.empty()) arguments.push_back(item.arguments[0]);
  goals.push_back(build_.Call(kTokenName, arguments));
  return to;
}

// A carried argument is replaced by a new variable. So `term (B x)` is called as `term T`, and the
// answers inside the call are not each abstracted over x.
const Expression* ClauseBuilder::EmitCall(const Item& item, const Expression* from,
                                          ExpressionList& goals) {
  const Site& site = flow_.sites[item.id];
  const Nonterminal& callee = grammar_.nonterminals[item.nonterminal];
  const Expression* const number = build_.Integer(Number(item.id));
  const Expression* const mode = NewVariable();
  const Expression* const to = NewVariable();
  const Expression* const child = children_[site.position];
  const bool commits = site.committed && target_ == Target::kRules;
  const Expression* const node = commits ? NewVariable() : child;
  ExpressionList enter = {number, mode_, from, mode};
  ExpressionList leave = {number, mode, node, child};
  ExpressionList arguments;
  ExpressionList stand_ins;
  for (size_t i = 0; target_ == Target::kRules && i < item.arguments.size(); ++i) {
    arguments.push_back(item.arguments[i]);
    if (!site.arguments[i].carried) continue;
    arguments.back() = stand_ins.emplace_back(build_.Variable(absl::StrCat("Tree ", i)));
    const ExpressionList triple = {build_.Integer(static_cast<int64_t>(i)), arguments.back(),
                                   item.arguments[i]};
    if (!site.arguments[i].fresh) enter = Concatenate(enter, triple);
    if (item.arguments[i]->kind != Expression::Kind::kWildcard) leave = Concatenate(leave, triple);
  }

  if (HeadOf(*item.source).kind == Expression::Kind::kVariable && target_ == Target::kRules) {
    goals.push_back(build_.Call(kDispatchName, {number, item.source}));
  }
  ExpressionList steps = {
      build_.Call(kEnterName, enter),
      build_.Call(TableName(callee, target_), Between({mode}, arguments, {from, to, node}))};
  if (commits || !stand_ins.empty() || &item == rule_.op.left.call) {
    steps.push_back(build_.Call(kLeaveName, leave));
  }
  const Expression* call = build_.Join(",", steps);
  for (const Expression* stand_in : stand_ins) call = build_.Quantify("sigma", *stand_in, call);
  goals.push_back(call);
  return to;
}

const Expression* ClauseBuilder::EmitNot(const Item& item, const Expression* from,
                                         ExpressionList& goals) {
  const Expression* const to = NewVariable();
  goals.push_back(
      build_.Call(kForbidName, {ReadingMode(), build_.Integer(Number(item.id)), from, to}));
  if (item.kind == Item::Kind::kForbid || target_ == Target::kShape) return to;
  ExpressionList inner;
  const bool was_in_lookahead = std::exchange(in_lookahead_, true);
  Emit(*item.parts[0], from, inner);
  in_lookahead_ = was_in_lookahead;
  goals.push_back(build_.Call("not", {build_.Join(",", inner)}));
  return to;
}

void ClauseBuilder::EmitPlace(const Item& item, const Expression* to, ExpressionList& goals) {
  const ExpressionList numbers = {NewVariable(), NewVariable(), NewVariable(), NewVariable()};
  goals.push_back(build_.Call(kPlaceName, Concatenate(ExpressionList{start_, to}, numbers)));
  goals.push_back(build_.Call("=", {item.arguments[0], build_.Call("span", numbers)}));
}

void ClauseBuilder::EmitScope(const Item& item, const ExpressionList& inner,
                              ExpressionList& goals) {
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
}

const Expression* ClauseBuilder::Assumed(const Expression& clauses) {
  if (StackIsLow()) return OnFreshStack([&] { return Assumed(clauses); });
  if (IsRule(clauses)) {
    return ClauseBuilder(grammar_, flow_, grammar_.rule_ids.at(&clauses), Target::kRules, pool_)
        .Clause();
  }
  if (!IsConjunction(clauses) && !clauses.Is("pi", 1) &&
      clauses.kind != Expression::Kind::kLambda) {
    return &clauses;
  }
  ExpressionList children;
  for (const Expression* child : clauses.children) children.push_back(Assumed(*child));
  return build_.WithChildren(clauses, children);
}

}  // namespace holt::grammar
