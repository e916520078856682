// An answer in canonical form: a row of stored terms, one for each variable of the call
// (substitution factoring). Variants are equal rows.
//
//   ground   [ value ][ value ]...            for a call with no variables, one filler
//   open     [ mark  ][ filler ]...           the mark points to kRecord (values) (equations)
//   (scopes)
//
// An open answer has variables or postponed equations. No stored term has the flex tag, which is
// therefore free to be the mark.
#pragma once

#include <cstdint>

#include "support/check.h"
#include "term/interner.h"
#include "term/term.h"

namespace holt {

struct AnswerParts {
  Terms values;
  Terms equations;  // Each `kRecord left right`.
  Terms scopes;     // An Unbound for each slot.
};

class AnswerRow {
 public:
  explicit AnswerRow(const Term* words) : words_(words) {}

  // The first word of an open answer.
  static Term Mark(Interner& terms, const AnswerParts& parts) {
    const auto record = [&](Terms members) { return terms.Node(Symbol::kRecord, members); };
    const Term whole = terms.Node(
        Symbol::kRecord, {record(parts.values), record(parts.equations), record(parts.scopes)});
    return Term::FromPointer(whole.pointer(), Term::kFlexTag);
  }

  const Term* words() const { return words_; }
  bool is_open() const { return words_[0].is_flex(); }
  AnswerParts parts(uint32_t variable_count) const {
    if (!is_open()) return {Terms(words_, variable_count)};
    const auto part = [&](size_t i) { return words_[0].argument(i).arguments(); };
    return {part(0), part(1), part(2)};
  }

 private:
  const Term* words_;
};

// `stored` with the values of an answer for its slots.
inline Term Instantiate(Term stored, Terms values, Interner& terms) {
  const auto enter = [&](Term& term, uint32_t) {
    if (!term.is_slot()) return !term.is_interned_ground();
    HOLT_ASSERT(term.slot() < values.size());
    term = values[term.slot()];
    return false;
  };
  return terms.rewriter().Run(
      stored, enter, [&](Term node, Terms arguments) { return terms.Rebuild(node, arguments); });
}

}  // namespace holt
