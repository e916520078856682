#include "grammar/rules.h"

#include <string>

#include "absl/strings/str_cat.h"
#include "grammar/builtin_names.h"
#include "grammar/lookahead.h"
#include "grammar/precedence.h"
#include "support/stack.h"
#include "support/suggest.h"

namespace holt::grammar {
namespace {

using lprolog::Declaration;
using lprolog::Quoted;
using lprolog::Reject;
using Syntax = Expression::Kind;

bool IsChoice(const Expression& term) { return term.Is(";", 2); }

class RuleReader {
 public:
  RuleReader(lprolog::Language& language, Limits& limits) : language_(language), limits_(limits) {}

  Grammar Read(std::span<const Declaration> declarations) && {
    std::vector<bool> in_namespace = {false};
    ExpressionList operators;
    for (const Declaration& declaration : declarations) {
      switch (declaration.kind) {
        case Declaration::Kind::kNamespace:
        case Declaration::Kind::kBlock:
        case Declaration::Kind::kFile:
          in_namespace.push_back(in_namespace.back() ||
                                 declaration.kind == Declaration::Kind::kNamespace);
          break;
        case Declaration::Kind::kEnd:
          in_namespace.pop_back();
          break;
        case Declaration::Kind::kDirective:
          if (DeclaresOperators(*declaration.term)) {
            operators.push_back(declaration.term);
          } else {
            grammar_.lexicon.Declare(*declaration.term);
            grammar_.token_directives.push_back(declaration.term);
          }
          break;
        case Declaration::Kind::kClause:
          grammar_.has_grafts |= declaration.attributes.graft != lprolog::Attributes::Graft::kNone;
          if (!IsRule(*declaration.term)) {
            NoteNames(*declaration.term);
          } else if (in_namespace.back()) {
            Reject(ErrorCode::kUnsupported, declaration.at, "a rule cannot be inside a namespace");
          } else {
            DeclareRules(*declaration.term);
          }
          break;
        default:
          predicates_.insert(declaration.name);
      }
    }
    ReadBodies(RuleId{});
    AddDispatchers();
    grammar_.lexicon.Finish();
    FindForbiddenTokens(grammar_, limits_);
    FindOperators(grammar_, operators);
    return std::move(grammar_);
  }

 private:
  void NoteNames(const Expression& clause) {
    ForEachSubterm(clause, [&](const Expression& term) {
      if (term.kind == Syntax::kName) predicates_.insert(term.text);
      return true;
    });
  }

  // `rule`, and the rules that it assumes.
  void DeclareRules(const Expression& rule) {
    ForEachSubterm(rule, [&](const Expression& term) {
      limits_.Poll();
      if (IsRule(term)) DeclareRule(term, &term != &rule);
      if (IsImplication(term)) NoteAssumed(*term.children[1], term.Is("=!=>", 2));
      return true;
    });
  }

  void NoteAssumed(const Expression& clauses, bool with_cut) {
    ForEachSubterm(clauses, [&](const Expression& term) {
      if (with_cut && IsRule(term)) end_in_cut_.insert(&term);
      if (term.kind == Syntax::kName) predicates_.insert(term.text);
      return !IsRule(term) && !IsImplication(term);
    });
  }

  void DeclareRule(const Expression& rule, bool assumed) {
    const Expression& head = *rule.children[1];
    const Expression& name = HeadOf(head);
    if (name.kind != Syntax::kName || IsConjunction(head) || IsChoice(head) ||
        IsImplication(head) || IsMacro(name)) {
      Reject(ErrorCode::kSyntax, head.at, "a rule starts with the name of a nonterminal");
    }
    if (grammar_.lexicon.FindClass(name.text) >= TokenKind::kFirstOwn) {
      Reject(ErrorCode::kType, name.at, Quoted(name.text) + " is a token, so it cannot have rules");
    }
    const NonterminalId nonterminal = Declare(name.text, ArgumentsOf(head).size(), head.at);
    grammar_.rule_ids[&rule] = grammar_.rules.next_id();
    grammar_.nonterminals[nonterminal].rules.push_back(grammar_.rules.next_id());
    grammar_.rules.push_back({&rule, nonterminal, ArgumentsOf(head), nullptr, assumed});
  }

