// A seeded grammar, as data and as text.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "tests/grammar/seeded/terms.h"

namespace holt::grammar::seeded {

// Names and tokens are single characters, and an input is a string of tokens.
inline constexpr std::string_view kNonterminals = "pqrst";  // The first is the start.
// The predicates that goals call: `A = B`; `pick e. pick o.`; and `bound x`, which is only assumed.
inline constexpr char kEqual = '=';
inline constexpr char kPick = 'P';
inline constexpr char kBound = 'B';
// In the head of an assumed rule: the name that its binder makes.
inline constexpr char kName = 'x';

inline bool IsNonterminal(char name) { return kNonterminals.find(name) != std::string_view::npos; }
inline bool IsDigit(char token) { return token >= '0' && token <= '9'; }

struct Item {
  enum Kind {
    kLiteral,   // `name`.
    kInteger,   // One argument.
    kCall,      // `name` and `arguments`, as for the next two.
    kGoal,      //
    kVariable,  // The value of the variable `name` is a nonterminal or a literal.
    kSequence,  // `parts`, as for the next two.
    kChoice,    //
    kNot,       //
    kAssume,    // The rule `assumed` holds for the one part.
    // The same under `pi x\`, where the part is a call. Each argument of that is a variable B,
    // which is written `B x` there and `lam B` elsewhere.
    kBind,
  };
  Kind kind = kSequence;
  char name = 0;
  Terms arguments;
  std::vector<Item> parts;
  size_t assumed = 0;  // In Grammar::assumed.
};

struct Rule {
  char name = 0;
  Terms head;
  Item body;  // A sequence.
  size_t variables = 0;
};

// One line of precedence.
struct Level {
  std::string associativity;  // "left", "right" or "nonassoc".
  std::string literals;
};

struct Grammar {
  std::vector<Rule> rules;
  std::vector<Rule> assumed;  // They have no variables.
  std::vector<Level> levels;  // Loosest first.
  size_t start_arity = 0;
  // Whether no tree is ever tested: each argument of a call is a new variable, or an item.
  bool only_builds = true;
  bool may_leave_variables = false;
};

std::string TextOf(const Grammar& grammar);
std::string TextOfInput(const std::string& tokens);

// Every item of every rule, and those within them.
std::vector<const Item*> ItemsOf(const Grammar& grammar);

}  // namespace holt::grammar::seeded
