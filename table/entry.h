// A tabled call and its answers (Pientka, section 3.1).
#pragma once

#include <cstdint>
#include <vector>

#include "engine/predicates.h"
#include "table/answers.h"
#include "table/context_sets.h"
#include "term/term.h"

namespace holt {

inline constexpr uint32_t kNoEvaluation = UINT32_MAX;

// A call in canonical form: variants, after strengthening, have the same words and scopes.
//
// The parameters below `fixed_level` keep their levels: those that the query begins with, and all
// up to the last one that the set mentions. Of the rest, those that the call mentions are
// renumbered from there up to `level`, and the others are dropped; no answer can mention them.
struct CallKey {
  // The words: a number made of the set and the level; a kRecord of the assumptions that are not in
  // the set, oldest first, or a constant if there are none; the arguments.
  enum Word : size_t { kPlace, kAssumptions, kArguments };
  Terms words;
  // A kRecord with an Unbound for each slot, or kNil if all are at `level`.
  Term scopes;
  uint32_t variable_count = 0;
  Level fixed_level = 0;
  Level level = 0;
  SetId set = SetId::kEmpty;

  Terms assumptions() const { return words[kAssumptions].arguments(); }
  Terms arguments() const { return words.subspan(kArguments); }
  Level LevelOf(uint32_t slot) const {
    return scopes.has_arguments() ? scopes.argument(slot).level() : level;
  }
};

// An answer with variables or postponed equations. Its row holds one word that stands for all of
// it.
struct OpenAnswer {
  Terms values;
  Terms equations;
  Terms scopes;  // An Unbound for each slot.

  static bool IsIn(const Term* row) { return row[0].is_flex(); }
  // `parts` is an interned kRecord of three kRecords. No stored term has the flex tag, which is
  // therefore free to mark it.
  static Term Mark(Term parts) { return Term::FromPointer(parts.pointer(), Term::kFlexTag); }
  static OpenAnswer In(const Term* row) {
    return {row[0].argument(0).arguments(), row[0].argument(1).arguments(),
            row[0].argument(2).arguments()};
  }
};

struct Entry {
  Predicate* predicate;
  CallKey key;
  // With witnesses, a row's extra word is the number of its proof.
  AnswerSet answers;
  uint32_t id;  // From 1.
  uint32_t next_in_leaf = 0;
  // The innermost evaluation in progress. An entry that is neither evaluated nor complete was
  // interrupted: its answers are right, and there may be more.
  uint32_t evaluation = kNoEvaluation;
  bool complete = false;
  // In a staged search: the stage of the latest answer, and the number of answers before that
  // stage.
  uint32_t latest_stage = 0;
  uint32_t earlier_answers = 0;

  OpenAnswer AnswerIn(const Term* row) const {
    return OpenAnswer::IsIn(row) ? OpenAnswer::In(row) : OpenAnswer{Terms(row, key.variable_count)};
  }
};

// The call as a stored atom.
inline Term AtomOf(const Entry& entry, Interner& terms) {
  return terms.Node(entry.predicate->symbol, entry.key.arguments());
}

// All the assumptions of a call, oldest first.
inline std::vector<Term> AssumptionsOf(const CallKey& key, const ContextSets& sets) {
  std::vector<Term> formulas(key.assumptions().rbegin(), key.assumptions().rend());
  for (Context link = sets.context(key.set); !link.empty(); link = link.older()) {
    formulas.push_back(link.formula());
  }
  return {formulas.rbegin(), formulas.rend()};
}

// `stored` with the values of an answer for its slots.
inline Term Instantiate(Term stored, Terms values, Interner& terms) {
  const auto enter = [&](Term& term, uint32_t) {
    if (!term.is_slot()) return !term.is_interned_ground();
    term = values[term.slot()];
    return false;
  };
  return terms.rewriter().Run(
      stored, enter, [&](Term node, Terms arguments) { return terms.Rebuild(node, arguments); });
}

}  // namespace holt
