#include "holt/proofs.h"

#include <optional>
#include <stdexcept>
#include <utility>

#include "api/fingerprint.h"
#include "api/internals.h"
#include "api/query_run.h"
#include "proof/certificate/writer.h"
#include "proof/drawing.h"
#include "support/file.h"

namespace holt::api {
namespace {

Witness WitnessAt(QueryRun& run) {
  Search& search = run.search_at_answer();
  if (!run.keeps_witnesses()) throw std::invalid_argument("the query does not keep witnesses");
  return search.witness();
}

}  // namespace

class CertificateState {
 public:
  void Add(QueryRun& run) {
    const Witness witness = WitnessAt(run);
    Session& session = run.session();
    if (session_ == nullptr) {
      session_ = session.shared_from_this();
      writer_.emplace(session.program());
    }
    if (session_.get() != &session) {
      throw std::invalid_argument("a certificate holds the answers of one engine");
    }
    const Goal& goal = run.query().plan().goal;
    const std::pair query(run.kind() == QueryKind::kGoal, run.number());
    if (query != last_query_) {
      writer_->BeginQuery({run.number(), run.text(), FingerprintOf(session, goal)});
      last_query_ = query;
    }
    writer_->AddAnswer(goal, run.search_at_answer().solution(), witness);
  }

  std::string Bytes() const { return writer_ ? writer_->Bytes() : certificate::Wrap({}); }

 private:
  std::shared_ptr<Session> session_;
  std::optional<certificate::Writer> writer_;
  std::pair<bool, uint64_t> last_query_;  // Whether it is a goal, and its number.
};

Certificate::Certificate() : state_(std::make_shared<CertificateState>()) {}

Status Certificate::Add(Query& query) {
  QueryRun& run = Internals::Of(query);
  return run.session().Call([&] { state_->Add(run); });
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
