// The context-free part of a grammar: its rules without their arguments and goals, and with a
// symbol of its own for each choice. Every parse is a derivation of the skeleton.
//
// A derivation is written as a term. Each production has a constructor, whose arguments are what
// the rest of the rule needs: the derivations of its parts, the values of its tokens, and
// positions.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "grammar/rules.h"

namespace holt::grammar {

// The kinds of token, then the nonterminals, and then the choices.
enum class SymbolId : uint32_t {};
enum class ProductionId : uint32_t {};

struct Production {
  struct Capture {
    enum class Kind : uint8_t { kDerivation, kValue, kPosition };
    Kind kind;
    uint32_t offset;   // In the body. A position is that before the symbol there, or at the end.
    const Item* item;  // That needs it; null for the position at which a rule starts.
  };
  struct Guard {
    uint32_t offset;
    const Item* item;  // A kForbid.
  };

  SymbolId head{};
  std::vector<SymbolId> body;
  std::vector<Capture> captures;
  std::vector<Guard> guards;
  RuleId rule{};
  const Item* choice = nullptr;  // That it is a branch of, unless it is the whole rule.
  Operator op;                   // The rule's, if it is the whole rule.
  // The rule only hands on the arguments of its one call, so that call's derivation stands for it.
  bool is_transparent = false;
  Symbol constructor = Symbol::kNone;  // The Parser sets it.
};

class Skeleton {
 public:
  explicit Skeleton(const Grammar& grammar);

  size_t symbol_count() const { return alternatives_.size(); }
  bool IsToken(SymbolId symbol) const { return Number(symbol) < token_count_; }
  SymbolId SymbolOf(NonterminalId nonterminal) const {
    return SymbolId{token_count_ + Number(nonterminal)};
  }
  const std::vector<ProductionId>& ProductionsOf(SymbolId head) const {
    return alternatives_[head];
  }
  // For the body of a rule or a branch of a choice. Nothing if the rule cannot be guided.
  std::optional<ProductionId> Find(const Item& item) const;
  IdVector<ProductionId, Production>& productions() { return productions_; }
  const IdVector<ProductionId, Production>& productions() const { return productions_; }

  // Whether a parse is a derivation whose goals succeed, and no more than that. It is not if the
  // nonterminal can come to a cut, an assumed rule, a variable item, or a goal hidden in a term.
  bool CanGuide(NonterminalId start) const;
  // Whether no rule has a goal, a binder or a search under `not`.
  bool is_pure() const { return is_pure_; }

 private:
  ProductionId Add(const Item& whole, SymbolId head, RuleId rule, const Item* choice);

  const uint32_t token_count_;
  IdVector<ProductionId, Production> productions_;
  IdVector<SymbolId, std::vector<ProductionId>> alternatives_;
  absl::flat_hash_map<const Item*, ProductionId> by_item_;
  absl::flat_hash_set<SymbolId> unguided_;
  bool is_pure_ = true;
};

std::string ConstructorName(ProductionId production);

}  // namespace holt::grammar
