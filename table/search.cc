#include "table/search.h"

#include <utility>

#include "engine/compiler.h"
#include "engine/machine.h"
#include "table/abstraction.h"
#include "table/profile.h"
#include "table/scheduler.h"

namespace holt {
namespace {

// Frees what is interned during its life.
class InternerScope {
 public:
  explicit InternerScope(Interner& terms)
      : terms_(terms), mark_(terms.mark()), bytes_before_(terms.bytes()) {}
  ~InternerScope() { terms_.Release(mark_); }
  InternerScope(const InternerScope&) = delete;
  InternerScope& operator=(const InternerScope&) = delete;

  size_t bytes() const { return terms_.bytes() - bytes_before_; }

 private:
  Interner& terms_;
  Interner::Mark mark_;
  size_t bytes_before_;
};

}  // namespace

class Search::State {
 public:
  State(Program& program, const Goal& goal, const SearchOptions& options)
      : program(program),
        goal(goal),
        interned(program.terms()),
        machine(program),
        scheduler(program, machine, goal, options),
        tabled(program.has_tabled_predicate() &&
               (options.strategy == Strategy::kTabled || options.strategy == Strategy::kStaged)),
        depth_bound(options.strategy == Strategy::kDeepening ? 1 : 0) {
    if (tabled) machine.UseTable(scheduler);
    if (options.record_witness) machine.RecordWitness(options.witness_budget);
    if (options.tracer.report) machine.Trace(options.tracer);
  }

  bool Next() {
    if (code == 0) {
      code = CompileQuery(program.predicates(), goal);
      Start();
    }
    while (!finished) {
      // Each round of deepening reports only the answers that the round before could not reach.
      if (machine.Run()) {
        if (depth_bound <= 1 || machine.branch().reached_bound) return true;
      } else if (machine.was_cut_off()) {
        ++depth_bound;
        Start();
      } else {
        finished = true;
      }
    }
    return false;
  }

  void Start() {
    if (depth_bound > 0) machine.BoundDepth(depth_bound);
    machine.Start(goal, code);
    if (tabled) scheduler.Start();
  }

  Program& program;
  const Goal goal;
  InternerScope interned;
  Machine machine;
  Scheduler scheduler;
  const bool tabled;
  uint32_t depth_bound;  // 0 unless deepening.
  uint32_t code = 0;
  bool finished = false;
};

Search::Search(Program& program, const Goal& goal, const SearchOptions& options)
    : state_(std::make_unique<State>(program, goal, options)) {}

Search::~Search() = default;

bool Search::Next() { return state_->Next(); }

bool Search::complete() const {
  if (state_->finished) return !state_->scheduler.stopped_by_stage_bound();
  if (state_->code == 0) return false;
  if (state_->tabled) return state_->scheduler.exhausted();
  return state_->machine.newest_choice()->previous == nullptr && !state_->machine.was_cut_off();
}

Solution Search::solution() { return FreezeSolution(state_->machine, state_->program.terms()); }

bool Search::has_witness() const { return state_->machine.recording(); }

Witness Search::witness() {
  const Scheduler& scheduler = state_->scheduler;
  return scheduler.proofs().Export(state_->machine, state_->program.terms(), scheduler.entries(),
                                   scheduler.sets());
}

// The table's own choice, under the query, is not an alternative.
size_t Search::choice_points() const {
  return state_->machine.CountChoices() - (state_->tabled ? 1 : 0);
}

Statistics Search::statistics() const {
  Statistics statistics{.steps = state_->machine.steps(),
                        .bytes = state_->machine.peak_bytes() + state_->interned.bytes()};
  state_->scheduler.AddTo(statistics);
  return statistics;
}

Profile Search::profile() {
  return MakeProfile(state_->program, state_->machine, state_->scheduler.entries(),
                     state_->scheduler.sets());
}

void Search::ForEachEntry(const std::function<void(const EntryView&)>& visit) {
  const ContextSets& sets = state_->scheduler.sets();
  for (const Entry* entry : state_->scheduler.entries().all()) {
    visit({AtomOf(*entry, state_->program.terms()), entry->answers.size(), entry->complete,
           [&] { return AssumptionsOf(entry->key, sets); }});
  }
}

}  // namespace holt