  NonterminalId Declare(std::string_view name, size_t arity, lprolog::Location at) {
    const auto [entry, is_new] =
        ids_.emplace(NameAndArity(name, arity), grammar_.nonterminals.next_id());
    if (is_new) grammar_.nonterminals.push_back({name, arity, at});
    arities_.emplace(name, arity);
    return entry->second;
  }

  void ReadBodies(RuleId first) {
    for (RuleId id = first; grammar_.rules.contains(id); id = After(id)) {
      Rule& rule = grammar_.rules[id];
      rule.body = ReadItem(*rule.source->children[2]);
      if (!end_in_cut_.contains(rule.source)) continue;
      const Item* const cut = ReadGoal(*Builder(language_.pool(), rule.source->at).Name("!"));
      rule.body = Add({.source = rule.body->source, .parts = {rule.body, cut}});
    }
  }

  const Item* Add(Item item) {
    item.id = grammar_.items.next_id();
    item.reads = item.kind == Item::Kind::kToken || item.kind == Item::Kind::kCall ||
                 (item.kind != Item::Kind::kNot && std::ranges::any_of(item.parts, &Item::reads));
    return &grammar_.items.emplace_back(std::move(item));
  }

  // The operands of a right-nested operator.
  const Item* ReadChain(Item::Kind kind, const Expression& term,
                        bool (*is_operator)(const Expression&)) {
    Item item = {.kind = kind, .source = &term};
    const Expression* rest = &term;
    for (; is_operator(*rest); rest = rest->children[2]) {
      item.parts.push_back(ReadItem(*rest->children[1]));
    }
    item.parts.push_back(ReadItem(*rest));
    return Add(std::move(item));
  }

  const Item* Wrap(Item::Kind kind, const Expression& term, const Expression& part) {
    return Add({.kind = kind, .source = &term, .parts = {ReadItem(part)}});
  }

  const Item* ReadItem(const Expression& term) {
    if (StackIsLow()) return OnFreshStack([&] { return ReadItem(term); });
    limits_.Poll();
    if (term.Is("[]", 0) || (term.kind == Syntax::kString && term.text.empty())) {
      return Add({.source = &term});
    }
    if (term.kind == Syntax::kString) {
      return Add({.kind = Item::Kind::kToken,
                  .source = &term,
                  .token = grammar_.lexicon.AddLiteral(term.text)});
    }
    if (term.kind == Syntax::kSpill) return ReadGoal(*term.children[0]);
    if (IsConjunction(term)) return ReadChain(Item::Kind::kSequence, term, IsConjunction);
    if (IsChoice(term)) return ReadChain(Item::Kind::kChoice, term, IsChoice);
    if (IsImplication(term)) return Wrap(Item::Kind::kAssume, term, *term.children[2]);
    if (IsQuantified(term, "pi")) {
      return Wrap(Item::Kind::kPi, term, *term.children[1]->children[0]);
    }
    if (IsQuantified(term, "sigma")) {
      return Wrap(Item::Kind::kSigma, term, *term.children[1]->children[0]);
    }
    if (HeadOf(term).kind == Syntax::kName) return ReadNamed(term);
    if (HeadOf(term).kind != Syntax::kVariable) {
      Reject(ErrorCode::kSyntax, term.at,
             "expected a literal in double quotes, a nonterminal or a goal");
    }
    const ExpressionList arguments = Concatenate(ExpressionList{&HeadOf(term)}, ArgumentsOf(term));
    return Add({.kind = Item::Kind::kCall,
                .source = &term,
                .nonterminal = Declare(Nonterminal::kDispatcher, arguments.size(), term.at),
                .arguments = language_.pool().Copy(Expressions(arguments))});
  }

