#include <optional>
#include <stdexcept>
#include <utility>

#include "api/analysis/subject.h"
#include "api/query_run.h"
#include "lf/analysis/checker.h"
#include "lf/syntax/file_queue.h"

namespace holt::api {
namespace {

class LfSubject final : public Subject {
 public:
  explicit LfSubject(const AnalysisOptions& options) : Subject(options) {
    StartSession(Language::kLf,
                 [this](Program& program, Reporter&) { return checker_.MakeFrontend(program); });
  }
  // The front end points into the checker.
  ~LfSubject() override { session_.reset(); }

  void Open(const std::string& path) override {
    path_ = path;
    is_readable_ = Succeeds(session_->Call([&] {
      bool is_unsaved = false;
      SourceFile source = ReadForAnalysis(path, options_, &is_unsaved);
      checker_.Open(std::move(source), is_unsaved);
    }));
  }

  void Revise() override {
    if (!is_open()) return;
    is_readable_ = Succeeds(Guard([&] { checker_.Revise(ReadForAnalysis(path_, options_)); }));
  }

  bool Step(size_t bound) override {
    if (!is_open() || (bound != SIZE_MAX && checker_.bytes_needed() > bound)) return false;
    Advance([&](std::unique_ptr<holt::Query> query) {
      QueryRun(session_, std::move(query), {}).Close();
    });
    return is_open();
  }

  void Finish() override {
    if (has_error_) return;
    Succeeds(session_->Call([&] {
      if (const auto unverified = session_->frontend().Unverified())
        Report({ToPublic(*unverified), false});
    }));
  }

  Trial Run(std::string text, size_t most) override {
    RequireWhole();
    return Subject::Run(std::move(text), most);
  }

  Trial StepAndRun(size_t most) override {
    RequireWhole();
    std::optional<Trial> trial;
    if (is_open()) {
      Advance([&](std::unique_ptr<holt::Query> query) { trial = Try(std::move(query), most); });
    }
    return trial ? *std::move(trial) : Subject::StepAndRun(most);
  }

  size_t bytes_read() const override { return checker_.bytes_read(); }
  bool is_sequential() const override { return true; }

 private:
  bool is_open() const { return is_readable_ && checker_.is_open(); }

  // Without a clause that was refused, a search could give a wrong "no".
  void RequireWhole() const {
    if (lacks_file_ || checker_.has_refused_constant()) {
      throw std::invalid_argument("a declaration before this has an error, so it cannot run");
    }
  }

  void Advance(absl::FunctionRef<void(std::unique_ptr<holt::Query>)> run) {
    is_readable_ = Succeeds(session_->Call([&] { checker_.Step(run); }));
  }

  bool Succeeds(const Status& status) {
    if (status.ok()) return true;
    lacks_file_ = true;
    Finding finding = {status.problem()};
    if (finding.problem.place.file.empty()) finding.problem.place = {path_, 1, 1};
    Report(finding);
    return false;
  }

  lf::Checker checker_{index_, [this](const lf::Finding& finding) {
                         Report({ToPublic(finding.diagnostic), finding.is_error, finding.fix,
                                 ToPublic(finding.fix_place)});
                       }};
  std::string path_;
  bool is_readable_ = false;
  bool lacks_file_ = false;  // Or a part of one.
};

}  // namespace

std::unique_ptr<Subject> MakeLfSubject(const AnalysisOptions& options) {
  return std::make_unique<LfSubject>(options);
}

Analysis::Listing ListConfiguration(const std::string& path, const AnalysisOptions& options) {
  Analysis::Listing listing;
  const auto read = [&](const std::string& file) { return ReadForAnalysis(file, options); };
  lf::FileQueue queue(
      [&](const Diagnostic& warning) {
        listing.findings.push_back({ToPublic(warning), false});
      },
      read);
  Result<bool> more = Guard([&] {
    queue.Push(read(path));
    return true;
  });
  while (!more.ok() || *more) {
    if (!more.ok()) listing.findings.push_back({more.problem()});
    more = Guard([&] {
      const std::optional<SourceFile> next = queue.Pop();
      if (next) listing.files.push_back(next->name());
      return next.has_value();
    });
  }
  return listing;
}

}  // namespace holt::api
