#include "table/scheduler.h"

#include <algorithm>
#include <string>
#include <vector>

#include "engine/formula.h"
#include "support/diagnostic.h"

namespace holt {
namespace {

// An entry this large is out of the cache. Its answers are batched if no caller is there to take
// them at once.
constexpr uint32_t kBatchedFrom = 1 << 14;

Entry& EntryOf(const Choice& choice) { return *static_cast<Entry*>(choice.answers.entry); }

Level LeadingParameters(Term goal) {
  Level count = 0;
  while (IsPi(goal) || goal.Is(Symbol::kImplies, 2) || goal.is_lambda()) {
    if (IsPi(goal)) ++count;
    goal = goal.arguments().back();
  }
  return count;
}

}  // namespace

Scheduler::Scheduler(Program& program, Machine& machine, const Goal& goal,
                     const SearchOptions& options, Patience patience)
    : program_(program),
      machine_(machine),
      arena_(program.predicates().table_memory()),
      subsumption_(options.subsumption),
      staged_(options.strategy == Strategy::kStaged),
      last_stage_(options.stages.value_or(UINT32_MAX)),
      traced_(options.tracer.report),
      dependencies_(program, goal.formula, options.strengthen),
      sets_(machine, program.terms(), arena_),
      abstractor_(program, machine, dependencies_, sets_, LeadingParameters(goal.formula),
                  options.strengthen),
      entries_(arena_, options.record_witness),
      patience_(patience) {}

void Scheduler::Start() {
  components_.StartQuery(machine_.PushChoice(Choice::Kind::kGenerator, 0));
}

bool Scheduler::exhausted() {
  return machine_.newest_choice() == components_.component(0).choice && !components_.query_waits();
}

// A stage bound promises what the paper's strategy finds in that many stages, and that needs the
// tables which the rest of a finished call would have started.
bool Scheduler::IsWanted(uint32_t evaluation) {
  return evaluation == 0 || !components_[evaluation].entry->complete || IsStaged(evaluation);
}

// Whether the current branch may be suspended on the entry's evaluation.
bool Scheduler::MayWaitFor(const Entry& entry) {
  const Branch& branch = machine_.branch();
  return entry.evaluation != kNoEvaluation &&
         (branch.continuation.summary() & Continuation::kCutAhead) == 0 &&
         components_[entry.evaluation].enclosure == components_[branch.owner].enclosure;
}

uint32_t Scheduler::VisibleAnswers(const Entry& entry, uint32_t reader) {
  const bool held_back = IsStaged(reader) && !entry.complete && entry.latest_stage == stage_;
  return held_back ? entry.earlier_answers : entry.answers.size();
}

Entry* Scheduler::FindSubsuming(const Predicate& predicate) {
  if (!dependencies_.For(predicate).logical()) return nullptr;
  return entries_.FindGeneral(predicate, abstractor_.key(), [&](const Entry& entry) {
    return (entry.complete || MayWaitFor(entry)) && abstractor_.IsInstanceOf(entry);
  });
}

Next Scheduler::Call(Predicate& predicate, Terms arguments) {
  FlushBatch();
  const Branch& branch = machine_.branch();
  if (!IsWanted(branch.owner)) return Next::kFail;
  const bool sequenced = (branch.continuation.summary() & Continuation::kOrderMatters) != 0 ||
                         components_[branch.owner].sequenced;
  abstractor_.AbstractCall(predicate, arguments, sequenced);
  Entry* entry = subsumption_ && !sequenced ? FindSubsuming(predicate) : nullptr;
  if (entry == nullptr) {
    entry = &entries_.FindOrInsert(predicate, abstractor_.key());
  } else if (!abstractor_.Generalise(*entry)) {
    return Next::kFail;
  }
  if (entry->complete || entry->evaluation != kNoEvaluation) Trace(Port::kReuse, *entry);

  const Terms site = abstractor_.site();
  if (entry->complete && entry->answers.size() <= 1) {
    return entry->answers.size() == 0 ? Next::kFail : Deliver(*entry, 0, site.data());
  }
  Choice& choice = machine_.PushChoice(Choice::Kind::kAnswers, site.size());
  std::ranges::copy(site, choice.saved().begin());
  choice.answers = {entry, 0, VisibleAnswers(*entry, branch.owner)};
  return Consume(choice);
}

Next Scheduler::Retry(Choice& choice) {
  program_.limits().Poll();
  if (choice.kind == Choice::Kind::kGenerator) return RunComponent();
  if (IsWanted(choice.branch.owner)) return Consume(choice);
  machine_.PopChoice();
  return Next::kFail;
}

// A caller reads only the answers that there were when it started, so that one which feeds its own
// table cannot starve the others.
Next Scheduler::Consume(Choice& choice) {
  Entry& entry = EntryOf(choice);
  auto& [unused, cursor, limit] = choice.answers;
  const bool resumed = choice.kind == Choice::Kind::kResumed;
  if (cursor == limit && !resumed) {
    if (!entry.complete && MayWaitFor(entry)) return Suspend(choice, /*first_caller=*/false);
    limit = entry.answers.size();
    if (!entry.complete && cursor == limit) return Generate(choice);
  }
  if (cursor == limit) {
    machine_.PopChoice();
    return Next::kFail;
  }
  const uint32_t position = cursor++;
  if (cursor == limit && (resumed || (entry.complete && limit == entry.answers.size()))) {
    machine_.PopChoice();
  }
  return Deliver(entry, position, choice.saved().data());
}

Next Scheduler::Deliver(const Entry& entry, uint32_t position, const Term* site) {
  const Term* row = entry.answers[position];
  if (machine_.recording()) {
    machine_.Record(
        {Step::Kind::kLemma, static_cast<uint32_t>(row[entry.answers.width()].small_integer())});
    for (const Term step : site[kWitnessArguments].arguments()) {
      machine_.Record(Step::Unpack(static_cast<uint32_t>(step.small_integer())));
    }
  }
  return abstractor_.ApplyAnswer(entry, row, site) ? Next::kProceed : Next::kFail;
}

// The machine is in the state of `choice`, which is its newest.
Next Scheduler::Suspend(Choice& choice, bool first_caller) {
  const Entry& entry = EntryOf(choice);
  const Branch& branch = choice.branch;
  Trace(Port::kSuspend, entry);
  ++suspension_count_;
  roots_.assign({branch.continuation, branch.witness, choice.postponed});
  roots_.insert(roots_.end(), choice.saved().begin(), choice.saved().end());
  Consumer& consumer = components_.NewConsumer(branch.owner);
  consumer.snapshot = camera_.Take(machine_.heap(), roots_);
  consumer.evaluation = entry.evaluation;
  consumer.cursor = choice.answers.cursor;
  consumer.level = branch.level;
  consumer.depth = branch.depth;
  consumer.first_caller = first_caller;
  if (consumer.cursor < entry.answers.size()) {
    components_.Containing(entry.evaluation).ready.push_back(consumer);
  } else {
    components_[entry.evaluation].waiting.push_back(consumer);
  }
  uint32_t& oldest_needed = components_.Containing(branch.owner).oldest_needed;
  oldest_needed = std::min(oldest_needed, entry.evaluation);
  machine_.PopChoice();
  return Next::kFail;
}

// The entry is being evaluated in an outer enclosure. It can be evaluated again in this one, unless
// that evaluation is the very one that waits for this enclosure.
void Scheduler::CheckStratified(const Entry& entry) {
  const Branch& branch = machine_.branch();
  const auto caller_of_enclosure = [&](uint32_t evaluation) {
    return components_[components_[evaluation].enclosure].caller;
  };
  const bool encloses = (branch.continuation.summary() & Continuation::kCutAhead) != 0;
  uint32_t blocked = encloses ? branch.owner : caller_of_enclosure(branch.owner);
  while (blocked != 0 && components_[blocked].entry != &entry)
    blocked = caller_of_enclosure(blocked);
  if (blocked == 0) return;

  std::vector<const Entry*> cycle = {&entry};
  for (uint32_t at = branch.owner; at != blocked; at = components_[at].caller) {
    cycle.push_back(components_[at].entry);
  }
  cycle.push_back(&entry);
  constexpr size_t kShownAtEachEnd = 4;
  std::string message = "a tabled goal depends on itself through a cut, negation or findall: ";
  for (size_t i = cycle.size(); i-- > 0;) {
    if (i < kShownAtEachEnd || i + kShownAtEachEnd >= cycle.size()) {
      message += program_.Show(AtomOf(*cycle[i], program_.terms())) + (i > 0 ? " -> " : "");
    } else if (i == kShownAtEachEnd) {
      message += "... -> ";
    }
  }
  throw Error(ErrorCode::kStratification, message);
}

Next Scheduler::Generate(Choice& choice) {
  Entry& entry = EntryOf(choice);
  if (entry.evaluation != kNoEvaluation) CheckStratified(entry);
  const Branch& caller = choice.branch;
  const Summary ahead = caller.continuation.summary();
  const bool encloses = (ahead & Continuation::kCutAhead) != 0;
  const uint32_t number = components_.Begin(entry, caller.owner, encloses);
  Evaluation& evaluation = components_[number];
  evaluation.sequenced =
      entry.key.variable_count > 0 &&
      ((ahead & Continuation::kOrderMatters) != 0 || components_[caller.owner].sequenced);
  Trace(Port::kGenerate, entry);

  const bool too_deep = evaluation.nesting > patience_.deepest_nesting;
  if (!encloses && (too_deep || evaluation.enclosure == unwinding_to_)) {
    evaluation.nesting = evaluation.enclosure == unwinding_to_
                             ? patience_.deepest_nesting - patience_.short_nesting
                             : 0;
    unwinding_to_ = evaluation.enclosure;
    Consumer& start = components_.NewConsumer(number);
    start.depth = caller.depth + 1;
    components_.newest().ready.push_back(start);
    Yield();
    return Suspend(choice, /*first_caller=*/true);
  }
  choice.kind = Choice::Kind::kGenerator;
  components_.Open(choice);
  machine_.Guard(&choice);
  return RunClauses(number, caller.depth + 1);
}

Next Scheduler::RunClauses(uint32_t evaluation, uint32_t depth) {
  machine_.branch() = {
      .continuation = Term::Constant(Symbol::kNil), .owner = evaluation, .depth = depth};
  machine_.unifier().set_postponed(Term::Constant(Symbol::kNil));
  const Terms variables = abstractor_.LoadCall(*components_[evaluation].entry);
  machine_.PushContinuation(program_.predicates().stubs().answer, variables);
  return Next::kResolve;
}

Next Scheduler::Answer(const Term* values) {
  const uint32_t owner = machine_.branch().owner;
  Entry& entry = *components_[owner].entry;
  if (entry.complete) return Next::kFail;
  const Term* found = abstractor_.AbstractAnswer(entry, values);
  if (&entry != batch_entry_) FlushBatch();
  if (entry.answers.size() >= kBatchedFrom && components_[owner].component == 0 &&
      !machine_.recording()) {
    batch_entry_ = &entry;
    if (batch_.Add(found, entry.answers)) FlushBatch();
    return Next::kFail;
  }
  const Term* row = Keep(entry, found);
  if (row == nullptr) return Next::kFail;
  entry.complete = (entry.key.variable_count == 0 && !OpenAnswer::IsIn(row)) ||
                   entry.predicate->traits.deterministic;

  const uint32_t number = components_[owner].component;
  if (number == 0) {
    // The first caller has been suspended, and was woken with the rest.
    const Component& newest = components_.newest();
    if (!IsWanted(owner) && newest.resumed_owner == owner) machine_.DropChoicesAbove(newest.choice);
    return Next::kFail;
  }
  Component& component = components_.component(number);
  Choice& choice = *component.choice;
  const Term ahead = choice.branch.continuation.argument(Continuation::kResume);
  const bool ends_query = Continuation::CodeOf(ahead) == program_.predicates().stubs().halt;
  if (entry.complete && choice.answers.cursor == 0 &&
      (!IsStaged(owner) || (ends_query && number == 1))) {
    return FinishEarly(number);
  }
  if (machine_.newest_choice() == &choice && component.leads() && component.ready.empty()) {
    machine_.Restore(choice);
    CompleteNewest();
    return ReturnToCaller(choice);
  }
  machine_.Adopt(choice);
  return Deliver(entry, choice.answers.cursor++, choice.saved().data());
}

// Returns the new row, or null if the entry has that answer already.
const Term* Scheduler::Keep(Entry& entry, const Term* found) {
  Term* row = entry.answers.Insert(found, arena_, program_.limits());
  if (row == nullptr) return nullptr;
  components_.Wake(entry);
  const uint32_t position = entry.answers.size() - 1;
  ++answer_count_;
  answer_words_ += entry.answers.width();
  if (machine_.recording()) {
    row[entry.answers.width()] = Term::SmallInteger(
        proofs_.Keep(entry, sets_.context(entry.key.set).size(), machine_.branch().witness));
  }
  if (staged_ && std::exchange(entry.latest_stage, stage_) != stage_)
    entry.earlier_answers = position;
  Trace(Port::kAnswer, entry, position);
  return row;
}

// Must run before anything that looks at answers or components.
void Scheduler::FlushBatch() {
  if (batch_entry_ == nullptr) return;
  Entry& entry = *std::exchange(batch_entry_, nullptr);
  batch_.Drain(entry.answers, [&](const Term* found) { Keep(entry, found); });
}

// The component's first entry has its one answer, and its caller has not run since the call. So
// nothing outside waits for what began meanwhile, and whatever is unfinished there can be dropped.
Next Scheduler::FinishEarly(uint32_t component) {
  Choice& choice = *components_.component(component).choice;
  machine_.DropChoicesAbove(&choice);
  machine_.Restore(choice);
  const bool interrupts = component + 1 < components_.size();
  if (!interrupts && !components_.newest().leads()) {
    components_.MergeNewest();
  } else if (!interrupts && components_.newest().ready.empty()) {
    CompleteNewest();
  } else {
    while (components_.size() > component) Discard();
  }
  return ReturnToCaller(choice);
}

void Scheduler::Cut(const Choice* newest) {
  FlushBatch();
  while (components_.newest().choice > newest) Discard();
  machine_.Guard(components_.newest().choice);
}

void Scheduler::Discard() {
  if (unwinding_to_ >= components_.newest().first) unwinding_to_ = kNoEvaluation;
  components_.DiscardNewest();
}

// The newest component's generator has no alternatives left.
Next Scheduler::RunComponent() {
  FlushBatch();
  Component& component = components_.newest();
  Choice& choice = *component.choice;
  const bool is_query = component.first == 0;
  const bool encloses = components_[component.first].enclosure == component.first;
  if (unwinding_to_ == component.first) unwinding_to_ = kNoEvaluation;
  while (component.leads()) {
    if (is_query ? !QueryHasWork() : component.ready.empty()) break;
    if (!encloses && (IsStaged(component.first) || component.answers_resumed > quantum_)) {
      quantum_ += patience_.quantum;
      Yield();
      break;
    }
    Consumer& consumer = component.ready.front();
    component.ready.pop_front();
    if (const std::optional<Next> next = Resume(consumer)) return *next;
  }

  if (is_query) {
    if (component.ready.empty() && next_stage_.empty()) MarkComplete(1);
    machine_.PopChoice();
    return Next::kFail;
  }
  if (component.leads()) {
    CompleteNewest();
  } else {
    components_.MergeNewest();
  }
  return ReturnToCaller(choice);
}

bool Scheduler::QueryHasWork() {
  if (!components_.query_waits()) return false;
  Consumers& ready = components_.newest().ready;
  if (ready.empty() && !next_stage_.empty()) {
    out_of_stages_ = stage_++ >= last_stage_;
    if (!out_of_stages_) ready.swap(next_stage_);
  }
  return !ready.empty();
}

// Returns nothing if the consumer has nothing to do now.
std::optional<Next> Scheduler::Resume(Consumer& consumer) {
  const uint32_t owner = consumer.owner;
  if (!components_.HasOwner(consumer) || !IsWanted(owner)) {
    components_.Free(consumer);
    return std::nullopt;
  }
  Component& component = components_.newest();
  component.resumed_owner = owner;
  if (consumer.snapshot.bytes() == 0) {
    const uint32_t depth = consumer.depth;
    components_.Free(consumer);
    return RunClauses(owner, depth);
  }

  Entry& entry = *components_[consumer.evaluation].entry;
  // In the paper's strategy, too, the first caller has each answer in the stage that finds it.
  const uint32_t limit =
      consumer.first_caller ? entry.answers.size() : VisibleAnswers(entry, consumer.evaluation);
  Choice* choice = nullptr;
  if (consumer.cursor < limit) {
    component.answers_resumed += limit - consumer.cursor;
    const Term* roots = consumer.snapshot.Restore(machine_.heap());
    machine_.assumptions().ForgetLinksIn(machine_.heap());
    machine_.branch() = {roots[Consumer::kContinuation],
                         {},
                         roots[Consumer::kWitness],
                         consumer.level,
                         owner,
                         consumer.depth};
    machine_.unifier().set_postponed(roots[Consumer::kPostponed]);
    choice = &machine_.PushChoice(Choice::Kind::kResumed, kVariables + entry.key.variable_count);
    std::copy_n(roots + Consumer::kSite, choice->count, choice->saved().begin());
    choice->answers = {&entry, std::exchange(consumer.cursor, limit), limit};
    Trace(Port::kResume, entry);
  }
  if (consumer.cursor < entry.answers.size()) {
    next_stage_.push_back(consumer);
  } else if (entry.complete) {
    components_.Free(consumer);
  } else {
    components_[consumer.evaluation].waiting.push_back(consumer);
  }
  return choice != nullptr ? std::optional(Consume(*choice)) : std::nullopt;
}

// Makes the newest component, and so each one below it, part of its enclosure's. That one runs its
// consumers first come, first served, which is fair.
void Scheduler::Yield() {
  Component& component = components_.newest();
  component.oldest_needed =
      std::min(component.oldest_needed, components_[component.first].enclosure);
}

void Scheduler::MarkComplete(uint32_t first) {
  for (uint32_t number = first; number < components_.evaluation_count(); ++number) {
    Entry& entry = *components_[number].entry;
    entry.complete = true;
    entry.answers.Seal();
    Trace(Port::kComplete, entry);
  }
}

void Scheduler::CompleteNewest() {
  MarkComplete(components_.newest().first);
  Discard();
}

// The generator's choice becomes its caller's, which reads any answers that it has not had, and
// waits if the entry is still being evaluated.
Next Scheduler::ReturnToCaller(Choice& choice) {
  machine_.Guard(components_.newest().choice);
  const Entry& entry = EntryOf(choice);
  if (!IsWanted(choice.branch.owner)) {
    machine_.PopChoice();
    return Next::kFail;
  }
  if (!entry.complete) return Suspend(choice, /*first_caller=*/true);
  choice.kind = Choice::Kind::kAnswers;
  choice.answers.limit = entry.answers.size();
  return Consume(choice);
}

void Scheduler::Unforeseen(Term clause) {
  dependencies_.AddAssumedClause(Freezer(machine_.heap(), program_.terms()).Freeze(clause));
}

void Scheduler::Trace(Port port, const Entry& entry, std::optional<uint32_t> answer) {
  if (!traced_ || !machine_.Traces(*entry.predicate)) return;
  Interner& terms = program_.terms();
  TraceEvent event{port, machine_.branch().depth, AtomOf(entry, terms),
                   AssumptionsOf(entry.key, sets_)};
  if (answer) {
    const Terms values = entry.AnswerIn(entry.answers[*answer]).values;
    event.atom = Instantiate(event.atom, values, terms);
    for (Term& formula : event.assumptions) formula = Instantiate(formula, values, terms);
  }
  machine_.tracer().report(event);
}

void Scheduler::AddTo(Statistics& statistics) const {
  statistics.entries = entries_.all().size();
  statistics.answers = answer_count_;
  statistics.suspensions = suspension_count_;
  statistics.bytes += entries_.bytes() + answer_words_ * sizeof(Term) + sets_.bytes() +
                      proofs_.bytes() + components_.bytes();
}

}  // namespace holt
