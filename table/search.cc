#include "table/search.h"

#include <new>
#include <optional>
#include <span>

#include "engine/call_graph.h"
#include "engine/machine/backtrace.h"
#include "engine/machine/constraints/store.h"
#include "engine/machine/machine.h"
#include "engine/search_memory.h"
#include "table/kept/kept_tables.h"
#include "table/profile.h"
#include "table/scheduling/scheduler.h"
#include "term/freeze.h"
#include "unify/solvability.h"

namespace holt {
namespace {

bool IsOutOfMemory(const std::exception& problem) {
  const auto* error = dynamic_cast<const Error*>(&problem);
  if (error == nullptr) return dynamic_cast<const std::bad_alloc*>(&problem) != nullptr;
  return error->diagnostic().code == ErrorCode::kLimit &&
         error->diagnostic().cause == LimitCause::kMemory;
}

// The order of a table's answers depends on which calls came first, so a query that can act on it
// needs a table of its own. So does one that stops at a stage.
bool MayKeep(const Program& program, CallGraph& graph, const SearchOptions& options) {
  if (options.keeping == Keeping::kNone || options.stages) return false;
  if (options.keeping == Keeping::kDeclared && !program.keeps_a_table()) return false;
  return !graph.FromQuery().sees_table_order && !graph.FromQuery().has_outside_effect;
}

bool HasNoEffect(const Reach& reach) {
  return !reach.prints && !reach.has_outside_effect && !reach.keeps_state;
}

}  // namespace

class Search::State {
 public:
  enum class Phase { kNew, kSearching, kFinished };

  State(Program& program, const Goal& goal, const SearchOptions& options, KeptTables* kept)
      : program(program),
        kept(kept),
        interned(program.terms()),
        graph(program, goal.formula, options.strengthen),
        machine(program, goal),
        tabled(program.has_tabled_predicate() &&
               (options.strategy == Strategy::kTabled || options.strategy == Strategy::kStaged)),
        table(ChooseTable(options)),
        scheduler(machine.state(), graph, table, goal, options),
        traced(options.tracer.report != nullptr),
        drop_refuted(options.drop_refuted),
        allows_undefined(options.allows_undefined),
        is_crowded(kept != nullptr && kept->is_large() && !options.tracer.report &&
                   HasNoEffect(graph.FromQuery())) {
    // Deepening cuts goals short and runs them again. State could tell, and a clock or a counter
    // would make the rounds differ, so a query that can reach one is searched in full.
    if (options.strategy == Strategy::kDeepening && !graph.FromQuery().keeps_state &&
        !graph.FromQuery().has_outside_effect) {
      depth_bound = 1;
    }
    if (tabled) machine.UseTable(scheduler);
    if (tabled || depth_bound) machine.UseCallGraph(graph);
    if (options.record_witness) machine.RecordWitness(options.witness_budget);
    if (traced) machine.observer().Trace(options.tracer);
    if (options.stress) machine.CollectAlways();
    if (program.predicates().shortcuts()) machine.UseBinders(BinderPolicy(options));
  }

  LazyBinders::Policy BinderPolicy(const SearchOptions& options) {
    using Closures = LazyBinders::Policy::Closures;
    constexpr uint32_t kPatience = 64;
    return {.closures = options.stress ? Closures::kAlways : Closures::kIfDistant,
            .lowered_from = [this] { return LeastLoweredLevel(); },
            .patience = options.stress ? 0 : kPatience};
  }

  Level LeastLoweredLevel() {
    // These freeze several terms together at many points, which would undo the gain.
    if (tabled || traced || program.predicates().constraint_rules() != nullptr) {
      return LazyBinders::kNever;
    }
    // These could tell that a variable was lowered. A printed one only lacks its arguments.
    const Reach& reach = graph.FromQuery();
    if (Includes(reach.observes, Observes::kScope) || reach.keeps_state) return LazyBinders::kNever;
    constexpr Level kTooManyToRead = 8;
    return reach.prints ? kTooManyToRead : 0;
  }

