// The scheduler's part in moving rows between tables without running the machine.
#include <array>

#include "table/scheduling/scheduler.h"

namespace holt {
namespace {

// Whether an answer of the branch would be its bindings and nothing more.
bool IsUnconditional(const MachineState& state) {
  return state.unifier().postponed() == kEmptyList && state.branch().constraints == kEmptyList &&
         state.branch().delays == DelaysId::kNone;
}

}  // namespace

void Scheduler::Feed(Entry& entry) {
  Entry* const source = feeds_->FindSource(entry, [&](const Entry& general) {
    return enclosures_.MayWaitFor(general) && !enclosures_.NeedsOwn(*entry.predicate);
  });
  if (source == nullptr) return;
  entry.is_only_fed = true;
  feeds_->Subscribe(*source, entry,
                    [&](Entry& instance, AnswerRow row) { answers_.AddFed(instance, row); });
  if (source->complete || entry.complete) return answers_.Complete(entry);
  // An evaluation with no clauses to run, for the consumers to wait in.
  components_.Depend(components_.Begin(entry, state_.branch().evaluation, /*encloses=*/false),
                     source->evaluation);
}

void Scheduler::ForwardAnswer(const Entry& source) {
  feeds_->Forward(source, [&](Entry& instance, AnswerRow row) { answers_.AddFed(instance, row); });
}

// The continuation is the end of a generator, so it holds just the variables of that call. Each is
// ground by now or is a variable of the template, and so the new row is a selection of words.
void Scheduler::Relay(Reader& reader, AnswerTemplate into) {
  const Entry& source = *reader.entry;
  const Evaluation& evaluation = running();
  Entry& target = *evaluation.entry;
  const Terms values = state_.branch().continuation.saved();
  constexpr size_t kWidest = 8;
  if (values.empty() || values.size() > kWidest || source.has_open_answer ||
      !source.answers.is_bare() || !target.answers.is_bare() || target.complete ||
      target.siblings != SiblingsId::kNone || target.predicate->traits.deterministic ||
      !rows_.IsPlain(into) || !IsUnconditional(state_)) {
    return;
  }
  std::array<Term, kWidest> row;
  std::array<std::pair<uint32_t, uint32_t>, kWidest> moves;  // To a column from a column.
  size_t move_count = 0;
  for (uint32_t i = 0; i < values.size(); ++i) {
    row[i] = Dereference(values[i]);
    if (row[i].is_interned_ground()) continue;
    const auto column = std::ranges::find(into.variables(), row[i]);
    if (column == into.variables().end()) return;
    moves[move_count++] = {i, static_cast<uint32_t>(column - into.variables().begin())};
    row[i] = Term::Slot(0);
  }
  const auto row_at = [&](uint32_t position) {
    const Term* const words = source.answers[position].words();
    for (size_t i = 0; i < move_count; ++i) row[moves[i].first] = words[moves[i].second];
    return AnswerRow(row.data());
  };

  state_.heap().limits().Poll();
  if (evaluation.component != ComponentId::kNone && !evaluation.withholds) {
    // Its first caller is on the stack, and takes each new answer at once.
    while (reader.cursor < reader.limit && target.answers.Contains(row_at(reader.cursor)))
      ++reader.cursor;
    return;
  }
  RepeatFilter::View filter =
      repeats_.For(target, Terms(row.data(), values.size()), source, reader.cursor, reader.limit);
  for (uint32_t position = reader.cursor, end = reader.limit; position < end; ++position) {
    if (!filter.IsRepeat(position)) answers_.AddSoon(target, row_at(position));
  }
  reader.cursor = reader.limit;
}

}  // namespace holt
