// The compiled form of a program: its predicates, their indexes and their code.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "engine/compiler/code.h"
#include "engine/compiler/primitives.h"
#include "engine/formula.h"
#include "engine/program.h"
#include "engine/step.h"
#include "index/clause_index.h"
#include "support/flags.h"
#include "support/ids.h"

namespace holt {

struct ConstraintRules;

struct Rule {
  Term formula;  // Null for a branch of kOr, kNot or kIf, which is compiled with its clause.
  Term head;
  Step step;
  CodeAddress code = CodeAddress::kNone;  // Until it is compiled.
};

// The reasons to leave the fast path of a call.
enum class Special : uint32_t {
  kTabled = 1,
  kDeterministic = 2,
  kBuiltin = 4,
  kAssumed = 8,       // Some search has made an assumption about it.
  kInterpreter = 16,  // The predicate that solves goals that are terms.
  kNamed = 32,        // The user's, not the compiler's; matters only to an observed search.
  kUnindexed = 64,
  kNeedsTable = 128,  // Without a table it would have other answers.
};

// A constant at one arity. Atoms headed by a parameter belong to kApply, with the parameter as
// their first argument.
struct Predicate {
  Flags<Special> special = {Special::kUnindexed};
  uint32_t arity = 0;
  std::optional<ClauseIndex> index;  // Its handles are code addresses.
  bool may_be_test = true;           // Until prechecks fail to decide a call of it.
  Symbol symbol = Symbol::kNone;
  PredicateId id{};
  PredicateTraits traits;
  std::vector<Rule> rules;
  Predicate* other_arity = nullptr;
};

// Where a call instruction came from.
struct CallSite {
  CodeAddress end;                 // Just after the instruction, which is where a kCall returns to.
  std::optional<ClauseId> clause;  // Nothing for the query.
  uint32_t ordinal;                // Among the clause's calls, by ForEachWrittenCall.
};

class Predicates {
 public:
  explicit Predicates(Program& program);

  Predicate& Find(Symbol symbol, size_t arity);
  Predicate& Of(Term atom) {
    HOLT_ASSERT(FormOf(atom) == Form::kAtom);
    return atom.is_parameter() ? Find(Symbol::kApply, 1) : Find(atom.symbol(), atom.arity());
  }
  // Visits those of `symbol` that have been met so far.
  template <typename Visit>
  void ForEachArity(Symbol symbol, Visit visit) {
    Predicate* known = by_symbol_.contains(symbol) ? by_symbol_[symbol] : nullptr;
    for (; known != nullptr; known = known->other_arity) visit(*known);
  }
  Predicate& at(PredicateId id) { return predicates_[id]; }
  size_t size() const { return predicates_.size(); }
  // Takes a goal and its barrier.
  Predicate& interpreter() { return predicates_[PredicateId{}]; }
  Predicate& NewAnonymous(size_t arity);

  void AddRule(Term formula, Term head, ClauseId id);
  void TraitsChanged(Symbol symbol);
  // Clears Special::kUnindexed.
  void Index(Predicate& predicate);

  // From now on goals may declare constraints, so all is compiled anew. Requires that there is no
  // search. `rules` must outlive the searches, and may change between them.
  void UseConstraints(const ConstraintRules& rules);
  // Null until then.
  const ConstraintRules* constraint_rules() const { return constraint_rules_; }

  Primitives& primitives() { return primitives_; }
  // What is compiled from now on calls every built-in and pushes every choice: the slow twin of
  // primitives and openings.
  void DisableShortcuts() { shortcuts_ = false; }
  bool shortcuts() const { return shortcuts_; }

  Code& code() { return code_; }
  // The code of the machine's own continuations.
  struct Stubs {
    CodeAddress solve, deferred, cut, cut_and_fail, collect, exit, answer, joined, recall, fire,
        halt;
  };
  const Stubs& stubs() const { return stubs_; }

  // Sites are added in the order of their addresses.
  void AddCallSite(const CallSite& site);
  // Null if the instruction that ends there is not a call that the user wrote.
  const CallSite* FindCallSite(CodeAddress end) const;

 private:
  void ApplyTraits(Predicate& predicate);
  void IndexAfresh(Predicate& predicate);

  Program& program_;
  IdVector<PredicateId, Predicate, std::deque<Predicate>> predicates_;
  IdVector<Symbol, Predicate*> by_symbol_;
  Code code_;
  Stubs stubs_{};
  Primitives primitives_;
  bool shortcuts_ = true;
  const ConstraintRules* constraint_rules_ = nullptr;
  std::vector<CallSite> call_sites_;
};

}  // namespace holt
