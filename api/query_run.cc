#include "api/query_run.h"

#include <stdexcept>
#include <utility>

#include "api/observation.h"
#include "engine/call_graph.h"
#include "support/check.h"
#include "support/memory.h"

namespace holt::api {
namespace {

holt::Strategy ToInternal(Strategy strategy) {
  switch (strategy) {
    case Strategy::kDepthFirst:
      return holt::Strategy::kDepthFirst;
    case Strategy::kStaged:
      return holt::Strategy::kStaged;
    case Strategy::kDeepening:
      return holt::Strategy::kDeepening;
    case Strategy::kTabled:
      break;
  }
  return holt::Strategy::kTabled;
}

bool PrintsProof(const QueryPlan& plan, QueryOptions::Proofs proofs) {
  return plan.kind == QueryKind::kSolve || proofs == QueryOptions::Proofs::kAlways ||
         (proofs == QueryOptions::Proofs::kIfNamed && plan.names_proof);
}

// A certificate of no other answers needs every entry that the search would make, and the constant
// of a `%solve` is the first proof that it would find. A trace is asked for to see the work done.
Keeping KeepingOf(QueryKind kind, const QueryOptions& options) {
  if (options.exhaustive || kind == QueryKind::kSolve) return Keeping::kNone;
  const bool all = options.keep_tables && kind == QueryKind::kGoal && !options.trace;
  return all ? Keeping::kAll : Keeping::kDeclared;
}

// A goal that is read from a string may be any goal, and the call graph sees none of them.
bool MayReadGoals(Program& program, CallGraph& graph) {
  bool reads = false;
  graph.ForEachCall({program.predicates().interpreter().id}, [&](Symbol, Symbol callee) {
    reads |= callee != Symbol::kNone && program.symbols().name(callee) == "string_to_term";
  });
  return reads;
}

}  // namespace

Answer ToPublic(const PrintedAnswer& printed) {
  Answer answer{.constraints = printed.constraints, .definitions = printed.definitions};
  answer.bindings.reserve(printed.bindings.size());
  for (const PrintedBinding& binding : printed.bindings) {
    answer.bindings.push_back({binding.name, binding.term});
  }
  if (printed.proof) answer.proof = {printed.proof->name, printed.proof->term};
  return answer;
}

QueryRun::QueryRun(std::shared_ptr<Session> session, std::unique_ptr<holt::Query> query,
                   const QueryOptions& options)
    : session_(std::move(session)),
      query_(std::move(query)),
      kind_(query_->plan().kind),
      place_(ToPublic(query_->plan().place)),
      answer_bound_(query_->plan().answer_bound),
      prints_proof_(PrintsProof(query_->plan(), options.proofs)),
      keeps_witnesses_(options.witnesses || options.exhaustive),
      is_exhaustive_(options.exhaustive) {
  HOLT_ASSERT(session_->open_query_ == nullptr);
  ++(kind_ == QueryKind::kGoal ? session_->goal_count_ : session_->file_query_count_);
  number_ = session_->file_query_count_ + (kind_ == QueryKind::kGoal ? session_->goal_count_ : 0);
  const QueryPlan& plan = query_->plan();
  options_.strategy = options.strategy ? ToInternal(*options.strategy) : plan.strategy;
  if (options_.strategy == holt::Strategy::kStaged) options_.stages = plan.stages;
  options_.subsumption = options.subsumption;
  options_.strengthen = options.strengthen;
  options_.reuse = options.reuse;
  options_.call_depth = options.call_depth;
  options_.allows_undefined = true;
  // Twelf counts such an answer, and the counts in its files are checked.
  options_.drop_refuted =
      kind_ != QueryKind::kQuery && kind_ != QueryKind::kSolve && !plan.counts_refuted;
  options_.record_witness = prints_proof_ || keeps_witnesses_;
  options_.keeping = KeepingOf(kind_, options);
  options_.subordination = !options.exhaustive;
  if (!options_.record_witness && plan.witness_budget &&
      options.proofs != QueryOptions::Proofs::kNever) {
    options_.record_witness = true;
    options_.witness_budget = plan.witness_budget;
  }
  if (options.trace) options_.tracer = MakeTracer(session_->program(), options);
  if (answer_bound_ == 0) state_ = Query::State::kStopped;
  session_->open_query_ = this;
}

QueryRun::~QueryRun() {
  if (query_ == nullptr) return;
  FreeSearch();
  session_->open_query_ = nullptr;
}

Statistics QueryRun::statistics() const {
  if (search_ == nullptr) return final_statistics_;
  return ToPublic(search_->statistics());
}

bool QueryRun::IsIndependent() const {
  if (query_ == nullptr || search_ != nullptr) {
    throw std::invalid_argument("the query has begun its search, or is closed");
  }
  if (kind_ == QueryKind::kSolve) return false;
  Program& program = session_->program();
  const bool is_tabled =
      program.has_tabled_predicate() && (options_.strategy == holt::Strategy::kTabled ||
                                         options_.strategy == holt::Strategy::kStaged);
  const bool keeps = options_.keeping == Keeping::kAll ||
                     (options_.keeping == Keeping::kDeclared && program.keeps_a_table());
  if (is_tabled && keeps) return false;
  if (session_->language() == Language::kLf) return true;  // It has no built-in with an effect.
  const Interner::Scope scope(program.terms());
  CallGraph graph(program, plan().goal.formula, /*strengthen=*/true);
  return !graph.FromQuery().has_outside_effect && !MayReadGoals(program, graph);
}

bool QueryRun::Next() {
  at_answer_ = false;
  printed_.reset();
  if (failure_) std::rethrow_exception(failure_);
  if (state_ != Query::State::kOpen) return false;
  try {
    return Advance();
  } catch (...) {
    at_answer_ = false;
    state_ = Query::State::kFailed;
    failure_ = std::current_exception();
    throw;
  }
}

// The second try has all the memory, so there is no third.
bool QueryRun::FindFirst() {
  while (true) {
    search_ = std::make_unique<Search>(session_->program(), query_->plan().goal, options_,
                                       session_->kept_.get());
    try {
      return search_->Next();
    } catch (const std::exception&) {
      if (!search_->was_crowded_out()) throw;
    }
    search_.reset();
    ReleaseFreeMemory();
  }
}

bool QueryRun::Advance() {
  session_->BeginCall();
  at_answer_ = search_ == nullptr ? FindFirst() : search_->Next();
  if (at_answer_) {
    if (kind_ == QueryKind::kSolve) Printed();
    ++answer_count_;
    if (search_->undefined()) ++undefined_count_;
  }
  if (search_->complete()) {
    state_ = Query::State::kComplete;
  } else if (!at_answer_ || answer_count_ == answer_bound_) {
    state_ = Query::State::kStopped;
  }
  return at_answer_;
}

void QueryRun::RequireAnswer() const {
  if (!at_answer_) throw std::invalid_argument("the query is not at an answer");
}

holt::Query& QueryRun::query() {
  RequireAnswer();
  return *query_;
}

Search& QueryRun::search_at_answer() {
  RequireAnswer();
  return *search_;
}

const PrintedAnswer& QueryRun::Printed() {
  RequireAnswer();
  if (!printed_) {
    const Solution solution = search_->solution();
    const bool uses_witness =
        prints_proof_ || (query_->plan().witness_budget && search_->has_witness());
    const Witness witness = uses_witness ? search_->witness() : Witness();
    printed_ = query_->Print(solution, uses_witness ? &witness : nullptr, prints_proof_);
  }
  return *printed_;
}

void QueryRun::FreeSearch() {
  at_answer_ = false;
  printed_.reset();
  final_statistics_ = statistics();
  search_.reset();
  // Otherwise the next query would be charged for the memory of this one.
  constexpr size_t kLargeSearch = size_t{8} << 20;
  if (failure_ || final_statistics_.bytes > kLargeSearch) ReleaseFreeMemory();
}

void QueryRun::Close() {
  if (query_ == nullptr) return;
  if (kind_ == QueryKind::kSolve && state_ == Query::State::kOpen) Next();
  const bool ran_to_its_end = state_ == Query::State::kComplete || state_ == Query::State::kStopped;
  if (state_ == Query::State::kOpen) state_ = Query::State::kStopped;
  FreeSearch();
  session_->open_query_ = nullptr;
  const std::unique_ptr<holt::Query> query = std::move(query_);
  if (!ran_to_its_end) return;
  session_->BeginCall();
  query->Finish(answer_count_);
}

}  // namespace holt::api
