// A tabled call and its answers (Pientka, section 3.1).
#pragma once

#include <cstdint>

#include "engine/compiler/predicates.h"
#include "engine/machine/branch.h"
#include "table/entries/answer_set.h"
#include "table/keys/answer_row.h"
#include "table/keys/call_key.h"
#include "term/term.h"

namespace holt {

enum class SiblingsId : uint32_t { kNone };  // See reuse.h.

// An entry is in one of these states:
//
//   complete  evaluation
//   no        kNone       New, or interrupted by a cut. Its answers are right; there may be more.
//   no        some        Being evaluated.
//   yes       some        Completed early, by its one answer or by a sibling. Its
//                         evaluation is winding up.
//   yes       kNone       Complete.
//
// The entry of a predicate that can reach `tnot`, best answers or coinduction has a Standing for
// each answer, and no siblings.
struct Entry {
  Predicate* predicate;
  CallKey key;
  AnswerSet answers;
  EntryId id;
  EntryId next_in_leaf = EntryId::kNone;
  EvaluationId evaluation = EvaluationId::kNone;  // The innermost one in progress.
  SiblingsId siblings = SiblingsId::kNone;
  // The sibling whose result completed it, so that its own clauses were not run to the end.
  EntryId source = EntryId::kNone;
  bool complete = false;
  bool has_open_answer = false;
  bool feeds = false;        // See feeds.h.
  bool is_only_fed = false;  // Its clauses have not run, so its rows have come without repeats.
  // For Stages: the stage of the latest answer, and the number of answers before that stage.
  uint32_t latest_stage = 0;
  uint32_t earlier_answers = 0;

  AnswerParts Answer(uint32_t position) const {
    return answers[position].parts(key.variable_count);
  }
};

// Whether the call has no variable, and a true answer that rests on no equation.
inline bool IsProved(const Entry& entry) {
  const uint32_t count = entry.answers.size();
  return entry.key.variable_count == 0 && count > 0 && !entry.answers[count - 1].is_open() &&
         entry.answers.standing(count - 1).kind() == Standing::Kind::kTrue;
}

// Those that are not withdrawn.
inline uint32_t AnswerCount(const Entry& entry) {
  uint32_t count = entry.answers.size();
  for (uint32_t i = 0; entry.answers.has_standings() && i < entry.answers.size(); ++i) {
    count -= entry.answers.standing(i).kind() == Standing::Kind::kWithdrawn ? 1 : 0;
  }
  return count;
}

// The call as a stored atom.
inline Term AtomOf(const Entry& entry, Interner& terms) {
  return terms.Node(entry.predicate->symbol, entry.key.arguments());
}
// The same, with the values of an answer.
inline Term AnswerAtom(const Entry& entry, uint32_t position, Interner& terms) {
  return Instantiate(AtomOf(entry, terms), entry.Answer(position).values, terms);
}

}  // namespace holt
