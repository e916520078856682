#include "holt/query.h"

#include <stdexcept>
#include <utility>

#include "api/internals.h"
#include "api/observation.h"
#include "api/query_run.h"

namespace holt::api {

Query::Query(std::shared_ptr<QueryRun> run) : run_(std::move(run)) {}

std::string_view Query::kind() const {
  switch (run_->kind()) {
    case QueryKind::kQuery:
      return "query";
    case QueryKind::kQueryTabled:
      return "querytabled";
    case QueryKind::kSolve:
      return "solve";
    case QueryKind::kGoal:
      break;
  }
  return "goal";
}

const Place& Query::place() const { return run_->place(); }
Query::State Query::state() const { return run_->state(); }
uint64_t Query::answer_count() const { return run_->answer_count(); }
uint64_t Query::undefined_count() const { return run_->undefined_count(); }
Statistics Query::statistics() const { return run_->statistics(); }

Result<bool> Query::IsIndependent() {
  return run_->session().Call([&] { return run_->IsIndependent(); });
}

Result<bool> Query::Next() {
  return Guard([&] { return run_->Next(); });
}

Result<Answer> Query::Read() {
  return run_->session().Call([&] {
    Answer answer = ToPublic(run_->Printed());
    answer.undefined = run_->search_at_answer().undefined();
    return answer;
  });
}

Result<std::vector<Doubt>> Query::ReadDoubts() {
  return run_->session().Call([&] { return ShowDoubts(*run_); });
}

Result<Term> Query::Value(std::string_view variable) {
  Session& session = run_->session();
  return session.Call([&] {
    for (const PrintedBinding& binding : run_->Printed().bindings) {
      if (binding.name != variable) continue;
      return Internals::MakeTerm(binding.value, session);
    }
    throw std::invalid_argument("the query has no variable " + std::string(variable));
  });
}

Result<Profile> Query::ReadProfile() {
  return Guard([&] { return run_->search() != nullptr ? MakeProfile(*run_) : Profile(); });
}

Status Query::VisitTable(Entries which, const std::function<bool(const TableEntry&)>& visit) {
  return run_->session().Call([&] {
    if (run_->search() != nullptr) VisitEntries(*run_, which, visit);
  });
}

Status Query::Close() {
  return Guard([&] { run_->Close(); });
}

}  // namespace holt::api
