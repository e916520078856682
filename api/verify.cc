#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "api/fingerprint.h"
#include "api/given.h"
#include "api/internals.h"
#include "api/query_run.h"
#include "holt/proofs.h"
#include "lprolog/frontend.h"
#include "proof/certificate/reader.h"
#include "proof/logic/answer_check.h"
#include "proof/logic/exhaustion.h"
#include "proof/refusal.h"

namespace holt::api {
namespace {

using Report = std::function<void(const VerifiedAnswer&)>;
using ReportExhaustive = std::function<void(const VerifiedExhaustive&)>;
using Standing = VerifiedAnswer::Standing;

// Frees what is interned while it lives.
class TermScope {
 public:
  explicit TermScope(Interner& terms) : terms_(terms), mark_(terms.mark()) {}
  ~TermScope() { terms_.Release(mark_); }
  TermScope(const TermScope&) = delete;
  TermScope& operator=(const TermScope&) = delete;

 private:
  Interner& terms_;
  Interner::Mark mark_;
};

[[noreturn]] void RefuseProgram(const std::string& cause) {
  Refuse("the certificate is for another program: " + cause);
}

// One attempt at a certificate. `frontend` and `program` are those of the session, or a copy.
class Verifier {
 public:
  Verifier(Session& session, Frontend& frontend, Program& program, std::string_view certificate,
           const Report& report, ReportExhaustive report_exhaustive = {})
      : session_(session),
        frontend_(frontend),
        program_(program),
        reader_(program, certificate),
        report_(report),
        report_exhaustive_(std::move(report_exhaustive)) {}

  certificate::Version version() const { return reader_.version(); }
  // How many fingerprints and answers have held up.
  uint64_t progress() const { return progress_; }

  void Run() {
    while (const std::optional<certificate::QueryHeader> header = reader_.NextQuery()) {
      const std::unique_ptr<holt::Query> query = Reach(*header);
      try {
        VerifyQuery(*header, *query);
      } catch (Error& error) {
        holt::Place& place = error.diagnostic().place;
        if (place.file.empty()) place = query->plan().place;
        throw;
      }
    }
  }

 private:
  std::unique_ptr<holt::Query> Reach(const certificate::QueryHeader& header) {
    if (!header.text.empty()) {
      session_.LoadRest();
      values_ = DecodeValues(header.values, session_.limits());
      try {
        return frontend_.ReadQueryWith(SourceFile("<query>", header.text), values_);
      } catch (const std::invalid_argument&) {
        certificate::RefuseMalformed();
      } catch (Error& error) {
        if (error.diagnostic().code == ErrorCode::kLimit) throw;
        throw Error(ErrorCode::kCertificate,
                    std::string("the certificate is for another program: ") + error.what(),
                    error.diagnostic().place);
      }
    }
    if (header.number <= queries_loaded_ || !header.values.empty()) certificate::RefuseMalformed();
    while (std::unique_ptr<holt::Query> query = frontend_.Load()) {
      if (++queries_loaded_ == header.number) return query;
      QueryRun(session_.shared_from_this(), std::move(query), {}).Close();
    }
    RefuseProgram("the files have no query " + std::to_string(header.number));
  }

  void VerifyQuery(const certificate::QueryHeader& header, holt::Query& query) {
    const QueryPlan& plan = query.plan();
    if (FingerprintOf(frontend_, program_, plan.goal) != header.fingerprint) {
      RefuseProgram("its declarations differ from those before this query");
    }
    ++progress_;
    uint64_t answers = 0;
    {
      const TermScope query_scope(program_.terms());
      for_answers_.reset();
      Bridge for_table(program_, reader_.names());
      std::vector<harrop::Term> reported;
      for (; const std::optional<certificate::ClaimedAnswer> claim = reader_.NextAnswer();
           ++answers) {
        if (claim->goal != plan.goal.formula) RefuseProgram("it answers another query than this");
        const TermScope answer_scope(program_.terms());
        Solution solution;
        VerifiedAnswer verified = VerifyAnswer(query, *claim, solution);
        if (version() >= certificate::Version::kExhaustive) {
          reported.push_back(for_table.ImportAnswer(solution));
          for_table.Forget();
        }
        verified.query = header.number;
        ++progress_;
        report_(verified);
      }
      if (const std::optional<certificate::ClosedTable>& table = reader_.table()) {
        if (table->goal != plan.goal.formula) RefuseProgram("it answers another query than this");
        CheckExhaustive(for_table, QueryEntry(for_table, plan.goal, std::move(reported)), *table);
        const std::string goal =
            query.Statement().value_or(header.text + ShowValues(values_, session_.limits()));
        if (report_exhaustive_)
          report_exhaustive_({header.number, ToPublic(plan.place), goal, answers});
      }
    }
    if (plan.kind != QueryKind::kSolve) return;
    if (answers != 1) certificate::RefuseMalformed();
    query.Finish(answers);
  }

