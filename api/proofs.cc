#include "holt/proofs.h"

#include <optional>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

#include "api/fingerprint.h"
#include "api/internals.h"
#include "api/query_run.h"
#include "proof/certificate/writer.h"
#include "proof/drawing.h"
#include "proof/logic/closing.h"
#include "proof/logic/exhaustion.h"
#include "proof/replay/replay.h"
#include "support/file.h"

namespace holt::api {
namespace {

Witness WitnessAt(QueryRun& run) {
  Search& search = run.search_at_answer();
  if (!run.keeps_witnesses()) throw std::invalid_argument("the query does not keep witnesses");
  return search.witness();
}

[[noreturn]] void RefuseClaim(const QueryRun& run, const std::string& cause,
                              std::vector<holt::Note> notes = {}) {
  throw Error({ErrorCode::kUnverified, run.plan().place,
               "the certificate does not show that there are no other answers: " + cause,
               std::move(notes)});
}

// The answer as Verify will report it.
Solution Replayed(QueryRun& run, const Witness& witness, const Solution& claim) {
  if (std::optional<CheckedAnswer> checked = run.query().Check(witness, claim)) {
    return std::move(checked->solution);
  }
  return Replay(run.session().program(), run.plan().goal, witness, {.claim = &claim}).solution;
}

}  // namespace

class CertificateState {
 public:
  void Add(QueryRun& run) {
    const Witness witness = WitnessAt(run);
    if (run.search_at_answer().undefined()) return;
    Begin(run);
    if (is_exhausted_) throw std::invalid_argument("the query has been added as exhaustive");
    Solution solution = run.search_at_answer().solution();
    writer_->AddAnswer(run.plan().goal, solution, witness);
    if (!run.is_exhaustive() || answers_.size() + 1 != run.answer_count()) return;
    // It is the replay's equations that Verify reports, so those are what the claim is about.
    if (!solution.constraints.empty() || run.options().uses_general_calls()) {
      solution = Replayed(run, witness, solution);
    }
    answers_.push_back(std::move(solution));
  }

  void AddExhaustive(QueryRun& run) {
    if (!run.is_exhaustive() || run.state() != Query::State::kComplete || run.search() == nullptr) {
      throw std::invalid_argument("the query is not exhaustive, complete and still open");
    }
    // One without an answer is an error, after which nothing is loaded.
    if (run.kind() == QueryKind::kSolve && run.answer_count() == 0) return;
    if (run.undefined_count() > 0) RefuseClaim(run, "some are undefined");
    Adopt(run.session());
    const bool has_begun = IdentityOf(run) == last_query_;
    if ((has_begun ? answers_.size() : 0) != run.answer_count()) {
      throw std::invalid_argument("not every answer of the query has been added");
    }
    if (has_begun && is_exhausted_) return;
    const certificate::ClosedTable table =
        Close(run, std::span(answers_).first(run.answer_count()));
    Begin(run);
    writer_->AddTable(table);
    is_exhausted_ = true;
  }

  std::string Bytes() const { return writer_ ? writer_->Bytes() : certificate::Wrap({}); }

 private:
  using Identity = std::pair<bool, uint64_t>;  // Whether a query is a goal, and its number.
  static Identity IdentityOf(const QueryRun& run) {
    return {run.kind() == QueryKind::kGoal, run.number()};
  }

  void Adopt(Session& session) {
    if (session_ == nullptr) {
      session_ = session.shared_from_this();
      writer_.emplace(session.program());
    }
    if (session_.get() != &session) {
      throw std::invalid_argument("a certificate holds the answers of one engine");
    }
  }

  void Begin(QueryRun& run) {
    Adopt(run.session());
    if (IdentityOf(run) == last_query_) return;
    writer_->BeginQuery(
        {run.number(), run.text(), FingerprintOf(*session_, run.plan().goal), run.values()});
    last_query_ = IdentityOf(run);
    answers_.clear();
    is_exhausted_ = false;
  }

  certificate::ClosedTable Close(QueryRun& run, std::span<const Solution> solutions) {
    Bridge bridge(session_->program(), writer_->names());
    std::vector<harrop::Term> answers;
    answers.reserve(solutions.size());
    for (const Solution& solution : solutions) answers.push_back(bridge.ImportAnswer(solution));
    const std::optional<TableExport> table = run.search()->ExportTable();
    try {
      return CloseTable(
          bridge, QueryEntry(bridge, run.plan().goal, std::move(answers)),
          {table ? &*table : nullptr, run.options().uses_general_calls(), run.statistics().steps});
    } catch (const harrop::Beyond& beyond) {
      std::vector<holt::Note> notes;
      if (beyond.clause != harrop::ClauseNumber::kNone) {
        holt::Place place = session_->frontend().PlaceOf(ClauseId{Number(beyond.clause)});
        if (!place.file.empty()) notes.push_back({std::move(place), "in this clause"});
      }
      RefuseClaim(run, std::string("the search reaches ") + beyond.what(), std::move(notes));
    } catch (const Error& error) {
      if (error.diagnostic().code != ErrorCode::kUnverified) throw;
      RefuseClaim(run, error.what());
    }
  }

  std::shared_ptr<Session> session_;
  std::optional<certificate::Writer> writer_;
  Identity last_query_;
  // Of that query. The terms live as long as its search.
  std::vector<Solution> answers_;
  bool is_exhausted_ = false;
};

Certificate::Certificate() : state_(std::make_shared<CertificateState>()) {}

Status Certificate::Add(Query& query) {
  QueryRun& run = Internals::Of(query);
  return run.session().Call([&] { state_->Add(run); });
}

Status Certificate::AddExhaustive(Query& query) {
  QueryRun& run = Internals::Of(query);
  return run.session().Call([&] { state_->AddExhaustive(run); });
}

Result<std::string> Certificate::Bytes() const {
  return Guard([&] { return state_->Bytes(); });
}

Status Certificate::Write(const std::string& path) const {
  return Guard([&] { ReplaceFile(path, state_->Bytes()); });
}

Result<std::string> DrawDerivation(Query& query, DerivationFormat format) {
  QueryRun& run = Internals::Of(query);
  return run.session().Call([&] {
    const auto draw = format == DerivationFormat::kDot ? DerivationAsDot : DerivationAsText;
    return draw(run.session().program(), run.query().plan().goal, WitnessAt(run));
  });
}

}  // namespace holt::api
