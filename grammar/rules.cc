#include "grammar/rules.h"

#include <string>

#include "absl/strings/str_cat.h"
#include "support/stack.h"
#include "support/suggest.h"

namespace holt::grammar {
namespace {

using lprolog::Declaration;
using lprolog::Reject;
using Syntax = Expression::Kind;

std::string Quoted(std::string_view name) { return "'" + std::string(name) + "'"; }

bool IsChoice(const Expression& term) { return term.Is(";", 2); }

class RuleReader {
 public:
  RuleReader(lprolog::Language& language, Limits& limits) : language_(language), limits_(limits) {}

  Grammar Read(std::span<const Declaration> declarations) && {
    std::vector<bool> in_namespace = {false};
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
          grammar_.lexicon.Declare(*declaration.term);
          break;
        case Declaration::Kind::kClause:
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
    ReadBodies(0);
    AddDispatcher();
    grammar_.lexicon.Finish();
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
      if (IsImplication(term)) NoteAssumed(*term.children[1]);
      return true;
    });
  }

  void NoteAssumed(const Expression& clauses) {
    ForEachSubterm(clauses, [&](const Expression& term) {
      if (term.kind == Syntax::kName) predicates_.insert(term.text);
      return !IsRule(term) && !IsImplication(term);
    });
  }

  void DeclareRule(const Expression& rule, bool assumed) {
    const Expression& head = *rule.children[1];
    const Expression& name = HeadOf(head);
    if (name.kind != Syntax::kName || IsConjunction(head) || IsChoice(head) ||
        IsImplication(head) || name.text.starts_with('@')) {
      Reject(ErrorCode::kSyntax, head.at, "a rule starts with the name of a nonterminal");
    }
    grammar_.rule_numbers[&rule] = grammar_.rules.size();
    grammar_.rules.push_back({&rule, Declare(name.text, ArgumentsOf(head).size(), head.at),
                              ArgumentsOf(head), nullptr, assumed});
  }

  NonterminalId Declare(std::string_view name, size_t arity, lprolog::Location at) {
    const auto [entry, is_new] =
        ids_.emplace(NameAndArity(name, arity), grammar_.nonterminals.next_id());
    if (is_new) grammar_.nonterminals.push_back({name, arity, at});
    arities_.emplace(name, arity);
    return entry->second;
  }

  void ReadBodies(size_t first) {
    for (Rule& rule : std::span(grammar_.rules).subspan(first)) {
      rule.body = ReadItem(*rule.source->children[2]);
    }
  }

  const Item* Add(Item item) {
    item.id = grammar_.items.next_id();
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
    const Expression* const call = &term;
    return Add({.kind = Item::Kind::kCall,
                .source = &term,
                .nonterminal = Declare(Nonterminal::kDispatcher, 1, term.at),
                .arguments = language_.pool().Copy(Expressions(&call, 1))});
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
    return ReadGoal(term);
  }

  // Constants need no declaration here, so a misspelt predicate would otherwise just fail.
  const Item* ReadGoal(const Expression& goal) {
    bool cuts = false;
    std::vector<const Expression*> pending = {&goal};
    while (!pending.empty()) {
      const Expression& term = *pending.back();
      pending.pop_back();
      const Expressions arguments = ArgumentsOf(term);
      if (IsConjunction(term) || IsChoice(term) || term.Is("not", 1) || term.Is("if", 3)) {
        pending.insert(pending.end(), arguments.begin(), arguments.end());
      } else if (IsImplication(term)) {
        pending.push_back(arguments[1]);
      } else if (IsQuantified(term, "pi") || IsQuantified(term, "sigma")) {
        pending.push_back(arguments[0]->children[0]);
      } else if (term.kind == Syntax::kString) {
        Reject(ErrorCode::kSyntax, term.at, "a goal cannot read a literal");
      } else if (const Expression& head = HeadOf(term);
                 head.kind != Syntax::kName || head.text == "!" || head.text.starts_with('@')) {
        cuts = true;
      } else if (!term.Is("[]", 0)) {
        RequirePredicate(head);
      }
    }
    return Add({.kind = cuts ? Item::Kind::kCut : Item::Kind::kGoal, .source = &goal});
  }

  void RequirePredicate(const Expression& name) const {
    // A qualified name is written differently where its namespace defines it.
    const std::string_view last = name.text.substr(name.text.rfind('.') + 1);
    if (predicates_.contains(last) || predicates_.contains(name.text) ||
        language_.Describe(name.text)) {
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

  // Gives the dispatcher the rule `variable item (n X1 ... Xk) --> n X1 ... Xk` for each item that
  // is passed as an argument.
  void AddDispatcher() {
    if (!arities_.contains(Nonterminal::kDispatcher)) return;
    absl::flat_hash_set<std::string_view> names;
    absl::flat_hash_set<std::string_view> strings;
    std::vector<const Expression*> passed;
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
    const Builder build(language_.pool(), grammar_.nonterminals.begin()->at);
    std::vector<Nonterminal> callable(grammar_.nonterminals.begin(), grammar_.nonterminals.end());
    for (const std::string_view name : grammar_.lexicon.ClassNames()) callable.push_back({name, 1});
    for (const auto& [name, arity, at] : callable) {
      if (!names.contains(name) || !grammar_.dispatched.emplace(name, arity).second) continue;
      std::vector<const Expression*> variables(arity);
      for (size_t i = 0; i < arity; ++i) variables[i] = build.Variable(absl::StrCat("X", i));
      passed.push_back(build.Call(name, variables));
    }
    const size_t first = grammar_.rules.size();
    for (const Expression* item : passed) {
      DeclareRule(*build.Call("-->", {build.Call(Nonterminal::kDispatcher, {item}), item}), false);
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
};

}  // namespace

Grammar ReadRules(std::span<const Declaration> declarations, lprolog::Language& language,
                  Limits& limits) {
  return RuleReader(language, limits).Read(declarations);
}

}  // namespace holt::grammar
