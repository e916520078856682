// A small notation for core terms, so that tests of the lower layers read as logic.
//
//   `x\ t` binds; a capitalised name is a slot; `#2` is the parameter at level 2; the operators are
//   `:-`, `;`, `,` and `=>`, loosest first; reserved symbols go by their names.
#pragma once

#include <algorithm>
#include <cctype>
#include <map>
#include <string>
#include <vector>

#include "term/interner.h"
#include "term/symbols.h"

namespace holt {

class Notation {
 public:
  Notation(SymbolTable& symbols, Interner& terms) : symbols_(symbols), terms_(terms) {
    for (auto number = static_cast<uint32_t>(Symbol::kFirstUser); number-- > 3;) {
      names_[std::string(symbols.name(static_cast<Symbol>(number)))] = static_cast<Symbol>(number);
    }
  }

  Symbol Name(const std::string& name) {
    const auto [known, added] = names_.try_emplace(name);
    return added ? known->second = symbols_.Declare(name) : known->second;
  }

  Term Read(const std::string& text) {
    tokens_.clear();
    slots_.clear();
    for (size_t at = 0; at < text.size();) {
      size_t end = at + 1;
      if (IsWord(text[at])) {
        while (end < text.size() && IsWord(text[end])) ++end;
      } else if (text[at] == ':' || text[at] == '=') {
        ++end;
      }
      if (std::isspace(text[at]) == 0) tokens_.push_back(text.substr(at, end - at));
      at = end;
    }
    tokens_.insert(tokens_.end(), 2, ")");
    next_ = 0;
    return Operation(0);
  }
  // Of the term read last.
  const std::vector<std::string>& slots() const { return slots_; }

  std::string Show(Term term, uint32_t depth = 0) const {
    if (term.is_slot()) return "_" + std::to_string(term.slot());
    if (term.is_bound()) return "x" + std::to_string(depth - 1 - term.index());
    if (term.is_parameter()) return "#" + std::to_string(term.level());
    if (term.is_small_integer()) return std::to_string(term.small_integer());
    if (term.is_constant()) return std::string(symbols_.name(term.symbol()));
    if (term.is_lambda()) return "x" + std::to_string(depth) + "\\ " + Show(term.body(), depth + 1);
    std::string text = Show(term.head(), depth);
    for (const Term argument : term.spine()) {
      const std::string part = Show(argument, depth);
      text += argument.has_arguments() ? " (" + part + ")" : " " + part;
    }
    return text;
  }

 private:
  static bool IsWord(char letter) { return std::isalnum(letter) != 0 || letter == '#'; }

  Term Operation(size_t looseness) {
    static const std::vector<std::string> operators = {":-", ";", ",", "=>"};
    if (looseness == operators.size()) return Application();
    const Term left = Operation(looseness + 1);
    if (tokens_[next_] != operators[looseness]) return left;
    ++next_;
    return terms_.Node(Name(operators[looseness]), {left, Operation(looseness)});
  }

  Term Application() {
    const Term head = Operand();
    std::vector<Term> spine;
    while (IsWord(tokens_[next_][0]) || tokens_[next_] == "(") spine.push_back(Operand());
    return terms_.Apply(head, spine);
  }

  Term Operand() {
    const std::string token = tokens_[next_++];
    if (token == "(") {
      const Term inner = Operation(0);
      ++next_;
      return inner;
    }
    if (tokens_[next_] == "\\") {
      ++next_;
      bound_.push_back(token);
      const Term body = Operation(0);
      bound_.pop_back();
      return terms_.Lambda(body);
    }
    if (const auto found = std::find(bound_.rbegin(), bound_.rend(), token);
        found != bound_.rend()) {
      return Term::Bound(static_cast<uint32_t>(found - bound_.rbegin()));
    }
    if (token[0] == '#') return Term::Parameter(static_cast<Level>(std::stoi(token.substr(1))));
    if (std::isdigit(token[0]) != 0) return Term::SmallInteger(std::stoll(token));
    if (std::isupper(token[0]) == 0) return Term::Constant(Name(token));
    if (std::ranges::count(slots_, token) == 0) slots_.push_back(token);
    return Term::Slot(static_cast<uint32_t>(std::ranges::find(slots_, token) - slots_.begin()));
  }

  SymbolTable& symbols_;
  Interner& terms_;
  std::map<std::string, Symbol> names_;
  std::vector<std::string> tokens_;
  size_t next_ = 0;
  std::vector<std::string> slots_;
  std::vector<std::string> bound_;
};

}  // namespace holt
