// Between a branch and the table: calls and answers to canonical form, with strengthening, and
// back.
#pragma once

#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "engine/machine.h"
#include "table/context_sets.h"
#include "table/dependencies.h"
#include "table/entry.h"
#include "table/search.h"
#include "term/freeze.h"

namespace holt {

// What a caller needs to take an answer. These are the saved terms of its choice.
enum Site : size_t {
  // A kRecord of the caller's parameters that the key renumbers, or kNil if none changes its level.
  kRenaming,
  kWitnessArguments,  // A kRecord of packed kArgument steps, or a constant.
  kVariables,         // From here on, what each slot of the key stands for.
};

// The solution that the machine has just found.
Solution FreezeSolution(Machine& machine, Interner& terms);

class Abstractor {
 public:
  // `base_level` is the number of parameters that the query begins with.
  Abstractor(Program& program, Machine& machine, Dependencies& dependencies, ContextSets& sets,
             Level base_level, bool strengthen);

  // Abstracts the machine's current call into key() and site(). If `sequenced`, a cut may see the
  // order of its answers, so the order of its assumptions counts too.
  void AbstractCall(const Predicate& predicate, Terms arguments, bool sequenced);
  const CallKey& key() const { return key_; }
  Terms site() const { return site_; }

  // Whether the call is an instance of `entry`, whose skeleton matches it.
  bool IsInstanceOf(const Entry& entry);
  // Makes site() take the answers of such an entry. Returns false if unification fails after all.
  bool Generalise(const Entry& entry);

  // Puts the machine's branch in the entry's context, and loads a copy of its call. Returns the
  // copy's variables.
  Terms LoadCall(const Entry& entry);

  // The row for the values that those variables now have. Valid until the next use of this object.
  const Term* AbstractAnswer(const Entry& entry, const Term* values) {
    const uint32_t count = entry.key.variable_count;
    if (count == 0 || count > kWidestQuickAnswer || machine_.unifier().postponed().is_node()) {
      return FreezeAnswer(entry, values);
    }
    for (uint32_t i = 0; i < count; ++i) {
      quick_row_[i] = Dereference(values[i]);
      if (!quick_row_[i].is_interned_ground()) return FreezeAnswer(entry, values);
    }
    return quick_row_.data();
  }

  // Unifies the variables of a site with an answer, in the caller's branch.
  bool ApplyAnswer(const Entry& entry, const Term* row, const Term* site) {
    if (OpenAnswer::IsIn(row) || site[kRenaming].is_node() || generalised_) {
      return ApplyInGeneral(entry, row, site);
    }
    // The variables are distinct and unbound, and the generator has made the scope check.
    for (uint32_t i = 0; i < entry.key.variable_count; ++i) {
      if (!site[kVariables + i].is_variable()) return ApplyInGeneral(entry, row, site);
      machine_.unifier().Bind(site[kVariables + i], row[i]);
    }
    return true;
  }

 private:
  static constexpr size_t kWidestQuickAnswer = 8;
  struct OpenAssumption {
    Term formula;
    uint32_t position;
    Sensitivity sensitivity;
  };

  Term Lower(const Predicate& predicate, Term argument);
  bool LoweredTooMuch() const;
  void Freeze(const Predicate& predicate, Terms arguments, bool sequenced, bool lower);
  void FreezeContext(const Relevance& relevance);
  void DropRepeats();
  void RenumberParameters();
  void FindScopes();
  Term WitnessArguments();
  const Term* FreezeAnswer(const Entry& entry, const Term* values);
  bool ApplyInGeneral(const Entry& entry, const Term* row, const Term* site);
  Level CallerLevel(const CallKey& key, Term renaming, Level level) const;
  Term ForCaller(const CallKey& key, Term renaming, Term stored, Terms variables);
  template <typename Map>
  Term MapParameters(Term stored, Level from, Map map);

  Program& program_;
  Machine& machine_;
  Heap& heap_;
  Interner& terms_;
  Dependencies& dependencies_;
  ContextSets& sets_;
  const Level base_level_;
  const bool strengthen_;
  bool generalised_ = false;  // Whether any site so far takes the answers of a more general call.
  Freezer freezer_;

  CallKey key_;
  std::vector<Term> words_;
  std::vector<Term> site_;
  std::vector<OpenAssumption> open_;
  std::vector<std::pair<Term, Term>> lowered_;  // A new variable, and the argument it stands for.
  std::vector<Context> links_;
  std::vector<Term> parameters_;  // Those that the key renumbers, by level.
  std::vector<Term> scratch_;
  std::vector<Term> variables_;
  std::array<Term, kWidestQuickAnswer> quick_row_;
};

}  // namespace holt
