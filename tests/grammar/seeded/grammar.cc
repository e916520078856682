#include "tests/grammar/seeded/grammar.h"

namespace holt::grammar::seeded {
namespace {

std::string Quoted(char literal) { return {'"', literal, '"'}; }

void Collect(const Item& item, std::vector<const Item*>& items) {
  items.push_back(&item);
  for (const Item& part : item.parts) Collect(part, items);
}

class RuleWriter {
 public:
  RuleWriter(const Grammar& grammar, const Rule& rule) : grammar_(grammar), rule_(rule) {
    std::vector<const Item*> items;
    Collect(rule.body, items);
    for (const Item* item : items) {
      if (item->kind == Item::kBind) functions_ += item->parts[0].arguments;
    }
  }

  std::string Text() const {
    if (rule_.name == kBound) return "bound x";
    return Applied({rule_.name}, rule_.head) + " --> " + Text(rule_.body);
  }

 private:
  static std::string NameOf(char variable) { return {static_cast<char>('A' + NumberOf(variable))}; }

  std::string Operand(const Terms& term) const {
    const char head = term[0];
    if (functions_.find(head) != std::string::npos) return "(lam " + NameOf(head) + ")";
    if (IsVariable(head)) return NameOf(head);
    if (head >= 'a' && head <= 'd') return Quoted(head);
    return term.size() == 1 ? term : "(" + Applied({head}, term.substr(1)) + ")";
  }

  std::string Applied(std::string text, const Terms& arguments) const {
    for (const Terms& argument : Split(arguments)) text += " " + Operand(argument);
    return text;
  }

  std::string Goal(const Item& item) const {
    if (item.name != kEqual) return Applied(item.name == kPick ? "pick" : "bound", item.arguments);
    const std::vector<Terms> sides = Split(item.arguments);
    return Operand(sides[0]) + " = " + Operand(sides[1]);
  }

  std::string Joined(const Item& item, const char* separator) const {
    std::string text;
    for (const Item& part : item.parts) {
      const bool bare = part.parts.empty() || part.kind == Item::kNot;
      if (!text.empty()) text += separator;
      text += bare ? Text(part) : "(" + Text(part) + ")";
    }
    return text.empty() ? "[]" : text;
  }

  std::string Assumption(const Item& item) const {
    return "(" + RuleWriter(grammar_, grammar_.assumed[item.assumed]).Text() + ") => ";
  }

  std::string Text(const Item& item) const {
    switch (item.kind) {
      case Item::kLiteral:
        return Quoted(item.name);
      case Item::kInteger:
        return Applied("integer", item.arguments);
      case Item::kCall:
        return Applied({item.name}, item.arguments);
      case Item::kGoal:
        return "{" + Goal(item) + "}";
      case Item::kVariable:
        return Applied(NameOf(item.name), item.arguments);
      case Item::kSequence:
        return Joined(item, ", ");
      case Item::kChoice:
        return Joined(item, " ; ");
      case Item::kNot:
        if (item.parts[0].kind == Item::kGoal) return "{not (" + Goal(item.parts[0]) + ")}";
        return "not (" + Text(item.parts[0]) + ")";
      case Item::kAssume:
        return Assumption(item) + Joined(item, "");
      case Item::kBind:
        break;
    }
    std::string text = "pi x\\ " + Assumption(item) + item.parts[0].name;
    for (const char function : item.parts[0].arguments) text += " (" + NameOf(function) + " x)";
    return text;
  }

  const Grammar& grammar_;
  const Rule& rule_;
  std::string functions_;  // The variables that are applied to a name.
};

}  // namespace

std::string TextOf(const Grammar& grammar) {
  std::string text;
  for (const Level& level : grammar.levels) {
    text += ":" + level.associativity;
    for (const char literal : level.literals) text += " " + Quoted(literal);
    text += ".\n";
  }
  for (const Rule& rule : grammar.rules) text += RuleWriter(grammar, rule).Text() + ".\n";
  if (text.find("pick") != std::string::npos) text += "pick e.\npick o.\n";
  if (text.find("bound") != std::string::npos) text += "bound _ :- fail.\n";
  return text;
}

std::string TextOfInput(const std::string& tokens) {
  std::string text;
  for (const char token : tokens) text += {token, ' '};
  return text;
}

std::vector<const Item*> ItemsOf(const Grammar& grammar) {
  std::vector<const Item*> items;
  for (const Rule& rule : grammar.rules) Collect(rule.body, items);
  for (size_t i = 0; i < items.size(); ++i) {
    if (items[i]->kind == Item::kAssume || items[i]->kind == Item::kBind) {
      Collect(grammar.assumed[items[i]->assumed].body, items);
    }
  }
  return items;
}

}  // namespace holt::grammar::seeded
