// What the machine does besides searching: limits, garbage, samples, tracing and depth bounds.
#include <algorithm>
#include <array>
#include <bit>
#include <vector>

#include "engine/collector.h"
#include "engine/machine.h"
#include "support/diagnostic.h"
#include "term/freeze.h"

namespace holt {
namespace {

// `term` down to a small depth, with `_` below that.
Term Abridge(Heap& heap, Term term, int depth) {
  constexpr size_t kWidest = 12;
  term = Dereference(term);
  if (!term.has_arguments()) return term;
  if (depth == 0 || term.is_flex() || term.arity() > kWidest) return Term::Constant(Symbol::kNone);
  std::vector<Term> arguments;
  for (const Term argument : term.arguments()) {
    arguments.push_back(Abridge(heap, argument, term.arity() > 3 ? depth / 2 : depth - 1));
  }
  return heap.Rebuild(term, arguments);
}

}  // namespace

void Machine::RecordWitness(std::optional<uint64_t> step_budget) {
  recording_ = true;
  witness_budget_ = step_budget.value_or(UINT64_MAX);
}

void Machine::Trace(const Tracer& tracer) {
  tracer_ = tracer;
  special_flags_ |= Predicate::kNamed;
}

void Machine::BoundDepth(uint32_t bound) {
  depth_bound_ = bound;
  special_flags_ |= Predicate::kNamed;
}

void Machine::CollectAlways() {
  collect_always_ = true;
  countdown_ = 1;
}

size_t Machine::peak_bytes() const {
  return std::max(peak_bytes_, heap_.bytes() + choices_.bytes() + trail_.bytes());
}

// Runs at a call, where the arguments, the branch and the choices are all the roots there are.
void Machine::Poll() {
  countdown_ = collect_always_ ? 1 : kPollInterval;
  ++polls_;
  peak_bytes_ = peak_bytes();
  if (samples_.size() <= predicate_->id) samples_.resize(predicates_.size());
  ++samples_[predicate_->id];
  constexpr uint64_t kPollsPerSampledCall = 1 << 13;
  if (polls_ >= 8 && (std::has_single_bit(polls_) || polls_ % kPollsPerSampledCall == 0)) Sample();
  if (steps() > witness_budget_) {
    recording_ = false;
    branch_.witness = Term::Constant(Symbol::kNil);
  }
  if (collect_always_ || heap_.bytes() + trail_.bytes() > collection_threshold_) Collect();
  constexpr uint64_t kPollsPerCheck = 8;
  if (polls_ % kPollsPerCheck == 0) program_.limits().Check();
}

void Machine::Sample() {
  if ((predicate_->flags & Predicate::kNamed) == 0) return;
  constexpr size_t kKept = 3;
  constexpr int kDepth = 6;
  if (sampled_calls_.size() == kKept) sampled_calls_.erase(sampled_calls_.begin());
  const Term atom = Abridge(heap_, MakeAtom(*predicate_, {registers_, predicate_->arity}), kDepth);
  sampled_calls_.push_back(Freezer(heap_, program_.terms()).Freeze(atom));
}

void Machine::Collect() {
  Term context = branch_.context.link();
  Term postponed = unifier_.postponed();
  std::vector<Term*> roots = {&branch_.continuation, &branch_.witness, &context, &postponed};
  for (size_t i = 0; i < predicate_->arity; ++i) roots.push_back(registers_ + i);
  for (Collection& collection : collections_) {
    for (Snapshot& solution : collection.solutions) solution.ListSharedVariables(roots);
  }
  assumptions_.ForgetLinksIn(heap_);
  CollectGarbage(heap_, trail_, choice_, roots);
  branch_.context = Context(context);
  unifier_.set_postponed(postponed);
  // The next collection comes after allocation in proportion to the work of this one.
  const size_t live = heap_.bytes() + trail_.bytes();
  collection_threshold_ = live + std::max(kLeastCollectedBytes, 2 * live + choices_.bytes() +
                                                                    roots.size() * sizeof(Term));
}

Term Machine::MakeAtom(const Predicate& predicate, Terms arguments) {
  if (predicate.symbol == Symbol::kApply) return heap_.Apply(arguments[0], arguments.subspan(1));
  return heap_.Node(predicate.symbol, arguments);
}

bool Machine::Traces(const Predicate& predicate) const {
  return tracer_.report && (!tracer_.wants || tracer_.wants(predicate.symbol));
}

void Machine::Report(Port port, Term atom, Context context) {
  TraceEvent event{port, branch_.depth};
  {
    Freezer freezer(heap_, program_.terms());
    event.atom = freezer.Freeze(atom);
    for (; !context.empty(); context = context.older()) {
      event.assumptions.push_back(freezer.Freeze(context.formula()));
    }
  }
  std::ranges::reverse(event.assumptions);
  tracer_.report(event);
}

// Returns false if the call is too deep.
bool Machine::Observe() {
  Term atom = Term::Constant(Symbol::kNil);
  if (Traces(*predicate_)) {
    atom = MakeAtom(*predicate_, {registers_, predicate_->arity});
    Report(Port::kCall, atom, branch_.context);
    PushChoice(Choice::Kind::kTraced, 1).saved()[0] = atom;
  } else if (depth_bound_ == UINT32_MAX) {
    return true;
  }
  if ((branch_.continuation.summary() & Continuation::kCutAhead) == 0) {
    if (branch_.depth >= depth_bound_) {
      cut_off_ = true;
      return false;
    }
    if (branch_.depth + 1 == depth_bound_) branch_.reached_bound = true;
  }
  PushContinuation(predicates_.stubs().exit, std::array{Term::SmallInteger(branch_.depth++), atom});
  return true;
}

void Machine::Exit(Term depth, Term atom) {
  branch_.depth = static_cast<uint32_t>(depth.small_integer());
  if (atom != Term::Constant(Symbol::kNil)) Report(Port::kExit, atom, branch_.context);
}

}  // namespace holt