  const Item* ReadNamed(const Expression& term) {
    const std::string_view name = HeadOf(term).text;
    const Expressions arguments = ArgumentsOf(term);
    if (const auto entry = ids_.find(NameAndArity(name, arguments.size())); entry != ids_.end()) {
      return Add({.kind = Item::Kind::kCall,
                  .source = &term,
                  .nonterminal = entry->second,
                  .arguments = arguments});
    }
    if (const auto token = grammar_.lexicon.FindClass(name)) {
      if (arguments.size() != 1) {
        Reject(ErrorCode::kType, term.at, Quoted(name) + " takes one argument, its value");
      }
      grammar_.lexicon.UseClass(*token);
      return Add(
          {.kind = Item::Kind::kToken, .source = &term, .token = *token, .arguments = arguments});
    }
    if (const auto entry = arities_.find(name);
        entry != arities_.end() && !predicates_.contains(name)) {
      Reject(ErrorCode::kType, term.at,
             absl::StrCat("the rules for ", Quoted(name), " take ", entry->second,
                          entry->second == 1 ? " argument" : " arguments", ", not ",
                          arguments.size()));
    }
    if (term.Is("not", 1)) return Wrap(Item::Kind::kNot, term, *arguments[0]);
    if (arguments.size() == 1 && !predicates_.contains(name)) {
      if (name == "place") {
        return Add({.kind = Item::Kind::kPlace, .source = &term, .arguments = arguments});
      }
      if (name == "precedence") {
        return Add({.kind = Item::Kind::kPrecedence, .source = &term, .arguments = arguments});
      }
    }
    return ReadGoal(term);
  }

  // Constants need no declaration here, so a misspelt predicate would otherwise just fail.
  const Item* ReadGoal(const Expression& goal) {
    bool cuts = false;
    bool is_unknown = false;
    // With each part, whether a cut there would reach beyond the goal.
    std::vector<std::pair<const Expression*, bool>> pending = {{&goal, true}};
    while (!pending.empty()) {
      const auto [part, outermost] = pending.back();
      const Expression& term = *part;
      pending.pop_back();
      const Expressions arguments = ArgumentsOf(term);
      if (IsConjunction(term) || IsChoice(term) || term.Is("not", 1) || term.Is("if", 3)) {
        for (const Expression* argument : arguments) {
          pending.emplace_back(argument, outermost && IsConjunction(term));
        }
      } else if (IsImplication(term)) {
        pending.emplace_back(arguments[1], outermost);
      } else if (IsQuantified(term, "pi") || IsQuantified(term, "sigma")) {
        pending.emplace_back(arguments[0]->children[0], outermost);
      } else if (term.kind == Syntax::kString) {
        Reject(ErrorCode::kSyntax, term.at, "a goal cannot read a literal");
      } else if (const Expression& head = HeadOf(term); head.Is("!", 0)) {
        cuts = cuts || outermost;
      } else if (head.kind != Syntax::kName || IsMacro(head) || head.Is("pi", 0) ||
                 head.Is("sigma", 0)) {
        is_unknown = is_unknown || outermost;
      } else if (!term.Is("[]", 0)) {
        RequirePredicate(head);
      }
    }
    using Kind = Item::Kind;
    return Add({.kind = is_unknown ? Kind::kUnknownGoal
                        : cuts     ? Kind::kCut
                                   : Kind::kGoal,
                .source = &goal});
  }

  void RequirePredicate(const Expression& name) const {
    // A qualified name is written differently where its namespace defines it.
    const std::string_view last = name.text.substr(name.text.rfind('.') + 1);
    if (predicates_.contains(last) || predicates_.contains(name.text) ||
        name.text == kIsLambdaName || language_.Describe(name.text)) {
      return;
    }
    if (arities_.contains(name.text) || grammar_.lexicon.FindClass(name.text)) {
      Reject(ErrorCode::kType, name.at,
             Quoted(name.text) + " reads input, so it cannot be called inside a goal");
    }
    NearestName nearest(name.text);
    for (const auto& entry : arities_) nearest.Offer(entry.first);
    for (const std::string_view other : predicates_) nearest.Offer(other);
    for (const std::string_view other : grammar_.lexicon.ClassNames()) nearest.Offer(other);
    Reject(ErrorCode::kType, name.at,
           "no rule or clause defines " + Quoted(name.text) + nearest.Hint());
  }