  Table& ChooseTable(const SearchOptions& options) {
    if (kept != nullptr && tabled && MayKeep(program, graph, options)) {
      return loan.emplace(*kept, options, interned, machine.state(), graph, ending).table().table();
    }
    own_table.emplace(program.terms(), program.search_memory().table, options);
    own_table->BeginSearch(machine.state(), graph);
    return *own_table;
  }

  std::span<const KeptTable::Use> KeptEntries() {
    return loan ? loan->table().uses() : std::span<const KeptTable::Use>();
  }

  bool Next() {
    if (phase == Phase::kNew) Start();
    while (phase == Phase::kSearching) {
      if (Run()) {
        // Each round of deepening reports only the answers that the round before could not reach.
        const bool is_new =
            depth_bound.value_or(1) == 1 || machine.state().branch().depth.reached_bound;
        if (is_new && !(drop_refuted && IsRefuted())) return true;
      } else if (machine.observer().cut_off()) {
        ++*depth_bound;
        Start();
      } else {
        phase = Phase::kFinished;
      }
    }
    return false;
  }

  bool Run() {
    while (true) {
      try {
        return machine.Run();
      } catch (const SpeculationTooLong&) {
        scheduler.Recover();
      } catch (const Error& error) {
        if (error.diagnostic().code != ErrorCode::kRuntime || !scheduler.Recover()) throw;
      }
    }
  }

  bool IsRefuted() {
    Unifier& unifier = machine.state().unifier();
    return unifier.postponed().is_node() && DecidePostponed(unifier) == Solvability::kUnsolvable;
  }

  void Start() {
    if (depth_bound) machine.observer().BoundDepth(*depth_bound);
    machine.Start();
    if (tabled) scheduler.Start();
    phase = Phase::kSearching;
  }

