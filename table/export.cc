#include "table/export.h"

#include "table/entries/entries.h"
#include "table/keys/context_sets.h"
#include "table/search.h"

namespace holt {

TableExport::TableExport(const Entries& entries, const ContextSets& sets, Interner& terms)
    : sets_(sets), terms_(terms) {
  for (const Entry* entry : entries.all()) {
    // The answers to a call with postponed equations are not all those to its goal.
    if (entry->complete && entry->source == EntryId::kNone && entry->key.equations().empty()) {
      entries_.push_back(entry);
    }
  }
}

Term TableExport::Goal(size_t position) const { return AtomOf(*entries_[position], terms_); }

size_t TableExport::AnswerCount(size_t position) const {
  return entries_[position]->answers.size();
}

bool TableExport::IsProved(size_t position) const { return holt::IsProved(*entries_[position]); }

ExportedCall TableExport::Call(size_t position) const {
  const CallKey& key = entries_[position]->key;
  ExportedCall call{.level = key.level,
                    .set = sets_.FormulasOf(key.set, sets_.members(key.set)),
                    .listed = key.assumptions()};
  for (uint32_t slot = 0; slot < key.variable_count; ++slot) {
    call.scopes.push_back(key.LevelOf(slot));
  }
  return call;
}

Solution TableExport::Answer(size_t position, size_t answer) const {
  const AnswerParts parts = entries_[position]->Answer(static_cast<uint32_t>(answer));
  return {{parts.values.begin(), parts.values.end()},
          {parts.equations.begin(), parts.equations.end()},
          {parts.scopes.begin(), parts.scopes.end()}};
}

}  // namespace holt