  // The items that the grammar passes as arguments, each applied to variables.
  ExpressionList PassedItems(const Builder& build) {
    absl::flat_hash_set<std::string_view> names;
    absl::flat_hash_set<std::string_view> strings;
    ExpressionList passed;
    for (const Item& item : grammar_.items) {
      if (item.kind != Item::Kind::kCall) continue;
      for (const Expression* argument : item.arguments) {
        ForEachSubterm(*argument, [&](const Expression& term) {
          if (term.kind == Syntax::kName) names.insert(term.text);
          if (term.kind == Syntax::kString && strings.insert(term.text).second) {
            passed.push_back(&term);
          }
          return true;
        });
      }
    }
    const auto offer = [&](std::string_view name, size_t arity) {
      if (names.contains(name) && grammar_.dispatched.emplace(name, arity).second) {
        passed.push_back(build.Call(name, build.Variables("X", arity)));
      }
    };
    for (const Nonterminal& callee : grammar_.nonterminals) offer(callee.name, callee.arity);
    for (const std::string_view name : grammar_.lexicon.ClassNames()) offer(name, 1);
    return passed;
  }

  // For items `P X1`, and likewise for any other number of arguments, the rules are
  //
  //   variable item (n X0) X1 --> n X0 X1.     For each item that is passed.
  //   variable item F X1 --> is lambda F, variable item (F X1).
  void AddDispatchers() {
    constexpr std::string_view kName = Nonterminal::kDispatcher;
    if (!arities_.contains(kName)) return;
    const Builder build(language_.pool(), grammar_.nonterminals.begin()->at);
    Declare(kName, 1, grammar_.nonterminals.begin()->at);
    const ExpressionList passed = PassedItems(build);
    const RuleId first = grammar_.rules.next_id();
    const auto add = [&](const Expression* item, Expressions given, const Expression* body) {
      const Expression* const head = build.Call(kName, Concatenate(ExpressionList{item}, given));
      DeclareRule(*build.Call("-->", {head, body}), false);
    };
    for (const Nonterminal& dispatcher : grammar_.nonterminals) {
      if (dispatcher.name != kName) continue;
      const size_t count = dispatcher.arity - 1;
      for (const Expression* item : passed) {
        const Expressions all = ArgumentsOf(*item);
        if (all.size() < count) continue;
        add(build.Apply(&HeadOf(*item), all.first(all.size() - count)), all.last(count), item);
      }
      if (count == 0) continue;
      const Expression* const function = build.Variable("F");
      const ExpressionList given = build.Variables("X", count);
      add(function, given,
          build.Call(",", {build.Call(kIsLambdaName, {function}),
                           build.Call(kName, {build.Apply(function, given)})}));
    }
    ReadBodies(first);
  }

  lprolog::Language& language_;
  Limits& limits_;
  Grammar grammar_;
  absl::flat_hash_map<NameAndArity, NonterminalId> ids_;
  absl::flat_hash_map<std::string_view, size_t> arities_;  // The first of each name.
  // The names that clauses and declarations mention. Any of them may be a predicate.
  absl::flat_hash_set<std::string_view> predicates_;
  absl::flat_hash_set<const Expression*> end_in_cut_;  // The rules that `=!=>` assumes.
};

}  // namespace

std::vector<const Item*> Flatten(const Item& item) {
  std::vector<const Item*> items;
  for (std::vector<const Item*> pending = {&item}; !pending.empty();) {
    const Item& next = *pending.back();
    pending.pop_back();
    if (next.is_series()) {
      pending.insert(pending.end(), next.parts.rbegin(), next.parts.rend());
    } else {
      items.push_back(&next);
    }
  }
  return items;
}

Grammar ReadRules(std::span<const Declaration> declarations, lprolog::Language& language,
                  Limits& limits) {
  return RuleReader(language, limits).Read(declarations);
}

}  // namespace holt::grammar