  Program& program;
  KeptTables* const kept;
  Interner::Scope interned;
  CallGraph graph;
  Machine machine;
  const bool tabled;
  KeptTables::Ending ending = KeptTables::Ending::kClean;
  std::optional<KeptTables::Loan> loan;
  std::optional<Table> own_table;
  Table& table;  // One of those.
  Scheduler scheduler;
  const bool traced;
  const bool drop_refuted;
  const bool allows_undefined;
  const bool is_crowded;
  std::optional<uint32_t> depth_bound;
  Phase phase = Phase::kNew;
};

Search::Search(Program& program, const Goal& goal, const SearchOptions& options, KeptTables* kept) {
  if (kept != nullptr) kept->CatchUp();
  state_ = std::make_unique<State>(program, goal, options, kept);
}

Search::~Search() {
  KeptTables* const kept = state_->kept;
  const bool ran_out_of_memory = state_->ending == KeptTables::Ending::kOutOfMemory;
  const bool may_have_grown =
      state_->loan && (state_->interned.bytes() > 0 || !state_->table.entries().all().empty());
  state_.reset();
  if (kept != nullptr && ran_out_of_memory) kept->Clear();
  if (may_have_grown) kept->LeaveRoom();
}

bool Search::Next() {
  using Ending = KeptTables::Ending;
  try {
    state_->ending = Ending::kError;
    const bool found = state_->Next();
    state_->ending = Ending::kClean;
    if (!found) return false;
  } catch (const std::exception& problem) {
    if (IsOutOfMemory(problem)) state_->ending = Ending::kOutOfMemory;
    throw;
  }
  if (undefined() && !state_->allows_undefined) {
    RefuseGoal(state_->machine.state(), "a result rests on an undefined answer", doubts()[0].goal);
  }
  return true;
}

bool Search::undefined() const {
  HOLT_ASSERT(state_->phase == State::Phase::kSearching);
  return state_->machine.state().branch().delays != DelaysId::kNone;
}

std::vector<Doubt> Search::doubts() const {
  HOLT_ASSERT(undefined());
  return state_->scheduler.Doubts();
}

bool Search::was_crowded_out() const {
  return state_->is_crowded && state_->ending == KeptTables::Ending::kOutOfMemory;
}

bool Search::complete() const {
  switch (state_->phase) {
    case State::Phase::kNew:
      return false;
    case State::Phase::kSearching:
      if (state_->tabled) return state_->scheduler.exhausted();
      return state_->machine.state().newest_choice()->previous == nullptr &&
             !state_->machine.observer().cut_off();
    case State::Phase::kFinished:
      return !state_->scheduler.stopped_by_stage_bound();
  }
  HOLT_UNREACHABLE();
}

Solution Search::solution() {
  HOLT_ASSERT(state_->phase == State::Phase::kSearching);
  const MachineState& machine = state_->machine.state();
  const std::vector<Term> suspended = ShowConstraints(state_->machine.state());
  LazyBinders& binders = *machine.heap().binders();
  for (const Term value : state_->machine.values()) binders.Discharge(value);
  binders.Discharge(machine.unifier().postponed());
  Freezer freezer(machine.heap(), state_->program.terms());
  Solution solution;
  for (const Term value : state_->machine.values())
    solution.values.push_back(freezer.Freeze(value));
  solution.constraints = FreezeEquations(freezer, machine.unifier().postponed());
  for (const Term shown : suspended) solution.constraints.push_back(freezer.Freeze(shown));
  solution.variables.assign(freezer.scopes().begin(), freezer.scopes().end());
  return solution;
}

std::optional<Terms> Search::plain_values() const {
  HOLT_ASSERT(state_->phase == State::Phase::kSearching);
  MachineState& machine = state_->machine.state();
  if (machine.unifier().postponed().is_node() || !ShowConstraints(machine).empty())
    return std::nullopt;
  return state_->machine.values();
}

uint32_t Search::running_entry() const { return Number(state_->scheduler.running_entry().id); }

bool Search::has_witness() const { return state_->machine.state().recording(); }

Witness Search::witness() {
  HOLT_ASSERT(state_->phase == State::Phase::kSearching && has_witness());
  Table& table = state_->table;
  return table.proofs().Export(state_->machine.state(), table.entries(), table.sets());
}

// Neither the bottom choice nor the table's own, just above it, is an alternative.
size_t Search::choice_points() const {
  HOLT_ASSERT(state_->phase == State::Phase::kSearching);
  size_t count = 0;
  for (const Choice* at = state_->machine.state().newest_choice(); at != nullptr;
       at = at->previous) {
    ++count;
  }
  return count - (state_->tabled ? 2 : 1);
}

std::vector<Term> Search::numbered_assumptions() const { return state_->table.sets().formulas(); }

Statistics Search::statistics() const {
  Statistics statistics{
      .steps = state_->machine.steps(),
      .bytes = state_->machine.peak_bytes() + state_->interned.bytes() + state_->table.bytes()};
  state_->scheduler.AddTo(statistics);
  statistics.kept = state_->KeptEntries().size();
  return statistics;
}

Profile Search::profile() {
  return MakeProfile(state_->program, state_->machine.sampler(), state_->table.entries(),
                     state_->table.sets());
}

std::optional<TableExport> Search::ExportTable() {
  if (!state_->tabled) return std::nullopt;
  return TableExport(state_->table.entries(), state_->table.sets(), state_->program.terms());
}

void Search::ForEachEntry(const std::function<void(const EntryView&)>& visit) {
  const ContextSets& sets = state_->table.sets();
  const Entries& entries = state_->table.entries();
  const auto show = [&](const Entry* entry, bool kept) {
    EntryView view{AtomOf(*entry, state_->program.terms()), AnswerCount(*entry), entry->complete,
                   [&] { return AssumptionsOf(entry->key, sets); }};
    if (entry->source != EntryId::kNone) {
      view.source = [&] {
        if (entry->key.variable_count > 0 || entry->answers.size() == 0) {
          return AssumptionsOf(entries.at(entry->source).key, sets);
        }
        return AssumptionsOf(entry->key, sets, entry->answers.used(entry->answers.size() - 1));
      };
    }
    view.kept = kept;
    visit(view);
  };
  size_t shown = 0;
  for (const auto [entry, made_before] : state_->KeptEntries()) {
    while (shown < made_before) show(entries.all()[shown++], false);
    show(entry, true);
  }
  for (const Entry* entry : entries.all().subspan(shown)) show(entry, false);
}

}  // namespace holt