  // The checker frees nothing, so a long run of answers gets a new one now and then.
  Bridge& BridgeForAnswer() {
    constexpr size_t kMostTerms = size_t{1} << 21;
    if (!for_answers_ || for_answers_->store().size() > kMostTerms) {
      for_answers_.emplace(program_, reader_.names());
    }
    for_answers_->Forget();
    return *for_answers_;
  }

  // `solution` becomes the answer that is reported.
  VerifiedAnswer VerifyAnswer(holt::Query& query, const certificate::ClaimedAnswer& claim,
                              Solution& solution) {
    const QueryPlan& plan = query.plan();
    VerifiedAnswer verified{.place = ToPublic(plan.place)};
    if (std::optional<CheckedAnswer> checked = query.Check(claim.witness, claim.solution)) {
      verified.statement = std::move(checked->statement);
      verified.standing = Standing::kProved;
      solution = std::move(checked->solution);
      verified.independent = solution.constraints.empty();
    } else {
      auto [proof, beyond] =
          CheckReplay(BridgeForAnswer(), plan.goal, claim.witness, claim.solution);
      verified.independent = !beyond;
      verified.beyond = beyond.value_or("");
      verified.statement = program_.Show(proof.derivation.statement.conclusion);
      verified.standing = Standing::kReplayed;
      verified.unchecked = proof.unchecked;
      solution = std::move(proof.solution);
    }
    if (!solution.constraints.empty() || verified.unchecked > 0) {
      verified.standing = Standing::kConditional;
      verified.beyond.clear();
    }
    // Printing the proof of a %solve is what lets it define its constant.
    const bool defines = plan.kind == QueryKind::kSolve;
    verified.answer = ToPublic(query.Print(solution, defines ? &claim.witness : nullptr, defines));
    verified.answer.proof.reset();
    return verified;
  }

  Session& session_;
  Frontend& frontend_;
  Program& program_;
  certificate::Reader reader_;
  const Report& report_;
  ReportExhaustive report_exhaustive_;
  // Of the query in hand.
  std::vector<GivenValue> values_;
  std::optional<Bridge> for_answers_;
  uint64_t queries_loaded_ = 0;
  uint64_t progress_ = 0;
};

// The files have had their warnings already.
class Silence final : public Reporter {
  void Warn(const Diagnostic&) override {}
  void Output(std::string_view) override {}
};

// A λProlog certificate rests on the library too, and one of version 1 does not say which release
// made it. So one that is refused is tried again with the definitions that have since been
// superseded. If that fails too, the cause is that of the attempt that got further.
void VerifyInEitherLibrary(Session& session, std::string_view certificate, const Report& report,
                           const ReportExhaustive& report_exhaustive) {
  uint64_t reported = 0;
  const Report count = [&](const VerifiedAnswer& answer) {
    ++reported;
    report(answer);
  };
  Verifier current(session, session.frontend(), session.program(), certificate, count,
                   report_exhaustive);
  try {
    current.Run();
  } catch (Error& refusal) {
    const auto* language = dynamic_cast<const lprolog::Language*>(&session.frontend());
    if (language == nullptr || refusal.diagnostic().code != ErrorCode::kCertificate ||
        current.version() != certificate::Version::kAnswers) {
      throw;
    }
    const Report resume = [&](const VerifiedAnswer& answer) {
      reported > 0 ? void(--reported) : report(answer);
    };
    Silence silence;
    Program program(session.limits());
    std::unique_ptr<lprolog::Language> copy;
    std::optional<Verifier> superseded;
    try {
      copy = language->Superseded(program, silence);
      superseded.emplace(session, *copy, program, certificate, resume).Run();
    } catch (Error& error) {
      const bool further = superseded && superseded->progress() > current.progress();
      if (further || error.diagnostic().code == ErrorCode::kLimit) throw;
      throw refusal;
    }
  }
}

}  // namespace

Status Verify(Engine& engine, std::string_view certificate, const Report& report,
              const ReportExhaustive& report_exhaustive) {
  Session& session = Internals::Of(engine);
  return session.Call([&] {
    session.CloseQuery();
    VerifyInEitherLibrary(session, certificate, report, report_exhaustive);
  });
}

}  // namespace holt::api
