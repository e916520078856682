// The compiled form of a program, and the memory that its searches reuse.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "engine/formula.h"
#include "engine/program.h"
#include "engine/step.h"
#include "index/clause_index.h"
#include "term/heap.h"
#include "unify/unifier.h"

namespace holt {

struct Rule {
  Term formula;  // Null for a branch of kOr, kNot or kIf, which is compiled with its clause.
  Term head;
  Step step;
  uint32_t code = 0;  // 0 until compiled.
};

// A constant at one arity. Atoms headed by a parameter belong to kApply, with the parameter as
// their first argument.
struct Predicate {
  // Reasons to leave the fast path of a call.
  enum Flag : uint32_t {
    kTabled = 1,
    kDeterministic = 2,
    kBuiltin = 4,
    kAssumed = 8,  // Some search has made an assumption about it.
    kSolver = 16,  // The machine's interpreter for goals that are terms.
    kNamed = 32,   // The user's, not the compiler's; matters only to an observed search.
    kUnindexed = 64,
  };

  uint32_t flags = kUnindexed;
  uint32_t arity = 0;
  std::optional<ClauseIndex> index;
  Symbol symbol = Symbol::kNone;
  uint32_t id = 0;
  PredicateTraits traits;
  std::vector<Rule> rules;
  Predicate* other_arity = nullptr;
};

class Predicates {
 public:
  explicit Predicates(Program& program);

  Predicate& Find(Symbol symbol, size_t arity);
  // Requires IsAtom.
  Predicate& Of(Term atom) {
    return atom.is_parameter() ? Find(Symbol::kApply, 1) : Find(atom.symbol(), atom.arity());
  }
  Predicate& at(uint32_t id) { return predicates_[id]; }
  size_t size() const { return predicates_.size(); }
  // Takes a goal and its barrier.
  Predicate& solver() { return predicates_[0]; }
  Predicate& NewAnonymous(size_t arity);

  void AddRule(Term formula, Term head, ClauseId id);
  void TraitsChanged(Symbol symbol);
  // Clears kUnindexed.
  void Index(Predicate& predicate);

  // The code at offset 0 is never a clause's. Before a clause's code come its head and its packed
  // Step.
  Arena& code() { return code_; }
  struct Stubs {
    uint32_t solve, cut, cut_and_fail, collect, exit, answer, halt;
  };
  const Stubs& stubs() const { return stubs_; }

  // Two banks of registers, at fixed addresses.
  Term* registers(int bank) const { return registers_.base() + bank * kRegisterCount; }
  static constexpr size_t kRegisterCount = size_t{1} << 22;
  Heap& heap() { return heap_; }
  Unifier& unifier() { return unifier_; }
  Arena& choices() { return choices_; }
  Arena& table_memory() { return table_memory_; }

 private:
  void ApplyTraits(Predicate& predicate);

  Program& program_;
  std::deque<Predicate> predicates_;
  std::vector<Predicate*> by_symbol_;
  Arena code_;
  Stubs stubs_{};
  Arena registers_;
  Heap heap_;
  Unifier unifier_;
  Arena choices_;
  Arena table_memory_;
};

}  // namespace holt
