#include "table/scheduling/scheduler.h"

#include <algorithm>
#include <utility>

#include "engine/formula.h"

namespace holt {
namespace {

Level LeadingParameters(Term goal) {
  Level count = 0;
  while (goal.is_lambda() || FormOf(goal) == Form::kPi || FormOf(goal) == Form::kImplies) {
    if (FormOf(goal) == Form::kPi) ++count;
    goal = goal.arguments().back();
  }
  return count;
}

constexpr FairnessBounds kImpatient = {.quantum = 0, .deepest_nesting = 2, .short_nesting = 1};
constexpr FairnessBounds kUnfair = {.quantum = UINT64_MAX, .deepest_nesting = UINT32_MAX};

}  // namespace

Scheduler::Scheduler(MachineState& state, CallGraph& graph, Table& table, const Goal& goal,
                     const SearchOptions& options)
    : state_(state),
      graph_(graph),
      subsumes_(options.subsumption),
      has_provisional_answers_(state.program().has_provisional_answers()),
      stress_(options.stress),
      takes_shortcuts_(options.reuse && options.strategy == Strategy::kTabled),
      answer_stub_(state.program().predicates().stubs().answer),
      tracer_(options.tracer),
      traced_(options.tracer.report),
      sets_(table.sets()),
      calls_(state, graph, sets_, LeadingParameters(goal.formula),
             options.strengthen && options.subordination),
      rows_(state, sets_),
      entries_(table.entries()),
      answers_(state, table, *this),
      subsumption_(state, rows_),
      reuse_(table.reuse()),
      enclosures_(state, components_, graph),
      fairness_(options.stress ? kImpatient
                : options.fair ? FairnessBounds()
                               : kUnfair),
      stages_(options.strategy == Strategy::kStaged, options.stages),
      speculation_(state, graph),
      residual_(state.program(), entries_),
      best_(state, rows_, table.arena()),
      meter_(state.heap().memory(), [this] { return container_bytes(); }) {
  if (options.call_depth) depth_bound_.emplace(state.heap(), *options.call_depth);
  // A witness would have to cite the general call.
  if (takes_shortcuts_ && !options.uses_general_calls() && !options.record_witness) {
    constexpr uint32_t kPatience = 32;
    feeds_.emplace(state.program(), graph, entries_, stress_ ? 0 : kPatience);
  }
}

void Scheduler::Start() {
  components_.BeginQuery(state_.PushChoice(Choice::Kind::kGenerator, 0));
  GuardNewest();
}

bool Scheduler::exhausted() {
  return state_.newest_choice() == components_.component(ComponentId::kQuery).choice &&
         !components_.query_waits();
}

// Once an entry has completed early, the rest of its evaluation can be skipped. Not so in stages:
// the paper's strategy would go on and start more tables, and n stages must find all that it does
// in n.
bool Scheduler::IsWanted(EvaluationId id) const {
  const Evaluation& evaluation = components_.evaluation(id);
  return id == EvaluationId::kQuery || !evaluation.entry->complete || stages_.Govern(evaluation);
}

Entry* Scheduler::FindSubsuming(const Predicate& predicate) {
  if (graph_.From(predicate).observes != Observes::kNothing) return nullptr;
  return entries_.FindGeneral(predicate, calls_.key(), [&](const Entry& entry) {
    return (entry.complete || enclosures_.MayWaitFor(entry)) &&
           subsumption_.IsInstance(calls_.key(), entry);
  });
}

Entry& Scheduler::OwnEntry(Predicate& predicate) {
  const size_t count = entries_.all().size();
  Entry& entry = entries_.FindOrInsert(predicate, calls_.key());
  if (entries_.all().size() == count) return entry;
  if (IsProvisional(predicate)) entry.answers.AddStandings();
  reuse_.Admit(entry);
  if (feeds_ && entry.answers.is_bare() && entry.siblings == SiblingsId::kNone) Feed(entry);
  return entry;
}

Next Scheduler::Call(Predicate& predicate, Terms arguments) {
  if (kAssertions && stress_) components_.CheckInvariants();
  if (!IsWanted(state_.branch().evaluation)) return Next::kFail;
  if (speculation_.active()) return CallSpeculatively(predicate, arguments);
  if (IsProvisional(predicate)) return CallProvisional(predicate, arguments);
  const bool order_observed = enclosures_.OrderIsObserved();
  calls_.Abstract(predicate, arguments, order_observed);
  return Serve(predicate, order_observed);
}

Next Scheduler::CallSpeculatively(Predicate& predicate, Terms arguments) {
  calls_.Abstract(predicate, arguments, enclosures_.OrderIsObserved());
  Entry* const entry = entries_.Find(predicate, calls_.key());
  if (entry != nullptr && entry->complete) return Read(*entry, calls_.answer_template());
  speculation_.Abandon();
  return Next::kFail;
}

bool Scheduler::Recover() {
  if (speculation_.active()) speculation_.Abandon();
  return speculation_.active();
}

[[gnu::always_inline]] inline Next Scheduler::Serve(Predicate& predicate, bool order_observed) {
  AnswerTemplate into = calls_.answer_template();
  Entry* entry = subsumes_ && !order_observed ? FindSubsuming(predicate) : nullptr;
  bool asked_siblings = false;
  if (entry != nullptr) {
    into = subsumption_.Generalise(calls_.key(), into);
  } else if (reuse_.active() && calls_.key().variable_count == 0) {
    entry = entries_.Find(predicate, calls_.key());
    asked_siblings = entry == nullptr;
    if (asked_siblings) {
      if (const std::optional<Next> next = ServeWithoutEntry(predicate)) return *next;
    }
  }
  if (entry == nullptr) entry = &OwnEntry(predicate);
  TraceReuse(*entry);
  if (entry->siblings != SiblingsId::kNone && !entry->complete && !asked_siblings) {
    const bool ground = entry->key.variable_count == 0;
    // A proof of a ground goal never needs that goal.
    if (ground && entry == running().entry) return Next::kFail;
    if (entry->evaluation == EvaluationId::kNone && (ground || !order_observed)) {
      ServeFromSiblings(*entry);
    }
  }
  return Read(*entry, into);
}

Next Scheduler::Read(Entry& entry, AnswerTemplate into) {
  if (entry.complete && entry.answers.size() <= 1) {
    return entry.answers.size() == 0 ? Next::kFail : Deliver(entry, 0, into);
  }
  return Consume(PushReader(entry, into, stages_.Visible(entry, running())));
}

Choice& Scheduler::PushReader(Entry& entry, AnswerTemplate into, uint32_t limit) {
  Choice& choice = state_.PushChoice(Choice::Kind::kConsumer, into.words().size());
  std::ranges::copy(into.words(), choice.saved().begin());
  ReaderOf(choice) = {&entry, 0, limit};
  return choice;
}

Next Scheduler::Retry(Choice& choice) {
  if (kAssertions && stress_) components_.CheckInvariants();
  state_.heap().limits().Poll();
  if (choice.kind == Choice::Kind::kGenerator) return RunComponent();
  if (speculation_.IsFence(choice)) {
    const EvaluationId id = choice.branch.evaluation;
    return ReturnAnswer(id, /*may_speculate=*/speculation_.End());
  }
  if (IsWanted(choice.branch.evaluation)) return Consume(choice);
  state_.PopChoice();
  return Next::kFail;
}

// A caller reads only the answers that there were when it started, so that one which feeds its own
// table cannot starve the others.
Next Scheduler::Consume(Choice& choice) {
  HOLT_ASSERT(&choice == state_.newest_choice() && choice.kind != Choice::Kind::kGenerator);
  Reader& reader = ReaderOf(choice);
  Entry& entry = *reader.entry;
  const bool resumed = choice.kind == Choice::Kind::kResumed;
  if (const Continuation next = state_.branch().continuation;
      reader.cursor < reader.limit && !next.empty() && next.code() == answer_stub_ &&
      takes_shortcuts_ && !speculation_.active()) {
    Relay(reader, AnswerTemplate(choice.saved()));
  }
  if (reader.cursor == reader.limit && !resumed) {
    if (!entry.complete && enclosures_.MayWaitFor(entry)) {
      return Suspend(choice, Task::Kind::kConsumer);
    }
    reader.limit = entry.answers.size();
    if (!entry.complete && reader.cursor == reader.limit) return Generate(choice);
  }
  if (reader.cursor == reader.limit) {
    state_.PopChoice();
    return Next::kFail;
  }
  const uint32_t position = reader.cursor++;
  const bool no_more = resumed || (entry.complete && reader.limit == entry.answers.size());
  if (reader.cursor == reader.limit && no_more) state_.PopChoice();
  return Deliver(entry, position, AnswerTemplate(choice.saved()));
}

Next Scheduler::Deliver(Entry& entry, uint32_t position, AnswerTemplate into) {
  if ((!entry.answers.is_bare() || subsumes_) && !Accept(entry, position, into)) return Next::kFail;
  return rows_.Apply(entry.key, entry.answers[position], into) ? Next::kProceed : Next::kFail;
}

[[gnu::noinline]] bool Scheduler::Accept(Entry& entry, uint32_t position, AnswerTemplate into) {
  if (entry.answers.has_standings() && !Rely(entry, position)) return false;
  if (subsumption_.IsRepeat(entry, position, into)) return false;
  if (state_.recording()) {
    state_.Record({Step::Kind::kLemma, Number(entry.answers.proof(position))});
    for (const Term step : into.witness_arguments()) state_.RecordPacked(step);
  }
  if (const FormulaSet used = entry.answers.used(position); !used.empty()) {
    const Entry* caller = running().entry;
    if (caller != nullptr) state_.NoteUses(calls_.Discharge(used, caller->key.set));
  }
  return true;
}

Next Scheduler::Suspend(Choice& choice, Task::Kind kind) {
  HOLT_ASSERT(&choice == state_.newest_choice());
  const Reader reader = ReaderOf(choice);
  const EvaluationId producer = reader.entry->evaluation;
  Trace(Port::kSuspend, *reader.entry);
  ++suspension_count_;
  Task& task = components_.NewTask(kind, state_.Suspend());
  task.producer = producer;
  task.cursor = reader.cursor;
  if (kind == Task::Kind::kNegation) {
    components_.Block(task);
  } else if (task.cursor < reader.entry->answers.size()) {
    components_.Containing(producer).ready.push_back(task);
  } else {
    components_.evaluation(producer).waiting.push_back(task);
  }
  components_.Depend(task.works_for(), producer);
  return Next::kFail;
}

Next Scheduler::Generate(Choice& choice) {
  Entry& entry = *ReaderOf(choice).entry;
  const bool negates = AnswerTemplate(choice.saved()).negates();
  const bool local = enclosures_.IsLocal(entry, negates);
  // Whether it must be complete before its caller goes on, and has an enclosure for that.
  const bool apart = local != running().local || (negates && !local);
  const bool commits =
      apart ? enclosures_.MustFinish(*entry.predicate) : enclosures_.NeedsOwn(*entry.predicate);
  if (entry.evaluation != EvaluationId::kNone) enclosures_.CheckStratified(entry, commits);
  const bool encloses = commits || apart;
  const bool order_observed = entry.key.variable_count > 0 && enclosures_.OrderIsObserved();
  const EvaluationId id = components_.Begin(entry, choice.branch.evaluation, encloses);
  Evaluation& evaluation = components_.evaluation(id);
  evaluation.order_observed = order_observed;
  evaluation.withholds = local || apart || enclosures_.Withholds(*entry.predicate);
  evaluation.local = local;
  evaluation.commits = commits;
  if (local && encloses) residual_.Enter();
  entry.is_only_fed = false;
  Trace(Port::kGenerate, entry);
  if (entry.siblings != SiblingsId::kNone) reuse_.NoteEvaluation(entry);

  const uint32_t depth = choice.branch.depth.calls + 1;
  if (!encloses && !local && fairness_.PutsOff(evaluation)) {
    components_.newest().ready.push_back(components_.NewTask(
        Task::Kind::kGenerator, {.position = {.evaluation = id, .depth = {depth}}}));
    Yield();
    return Suspend(choice, Task::Kind::kFirstCaller);
  }
  choice.kind = Choice::Kind::kGenerator;
  components_.Open(choice);
  GuardNewest();
  return RunClauses(id, depth);
}

Next Scheduler::RunClauses(EvaluationId id, uint32_t depth) {
  const Entry& entry = *components_.evaluation(id).entry;
  if (!rows_.LoadCall(*entry.predicate, entry.key, id, depth)) return Next::kFail;
  if (!depth_bound_ || running().order_observed) return Next::kResolve;
  const auto is_deep = [&](Term argument) { return depth_bound_->IsExceededBy(argument); };
  const bool generalises = std::ranges::any_of(entry.key.arguments(), is_deep) &&
                           graph_.From(*entry.predicate).observes == Observes::kNothing;
  return generalises ? CallGeneralisation(entry) : Next::kResolve;
}

// The deep call keeps an entry of its own, which drops repeats, and which completes at its first
// answer if it is ground, even if the generalisation has no end of them.
Next Scheduler::CallGeneralisation(const Entry& entry) {
  std::vector<Term> general;
  for (const Term argument : entry.key.arguments()) {
    general.push_back(
        depth_bound_->Generalise(argument, state_.branch().continuation.saved(), entry.key.level));
  }
  calls_.Abstract(*entry.predicate, general, /*order_observed=*/false);
  rows_.ExpectGeneralTemplates();
  for (size_t i = 0; i < general.size(); ++i) {
    if (!state_.Equate(general[i], state_.arguments()[i])) return Next::kFail;
  }
  return state_.unifier().Settle() ? Serve(*entry.predicate, false) : Next::kFail;
}

Next Scheduler::Answer(const Term* values) {
  if (speculation_.active()) {
    speculation_.Abandon();
    return Next::kFail;
  }
  const EvaluationId id = state_.branch().evaluation;
  const Evaluation& evaluation = components_.evaluation(id);
  Entry& entry = *evaluation.entry;
  if (entry.complete) return Next::kFail;
  // Taking only the first answer is a cut.
  if (entry.predicate->traits.deterministic && !state_.HasSolution(kEmptyList)) return Next::kFail;
  if (entry.answers.has_standings()) {
    // A ground call has one answer at most, so that a literal can name it before it is found.
    if (entry.key.variable_count == 0) {
      if (!state_.HasSolution(kEmptyList)) return Next::kFail;
      state_.unifier().set_postponed(kEmptyList);
    }
    if (evaluation.local) return AnswerLocally(entry, Terms(values, entry.key.variable_count));
    if (state_.branch().delays != DelaysId::kNone) return EvaluateLocally(entry);
  }
  const AnswerRow row = rows_.Abstract(entry.key, values);
  if (evaluation.component != ComponentId::kNone && !evaluation.withholds) {
    if (!answers_.Add(entry, row)) return Next::kFail;
    return settled_ != ComponentId::kNone ? Backjump() : ReturnAnswer(id);
  }
  // The first caller reads this one later, as any other does.
  answers_.AddSoon(entry, row);
  if (settled_ != ComponentId::kNone) return Backjump();
  if (evaluation.withholds && entry.complete) return FinishEarly(evaluation.component);
  const Component& newest = components_.newest();
  if (!IsWanted(id) && newest.running == id) state_.DropChoicesAbove(newest.choice);
  return Next::kFail;
}

void Scheduler::OnAnswer(Entry& entry, bool borrowed) {
  components_.Wake(entry);
  stages_.NoteAnswer(entry);
  Trace(Port::kAnswer, entry, entry.answers.size() - 1);
  if (entry.siblings != SiblingsId::kNone && !borrowed) ShareAnswer(entry);
  if (entry.feeds) ForwardAnswer(entry);
}

Next Scheduler::ReturnAnswer(EvaluationId id, bool may_speculate) {
  const Evaluation& evaluation = components_.evaluation(id);
  const Component& component = components_.component(evaluation.component);
  Choice& choice = *component.choice;
  Reader& reader = ReaderOf(choice);
  if (reader.entry->complete && reader.cursor == 0) {
    // No later stage can matter if this call is all that is left of the query.
    const auto ends_query = [&] {
      return evaluation.component == After(ComponentId::kQuery) &&
             evaluation.caller == EvaluationId::kQuery &&
             choice.branch.continuation.parent().empty();
    };
    if (!IsWanted(id) || ends_query()) return FinishEarly(evaluation.component);
  }
  if (state_.newest_choice() == &choice && component.leads() && !HasReadyTask()) {
    // That was the last alternative, so the caller need not leave a choice behind.
    state_.Backtrack();
    CompleteNewest();
    return ReturnToCaller(choice);
  }
  if (may_speculate && takes_shortcuts_ && !traced_ && state_.newest_choice() != &choice &&
      reader.entry->answers.size() == 1 && component.leads() && component.ready.empty() &&
      speculation_.Begin(*reader.entry->predicate, choice)) {
    return Next::kFail;
  }
  state_.ContinueFrom(choice);
  return Deliver(*reader.entry, reader.cursor++, AnswerTemplate(choice.saved()));
}

// The component's first entry has completed early, and its caller has not run since the call. So
// nothing outside waits for what began meanwhile, and whatever is unfinished there can be dropped.
Next Scheduler::FinishEarly(ComponentId id) {
  Choice& choice = *components_.component(id).choice;
  state_.DropChoicesAbove(&choice);
  state_.Backtrack();
  const bool interrupts = id != components_.newest_id();
  if (!interrupts && !components_.newest().leads()) {
    components_.MergeNewest();
  } else if (!interrupts && !HasReadyTask()) {
    CompleteNewest();
  } else {
    while (components_.newest_id() >= id) DiscardNewest();
  }
  return ReturnToCaller(choice);
}

void Scheduler::Cut(const Choice* newest) {
  while (components_.newest().choice > newest) DiscardNewest();
  GuardNewest();
}

Next Scheduler::RunComponent() {
  Component& component = components_.newest();
  Choice& choice = *component.choice;
  HOLT_ASSERT(&choice == state_.newest_choice());
  const Evaluation& first = components_.evaluation(component.first);
  const bool is_query = component.first == EvaluationId::kQuery;
  const bool may_yield = first.enclosure != component.first && !first.local;
  fairness_.NoteUnwoundTo(component);
  // A negation is delayed only once nothing else could settle it.
  while (component.leads() &&
         (is_query ? QueryHasReadyTask() : HasReadyTask() || components_.Unblock())) {
    if (may_yield && (stages_.Govern(first) || fairness_.EndsTurn(component))) {
      Yield();
      break;
    }
    Task& task = component.ready.front();
    component.ready.pop_front();
    if (const std::optional<Next> next = Resume(task)) return *next;
  }

  if (is_query) {
    if (!HasReadyTask() && !stages_.holds_tasks()) {
      MarkComplete(After(EvaluationId::kQuery));
      // These evaluations are never discarded, and an entry is final only once it has none.
      for (EvaluationId id = After(component.first); id < components_.next_evaluation();
           id = After(id)) {
        components_.evaluation(id).entry->evaluation = EvaluationId::kNone;
      }
    }
    state_.PopChoice();
    return Next::kFail;
  }
  if (component.leads()) {
    CompleteNewest();
  } else {
    components_.MergeNewest();
  }
  return ReturnToCaller(choice);
}

Next Scheduler::ReturnToCaller(Choice& choice) {
  GuardNewest();
  if (settled_ != ComponentId::kNone) return Backjump();
  Reader& reader = ReaderOf(choice);
  if (!IsWanted(choice.branch.evaluation)) {
    state_.PopChoice();
    return Next::kFail;
  }
  choice.kind = Choice::Kind::kConsumer;
  if (running().local || AnswerTemplate(choice.saved()).negates()) return Await(choice);
  if (!reader.entry->complete) return Suspend(choice, Task::Kind::kFirstCaller);
  reader.limit = reader.entry->answers.size();
  return Consume(choice);
}

bool Scheduler::HasReadyTask() {
  answers_.Flush();
  return !components_.newest().ready.empty();
}

// Once nothing waits that works for the query, the other tables are of no more use.
bool Scheduler::QueryHasReadyTask() {
  if (!components_.query_waits()) return false;
  if (!HasReadyTask()) stages_.Advance(components_.newest().ready);
  return HasReadyTask();
}

std::optional<Next> Scheduler::Resume(Task& task) {
  if (components_.IsOrphan(task) || !IsWanted(task.works_for())) {
    components_.Free(task);
    return std::nullopt;
  }
  Component& component = components_.newest();
  component.running = task.works_for();
  if (task.kind == Task::Kind::kGenerator) {
    const BranchPosition position = task.suspended.position;
    components_.Free(task);
    return RunClauses(position.evaluation, position.depth.calls);
  }

  Evaluation& producer = components_.evaluation(task.producer);
  Entry& entry = *producer.entry;
  if (task.kind == Task::Kind::kNegation) {
    state_.Resume(task.suspended, AnswerTemplate::SizeFor(entry.key));
    state_.PopChoice();
    components_.Free(task);
    return Deny(entry);
  }
  const uint32_t limit = task.kind == Task::Kind::kFirstCaller ? entry.answers.size()
                                                               : stages_.Visible(entry, producer);
  Choice* choice = nullptr;
  if (task.cursor < limit) {
    component.answers_resumed += limit - task.cursor;
    choice = &state_.Resume(task.suspended, AnswerTemplate::SizeFor(entry.key));
    ReaderOf(*choice) = {&entry, std::exchange(task.cursor, limit), limit};
    Trace(Port::kResume, entry);
  }
  if (task.cursor < entry.answers.size()) {
    stages_.HoldBack(task);
  } else if (entry.complete) {
    components_.Free(task);
  } else {
    producer.waiting.push_back(task);
  }
  return choice != nullptr ? std::optional(Consume(*choice)) : std::nullopt;
}

void Scheduler::Yield() {
  const EvaluationId first = components_.newest().first;
  components_.Depend(first, components_.evaluation(first).enclosure);
}

void Scheduler::MarkComplete(EvaluationId first) {
  for (EvaluationId id = first; id < components_.next_evaluation(); id = After(id)) {
    Entry& entry = *components_.evaluation(id).entry;
    if (entry.siblings != SiblingsId::kNone && !entry.complete) newly_complete_.push_back(&entry);
    answers_.Complete(entry);
    Trace(Port::kComplete, entry);
  }
  for (const Entry* entry : newly_complete_) ShareCompletion(*entry);
  newly_complete_.clear();
}

void Scheduler::CompleteNewest() {
  HOLT_ASSERT(components_.newest().leads() && components_.newest().ready.empty());
  if (components_.evaluation(components_.newest().first).local) ResolveNewest();
  MarkComplete(components_.newest().first);
  DiscardNewest();
}

void Scheduler::DiscardNewest() {
  fairness_.NoteUnwoundTo(components_.newest());
  components_.DiscardNewest();
}

void Scheduler::Report(Port port, const Entry& entry, std::optional<uint32_t> answer) {
  if (!tracer_.Wants(entry.predicate->symbol)) return;
  Interner& terms = state_.program().terms();
  TraceEvent event{port, state_.branch().depth.calls, AtomOf(entry, terms),
                   AssumptionsOf(entry.key, sets_)};
  if (answer) {
    const Terms values = entry.Answer(*answer).values;
    event.atom = Instantiate(event.atom, values, terms);
    for (Term& formula : event.assumptions) formula = Instantiate(formula, values, terms);
  }
  tracer_.report(event);
}

size_t Scheduler::container_bytes() const {
  return components_.bytes() + subsumption_.bytes() + residual_.bytes() + best_.bytes() +
         (depth_bound_ ? depth_bound_->bytes() : 0) + (feeds_ ? feeds_->bytes() : 0) +
         repeats_.bytes();
}

void Scheduler::AddTo(Statistics& statistics) const {
  statistics.entries = entries_.all().size();
  statistics.answers = answers_.count();
  statistics.reused = reuse_count_;
  statistics.suspensions = suspension_count_;
  statistics.bytes += answers_.row_bytes() + container_bytes();
}

}  // namespace holt
